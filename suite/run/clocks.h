/* One timing sample of a region, on the measured or the projected clock. Settings are resolved. */
#ifndef CLOCKS_H
#define CLOCKS_H

#include "run/job.h"
#include "run/team.h"

typedef struct {
    double seconds;
    double exchange_seconds; /* the part of a projection that is modelled; else NaN */
    long iterations;
} sample;

typedef struct {
    double min_seconds; /* of a batch of iterations */
    bool verify;        /* that the ranks compute what one rank does */
} sampling;

/* "measured", "projected", or "shared" where not even one core is ours. */
const char *clock_of(const settings *s);
sample sample_region(const settings *s, const region *r, const sampling *how);
/* The work of one rank of a parallel run, and beside it the cost of its exchanges. */
sample sample_share(const settings *s, const region *r, int rank, const sampling *how);
/* One evaluation of f at the region's start. */
sample sample_slope(const settings *s, const region *r, const sampling *how);

/* The time of a tiny exchange through shared memory, without MPI. It follows the distance between
 * the first two ranks' cores, which a hypervisor may change. NaN where the case does not depend on
 * it. */
double latency_seconds(const settings *s);

/* The other ranks' parts. */
void serve_timing(const crew *c);
void serve_exchange(const crew *c);

#endif
