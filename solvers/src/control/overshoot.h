/* A step whose solution passes a bound. One that passes it by little has its end moved inside, and
 * any other is repeated so that it ends about where the bound is reached. */
#ifndef SDC_OVERSHOOT_H
#define SDC_OVERSHOOT_H

#include "control/probe.h"

typedef struct {
    double part;    /* of the step, up to where it reaches a bound; 1 if it can be kept */
    size_t unknown; /* that passes its bound; n for none */
} sdc_overshoot;

/* Whether the consistent z of the state is inside, or so near that it has been put there. */
bool sdc_contain_start(sdc_step *s);
/* Of an attempt that is accurate enough, with adaptive steps. */
sdc_overshoot sdc_contain_adaptive_step(sdc_step *s);
/* A fixed step cannot be repeated. Returns an unknown that cannot be put back inside without a
 * loss, or n.
 */
size_t sdc_contain_fixed_step(sdc_step *s);

#endif
