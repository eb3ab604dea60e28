/* Counts the instructions of some work, with the processor's counter or under Valgrind. */
#ifndef INSTRUCTION_COUNTER_H
#define INSTRUCTION_COUNTER_H

#include "support/text.h"

/* Whether the kernel lets this process read the processor's counter, through perf events. */
bool has_hardware_counter(void);
/* NULL, or why Valgrind cannot stand in for it. */
const char *why_no_valgrind(void);
/* The command under which a program must run to use it. It leaves its counts in files whose names
 * start with `counts_path`. */
text_list valgrind_line(const char *counts_path);

/* Of this thread, outside the kernel. `counts_path` is NULL for the processor's counter. */
double count_instructions(void (*work)(void *), void *context, const char *counts_path);

#endif
