/* How a region's time divides among its sweeps, or among its steps if it is a whole run. All parts
 * come from the same runs, so that drift cannot pull them apart. */
#ifndef TIME_SPLIT_H
#define TIME_SPLIT_H

#include "execution/timing/job.h"

enum { ALL_NODES = -1 };

/* The seconds from the start to the end of each part: of one rank's share without its exchanges, or
 * of ALL_NODES on one core. */
number_list split_time(const settings *s, const region *r, int rank, size_t parts,
                       double min_seconds);

#endif
