/* An unknown that rests on a bound has no error to limit the step, which could pass over a time
 * when f lifts it. So the slope that presses it on the bound must not change from node to node by
 * more than its own size. */
#ifndef SDC_REST_H
#define SDC_REST_H

#include "control/probe.h"

/* The largest such change in the attempt, over that size. */
double sdc_doubt_in_rest(const sdc_probe *p);

#endif
