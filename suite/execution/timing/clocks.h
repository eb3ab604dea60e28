/* One timing sample of a region, on the measured or the projected clock. Settings are resolved. */
#ifndef CLOCKS_H
#define CLOCKS_H

#include "execution/ranks/ranks.h"
#include "execution/timing/job.h"

typedef struct {
    double seconds;
    double exchange_seconds; /* the part of a projection that is modelled; else NaN */
    long iterations;
    double slowest_calibration; /* among ranks that were measured together, right after; else 0 */
} sample;

typedef struct {
    double min_seconds; /* of a batch of iterations */
    bool verify;        /* that the ranks compute what one rank does */
} sampling;

/* "measured", "projected", or "shared" where not even one core is ours. */
const char *clock_of(const settings *s);
/* The case's, or what `shared` falls back on among the ranks that time it. */
int exchange_in_use(const settings *s);
sample sample_region(const settings *s, const region *r, const sampling *how);
/* For the node solver authors, whose iterations all cost the same: those on the critical path times
 * that cost, plus the exchanges. The cost is measured once for each `occasion`. */
sample project_iterations(const settings *s, double iterations, double exchanges,
                          const char *occasion, const sampling *how);
/* The modelled cost of one exchange of so many values among the case's ranks. */
double exchange_seconds(const settings *s, size_t values);
/* One evaluation of f at the region's start. */
sample sample_slope(const settings *s, const region *r, const sampling *how);

/* The time of a tiny exchange through shared memory, without MPI. It follows the distance between
 * the first two ranks' cores, which a hypervisor may change. NaN where the case does not depend on
 * it. */
double latency_seconds(const settings *s);

/* The other ranks' parts. */
void serve_timing(const rank_group *g);
void serve_exchange(const rank_group *g);

#endif
