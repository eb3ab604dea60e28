/* The instructions of the region that is timed, with all of its ranks' work done on one core. */
#ifndef INSTRUCTIONS_H
#define INSTRUCTIONS_H

#include "execution/timing/plan.h"

/* The case must have been run, so that no library's first call is counted. `counts_path` is as for
 * `count_instructions`. */
double instructions_of_plan(const plan *p, const settings *s, const char *counts_path);

#endif
