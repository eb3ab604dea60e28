/* One timing sample of some work, with a probe of the machine before and after it. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "execution/timing/benchmark.h"
#include "execution/timing/calm.h"

typedef struct {
    double seconds;
    double exchange_seconds; /* the part of a projection that is modelled; else NaN */
    long iterations;
    double slowest_calibration; /* among ranks that were measured together, right after; else 0 */
    disturbance disturbance;
} sample;

typedef struct {
    double min_seconds; /* of a batch of iterations */
    bool verify;        /* that the ranks compute what one rank does */
    double max_wait;    /* for calm, in seconds, before the sample and in its pauses */
} sampling;

/* Collective, and with a group that is NULL on this rank alone. Rank 0's `how` decides, and rank 0
 * gets the sample, whose time is the slowest rank's. */
sample take_sample(const rank_group *g, timed_work work, void *context, const sampling *how);
/* Collective, from within the work. Outside a sample it does nothing. */
void pause_sample(void);
/* The work plus so many of the exchange, each disturbed for its share of the time. */
sample with_exchanges(sample work, sample exchange, double count);

#endif
