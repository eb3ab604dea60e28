/* What an exchange costs: measured between two ranks, and modelled for more. */
#ifndef EXCHANGE_COST_H
#define EXCHANGE_COST_H

#include "execution/timing/sample.h"

/* Of one exchange of so many values among the case's ranks; free without two that can be timed. */
sample project_exchange(const settings *s, size_t values, double max_wait);
/* The time of a tiny exchange through shared memory, without MPI. It follows the distance between
 * the first two ranks' cores, which a hypervisor may change. NaN where the case does not depend on
 * it. */
double latency_seconds(const settings *s);

/* Fails if the group's exchange has fallen back on another than its case names. */
void require_exchange(const rank_group *g);

/* The other rank's part. */
void serve_exchange(const rank_group *g);

#endif
