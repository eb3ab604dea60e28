#include "execution/timing/calm.h"

#include "machine/lost_time.h"
#include "machine/speed_probe.h"
#include "support/statistics.h"

#include <math.h>

/* The clock's speed moves a probe by up to 15%, and a thread that shares the core by 50% or more.
 */
static const double calm_slowdown = 1.2;
/* An idle machine takes under 2% of a core, and one busy process a third or more. */
static const double calm_loss = 0.05;
/* The best time is this quantile, so that a short boost of the clock does not set it. */
static const double best_quantile = 0.1;
/* Several of the scheduler's time slices, since it favours a process that has just woken. */
static const double spin_seconds = 0.02;

/* Most gaps in a slow spell are shorter than this, and a calm that outlasts it goes on for longer.
 */
static const double steady_seconds = 0.004;

/* The noted times, in bins of 1% from a microsecond up. */
enum { BINS = 1200 };
static const double first_bin = 1e-6, bin_ratio = 1.01;
static size_t counts[BINS], noted;
static double best_probe; /* 0 if it is to be worked out again */

static double waited;
static bool was_contended;

void note_probe_time(double seconds) {
    counts[(size_t)fmin(fmax(round(log(seconds / first_bin) / log(bin_ratio)), 0), BINS - 1)]++;
    noted++;
    best_probe = 0;
}

static double slowdown_of(double seconds) {
    if (noted == 0)
        return 1;
    size_t below = 0;
    for (int bin = 0; best_probe == 0; bin++)
        if ((double)(below += counts[bin]) > best_quantile * (double)noted)
            best_probe = first_bin * pow(bin_ratio, bin);
    return seconds / best_probe;
}

bool is_calm(const disturbance *d) {
    return slowdown_of(d->slowest_probe) <= calm_slowdown && d->lost <= calm_loss;
}

sample_marks marks_for(const disturbance *d) {
    return (sample_marks){is_calm(d), slowdown_of(d->slowest_probe), slowdown_of(d->fastest_probe),
                          d->lost};
}

disturbance probe_speed(const rank_group *g) {
    double seconds = probe_seconds();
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

static double probe_beside_ranks(bool awake) {
    const double settling_seconds = 0.003; /* a sleeping rank looks for orders each millisecond */
    keep_ranks_awake(awake);
    for (double until = now() + settling_seconds; now() < until;)
        continue;
    return probe_seconds();
}

/* A hypervisor may hide that two cores are threads of one. Spinning ranks would then slow the
 * serial cases, and so flatter the speedups. */
void wake_ranks_for_timing(void) {
    enum { TRIALS = 15 };
    number_list ratios = {0};
    if (the_ranks()->measurable < 2)
        return;
    for (int trial = 0; trial < TRIALS; trial++) {
        double alone = probe_beside_ranks(false);
        PUSH(ratios, probe_beside_ranks(true) / alone);
    }
    keep_ranks_awake(spread_of(&ratios).median <= CROWDING_LIMIT);
}

/* A probe is too short to meet another process, so the longer one is added where one was about. */
disturbance await_calm(const rank_group *g, double max_wait) {
    double began = now(), steady_from = began;
    bool checks_contention = as_rank_0_says(g, was_contended && max_wait >= spin_seconds);
    for (;;) {
        double lost = checks_contention ? probe_contention(g) : 0;
        disturbance found = probe_speed(g);
        found.lost = lost;
        steady_from = is_calm(&found) ? steady_from : now() + steady_seconds;
        if (as_rank_0_says(g, now() >= fmin(steady_from, began + max_wait))) {
            waited += max_wait > 0 ? now() - began : 0;
            was_contended = checks_contention ? lost > calm_loss : was_contended;
            return found;
        }
    }
}

void note_loss(double seconds) {
    const double time_slice = 1e-3; /* the least that a scheduler gives a busy process */
    was_contended |= seconds > time_slice;
}

bool is_contended(void) {
    return was_contended;
}

double seconds_spent_waiting(void) {
    return waited;
}
