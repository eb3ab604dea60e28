/* A long sample seldom fits into a calm spell, and probes at its ends say little of its middle. So
 * it pauses between sweeps, with the clock stopped, to probe and to wait for calm. */
#ifndef PAUSES_H
#define PAUSES_H

#include "execution/timing/job.h"

/* Makes a solver call `pause_sample` as often as the region says, on all of its ranks at once. The
 * options' `user` must be that region. */
void add_pauses(sdc_options *options, const region *r);
/* For a region with fixed steps and node by node; else 0, as for one too short to need them. */
long sweeps_between_pauses(const settings *s, double seconds, double sweeps);

#endif
