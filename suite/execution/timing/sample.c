#include "execution/timing/sample.h"

#include "execution/timing/job.h"
#include "machine/lost_time.h"

#include <math.h>

/* The ranks' losses are added, and may overlap. */
static const double greatest_loss = 0.99;

typedef struct {
    const rank_group *group;
    timed_work work;
    void *context;
    double lost; /* in the latest batch, which is the one that counts */
} watched_work;

/* The loss is counted from before the barrier, since a rank that leaves it late delays the rest. */
static double do_batch(watched_work *w, long iterations) {
    core_clocks before = read_core_clocks();
    if (w->group)
        MPI_Barrier(w->group->comm);
    double seconds = w->work(w->context, iterations), lost = seconds_lost_since(&before);
    seconds = among_ranks(w->group, MPI_MAX, isnan(seconds) ? HUGE_VAL : seconds);
    w->lost = fmin(among_ranks(w->group, MPI_SUM, lost) / seconds, greatest_loss);
    return isinf(seconds) ? NAN : seconds;
}

/* Rank 0's number of iterations, which is 0 after the last batch. */
static long announce(const rank_group *g, long iterations) {
    if (g)
        MPI_Bcast(&iterations, 1, MPI_LONG, 0, g->comm);
    return iterations;
}

static double lead_batch(void *context, long iterations) {
    watched_work *w = context;
    return do_batch(w, announce(w->group, iterations));
}

static timing lead_batches(watched_work *w, double min_seconds) {
    double first = lead_batch(w, 1);
    timing t = first < long_run_seconds ? benchmark_sample(lead_batch, w, min_seconds)
                                        : (timing){first, 1};
    if (isnan(t.seconds))
        fail(STATUS_ENVIRONMENT, NOT_DETERMINISTIC);
    announce(w->group, 0);
    return t;
}

static timing follow_batches(watched_work *w) {
    for (long iterations; (iterations = announce(w->group, 0)) > 0;)
        do_batch(w, iterations);
    return (timing){0};
}

sample take_sample(const rank_group *g, timed_work work, void *context, const sampling *how) {
    watched_work w = {g, work, context, 0};
    disturbance before = await_calm(g, how->max_wait);
    timing t = g && g->rank > 0 ? follow_batches(&w) : lead_batches(&w, how->min_seconds);
    disturbance after = probe_speed(g);
    return (sample){t.seconds,
                    NAN,
                    t.iterations,
                    g ? after.slowest_kernel : 0,
                    {fmax(before.slowest_kernel, after.slowest_kernel),
                     fmin(before.fastest_kernel, after.fastest_kernel), w.lost}};
}

/* The kernel's time under which the whole would be as much slowed as its two parts are. */
static double blended_kernel(double of_work, double of_exchange, double exchange_share) {
    return 1 / ((1 - exchange_share) / of_work + exchange_share / of_exchange);
}

sample with_exchanges(sample work, sample exchange, double count) {
    work.exchange_seconds = count * exchange.seconds;
    work.seconds += work.exchange_seconds;
    if (work.exchange_seconds == 0)
        return work;
    double share = work.exchange_seconds / work.seconds;
    disturbance *own = &work.disturbance, *other = &exchange.disturbance;
    *own = (disturbance){blended_kernel(own->slowest_kernel, other->slowest_kernel, share),
                         blended_kernel(own->fastest_kernel, other->fastest_kernel, share),
                         (1 - share) * own->lost + share * other->lost};
    return work;
}
