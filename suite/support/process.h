/* Another program, spoken to line by line. */
#ifndef PROCESS_H
#define PROCESS_H

#include "support/text.h"

#include <sys/types.h>

typedef struct process process;

/* Starts the command line `words` with these standard input, output and error. It is killed when
 * this process ends, however that happens. The launcher of several `ranks` is asked to end instead,
 * so that it takes them along. A group of its own shields it from the terminal. */
pid_t spawn_child(const text_list *words, int ranks, const int streams[3], bool in_own_group);

/* `words` is its command line. It is waited for at the latest when the pool is released. */
process *start_process(const text_list *words);
process *start_on_ranks(const text_list *words, int ranks);
/* From now. A wait beyond it ends the process, with all that it has started. */
void set_deadline(process *p, double seconds);
bool is_overdue(const process *p);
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
