/* Whether the machine runs at its full speed. A probe times a fixed loop on each rank, and a
 * slowdown is that time over the best of the run. A group that is NULL is this rank alone. */
#ifndef CALM_H
#define CALM_H

#include "execution/ranks/ranks.h"
#include "formats/results/readings.h"

/* What the probes around a sample found. */
typedef struct {
    double slowest_probe, fastest_probe; /* seconds */
    double lost; /* the share of the sample for which other work held a rank's core */
} disturbance;

/* Rank 0. A virtual core that sleeps between samples is slow in nearly all of them, so the other
 * ranks spin from now on, unless that slows this one. */
void wake_ranks_for_timing(void);

/* Collective. */
disturbance probe_speed(const rank_group *g);
/* Collective. Probes until the ranks are calm, for at most rank 0's `max_wait` seconds, and returns
 * the last probe. */
disturbance await_calm(const rank_group *g, double max_wait);
double seconds_spent_waiting(void);
/* Rank 0: other work was lately seen on a core, so that a wait should look out for it. */
void note_loss(double seconds);
bool is_contended(void);

/* Collective. The largest share of its core that a rank loses to other work. It takes 20 ms. */
double probe_contention(const rank_group *g);
/* Rank 0: likewise on all ranks that can be timed. */
double probe_contention_on_all(void);
void serve_contention_probe(const rank_group *g);

/* Rank 0: the probe's best time is taken from those that are noted. */
void note_probe_time(double seconds);
bool is_calm(const disturbance *d);
sample_marks marks_for(const disturbance *d);

#endif
