/* How a region's time divides among its sweeps, or among its steps if it is a whole run. All laps
 * come from the same runs, so that drift cannot pull them apart. */
#ifndef LAPS_H
#define LAPS_H

#include "execution/timing/job.h"

enum { ALL_NODES = -1 };

/* The seconds from the start to the end of each lap: of one rank's share without its exchanges, or
 * of ALL_NODES on one core. */
number_list time_laps(const settings *s, const region *r, int rank, size_t laps,
                      double min_seconds);

#endif
