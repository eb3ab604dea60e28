/* From the settings that were given to those that are used. */
#ifndef RESOLVE_H
#define RESOLVE_H

#include "execution/model/stepper.h"

/* Fills in the problem's defaults and the fast mode's choices. `ranks` becomes the number that the
 * case can use, out of those available. */
settings resolve(const instance *inst, const settings *given, int available_ranks);

/* For a case of an experiment: with no limit on ranks, since a projection can stand in for them. */
settings resolve_case(const instance *inst, const settings *given);

/* The rest take resolved settings. */

static inline bool is_adaptive(const settings *s) {
    return s->rtol > 0 || s->atol > 0;
}

/* Whether its time is projected from Newton iterations, so that it never runs on a clock. */
static inline bool is_timed_by_iterations(const settings *s) {
    return s->node_solver == SOLVER_AUTHORS && s->nodes > s->timed_nodes;
}

sdc_options options_of(const settings *s);
bool is_diagonal(const settings *s);

/* Whether the case can run at all. */
objection check_case(instance *inst, const settings *s);

/* A peer ignores `options`. */
stepper *new_stepper(instance *inst, const settings *resolved, const sdc_options *options);

#endif
