/* Runs whose error grows from step to step, although no step's sweeps clearly diverge. */
#ifndef DIVERGENCE_H
#define DIVERGENCE_H

#include "execution/model/instance.h"

/* NULL, or a message if the stored state `u` is further from the solution than inaccuracy explains.
 */
const char *how_state_has_blown_up(instance *inst, double t, const double *u);

/* A copy of the instance for one run. If the problem's own node solver gives up on iterates that
 * are far out of range, the run ends. Dense Newton would take over otherwise, and spend seconds on
 * it. */
instance *stopping_early(const instance *inst);
/* Of the latest such run. */
bool has_stopped_early(void);
const char *early_stop_message(double t);

#endif
