/* From the settings that were given to those that are used. */
#ifndef RESOLVE_H
#define RESOLVE_H

#include "model/instance.h"

/* Fills in the problem's defaults and the fast mode's choices. `ranks` becomes the number that the
 * case can use, out of those available. */
settings resolve(const instance *inst, const settings *given, int available_ranks);

static inline bool is_adaptive(const settings *resolved) {
    return resolved->rtol > 0 || resolved->atol > 0;
}

sdc_options options_of(const settings *resolved);

/* Whether the case can run at all. */
objection check_case(instance *inst, const settings *resolved);

#endif
