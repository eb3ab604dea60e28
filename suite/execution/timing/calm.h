/* Whether the machine runs at its full speed. A probe times the calibration kernel on each rank,
 * and a slowdown is that time over the kernel's best. A group that is NULL is this rank alone. */
#ifndef CALM_H
#define CALM_H

#include "execution/ranks/ranks.h"

/* What the probes around a sample found. */
typedef struct {
    double slowest_kernel, fastest_kernel; /* seconds */
    double lost; /* the share of the sample for which other work held a rank's core */
} disturbance;

/* Collective. */
disturbance probe_speed(const rank_group *g);
/* Collective. Probes until the ranks are calm, for at most rank 0's `max_wait` seconds, and returns
 * the last probe. */
disturbance await_calm(const rank_group *g, double max_wait);
double seconds_spent_waiting(void);

/* Collective. The largest share of its core that a rank loses to other work. It takes 20 ms. */
double probe_contention(const rank_group *g);
/* Rank 0: likewise on all ranks that can be timed. */
double probe_contention_on_all(void);
void serve_contention_probe(const rank_group *g);

/* Rank 0: the kernel's best time is taken from those that are noted. */
void note_kernel_time(double seconds);
double slowdown_of(double kernel_seconds);
bool is_calm(const disturbance *d);

#endif
