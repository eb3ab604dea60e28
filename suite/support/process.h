/* Another program, spoken to line by line. */
#ifndef PROCESS_H
#define PROCESS_H

#include "support/text.h"

typedef struct process process;

/* `words` is its command line. It is waited for at the latest when the pool is released. */
process *start_process(const text_list *words);
/* False if it no longer listens. */
bool send_line(process *p, const char *line);
/* From its standard output; NULL once that has ended. */
const char *receive_line(process *p);
void end_input(process *p);
/* Ends its input and waits. Returns its exit status, or 128 plus the signal that killed it. */
int finish_process(process *p);
/* After that: why it failed, in its own words if it gave any. */
const char *last_words(const process *p);

#endif
