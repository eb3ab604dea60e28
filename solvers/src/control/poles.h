/* g may have a pole where z has a bound near zero, as the charge balance z - K / z and log z have.
 * Its reflection there would mean nothing, so iterates beyond that bound are refused. An error of
 * z's atol would take it there in every step, so it is held to its rtol alone. */
#ifndef SDC_POLES_H
#define SDC_POLES_H

#include "control/probe.h"

/* At a state within the bounds, whose z may be a guess. */
void sdc_find_poles(const sdc_probe *p);

#endif
