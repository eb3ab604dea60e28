/* Starts `sdcdae run` on a rank for each core. */
#ifndef LAUNCH_H
#define LAUNCH_H

#include "support/text.h"

/* Returns when it has succeeded, and otherwise fails with its status. */
void launch_run(const text_list *arguments, int ranks, const char *log_path);

#endif
