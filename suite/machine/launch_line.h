/* How to start an sdcdae program on several ranks. */
#ifndef LAUNCH_LINE_H
#define LAUNCH_LINE_H

#include "support/text.h"

/* $SDCDAE_RANKS, or the usable cores up to the experiments' largest M. 1 without a launcher. Fails
 * if `command` has itself been started on several ranks. */
int ranks_to_launch(const char *command);
/* Under the launcher if there are several ranks. Sets the environment that the ranks need. */
text_list launch_line(const char *program, const char *command, int ranks);

const char *own_program(void);
bool is_on_path(const char *program);

#endif
