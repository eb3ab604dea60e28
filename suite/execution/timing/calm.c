#include "execution/timing/calm.h"

#include "machine/calibration.h"
#include "machine/lost_time.h"
#include "support/statistics.h"

#include <math.h>

/* The kernel's time wanders by up to a quarter while a solver's does not. A core that is really
 * slowed takes 1.4 times as long or more. */
static const double calm_slowdown = 1.3;
/* An idle machine takes under 2% of a core, and one busy process a third or more. */
static const double calm_loss = 0.05;
/* The best time is this quantile, so that a short boost of the clock does not set it. */
static const double best_quantile = 0.1;
/* Several of the scheduler's time slices, since it favours a process that has just woken. */
static const double spin_seconds = 0.02;

/* The noted times, in bins of 1% from a microsecond up. */
enum { BINS = 1200 };
static const double first_bin = 1e-6, bin_ratio = 1.01;
static size_t counts[BINS], noted;
static double best_kernel; /* 0 if it is to be worked out again */

static double waited;
static bool was_contended;

void note_kernel_time(double seconds) {
    counts[(size_t)fmin(fmax(round(log(seconds / first_bin) / log(bin_ratio)), 0), BINS - 1)]++;
    noted++;
    best_kernel = 0;
}

double slowdown_of(double kernel_seconds) {
    if (noted == 0)
        return 1;
    size_t below = 0;
    for (int bin = 0; best_kernel == 0; bin++)
        if ((double)(below += counts[bin]) > best_quantile * (double)noted)
            best_kernel = first_bin * pow(bin_ratio, bin);
    return kernel_seconds / best_kernel;
}

bool is_calm(const disturbance *d) {
    return slowdown_of(d->slowest_kernel) <= calm_slowdown && d->lost <= calm_loss;
}

disturbance probe_speed(const rank_group *g) {
    double seconds = calibration_seconds();
    return (disturbance){among_ranks(g, MPI_MAX, seconds), among_ranks(g, MPI_MIN, seconds), 0};
}

double probe_contention(const rank_group *g) {
    if (g)
        MPI_Barrier(g->comm);
    core_clocks before = read_core_clocks();
    while (now() - before.wall < spin_seconds)
        continue;
    return among_ranks(g, MPI_MAX, seconds_lost_since(&before) / (now() - before.wall));
}

void serve_contention_probe(const rank_group *g) {
    probe_contention(g);
}

double probe_contention_on_all(void) {
    bool is_alone = the_ranks()->measurable < 2;
    rank_group g = is_alone ? (rank_group){0} : begin_task_on_all(TASK_PROBE);
    double lost = probe_contention(is_alone ? NULL : &g);
    end_task();
    was_contended = lost > calm_loss;
    return lost;
}

/* The ranks spin while they wait, since a core that has slept is slow for a while. The kernel is
 * too short to meet another process, so the longer probe is added where one was about. */
disturbance await_calm(const rank_group *g, double max_wait) {
    double began = now();
    bool checks_contention = as_rank_0_says(g, was_contended && max_wait >= spin_seconds);
    for (;;) {
        double lost = checks_contention ? probe_contention(g) : 0;
        disturbance found = probe_speed(g);
        found.lost = lost;
        if (as_rank_0_says(g, is_calm(&found) || now() - began >= max_wait)) {
            waited += max_wait > 0 ? now() - began : 0;
            was_contended = checks_contention ? lost > calm_loss : was_contended;
            return found;
        }
    }
}

double seconds_spent_waiting(void) {
    return waited;
}
