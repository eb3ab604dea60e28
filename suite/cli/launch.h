/* Starts `sdcdae run` on a rank for each core. */
#ifndef LAUNCH_H
#define LAUNCH_H

#include "support/text.h"

/* $SDCDAE_RANKS, or the usable cores up to the experiments' largest M. 1 without a launcher. */
int ranks_to_launch(void);
/* Returns when it has succeeded, and otherwise fails with its status. */
void launch_run(const text_list *arguments, int ranks, const char *log_path);

#endif
