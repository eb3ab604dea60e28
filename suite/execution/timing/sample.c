#include "execution/timing/sample.h"

#include "execution/timing/job.h"
#include "machine/lost_time.h"
#include "support/statistics.h"

#include <math.h>

/* The ranks' losses are added, and may overlap. */
static const double greatest_loss = 0.99;

/* A batch of iterations, as the pieces between its pauses. */
typedef struct {
    core_clocks resumed;
    long pauses;
    double seconds, paused, lost; /* so far */
    double latest_piece;
    double probes_worth; /* the pieces' seconds, each over its probes' time */
} batch;

typedef struct {
    const rank_group *group;
    timed_work work;
    void *context;
    double wait_left;
    disturbance latest; /* probe */
    batch batch;        /* the latest, which is the one that counts */
} watched_work;

static watched_work *in_progress;

static void probe_until_calm(watched_work *w) {
    double began = now();
    w->latest = await_calm(w->group, w->wait_left);
    w->wait_left -= now() - began;
}

/* The losses are the whole group's. */
static void end_piece(watched_work *w) {
    batch *b = &w->batch;
    double lost = among_ranks(w->group, MPI_SUM, seconds_lost_since(&b->resumed));
    b->lost += lost;
    b->latest_piece = now() - b->resumed.wall;
    b->seconds += b->latest_piece;
    note_loss(lost);
}

/* The ranks' speed in a piece is that of the slowest, and lies between the probes at its ends. */
static void rate_piece(watched_work *w) {
    double before = w->latest.slowest_probe;
    w->latest = probe_speed(w->group);
    w->batch.probes_worth += 2 * w->batch.latest_piece / (before + w->latest.slowest_probe);
}

void pause_sample(void) {
    watched_work *w = in_progress;
    if (!w)
        return;
    end_piece(w); /* which waits for the last rank, as the exchange would */
    double stopped = now();
    rate_piece(w);
    if (as_rank_0_says(w->group, w->wait_left > 0 && (!is_calm(&w->latest) || is_contended())))
        probe_until_calm(w);
    w->batch.pauses++;
    w->batch.resumed = read_core_clocks();
    w->batch.paused += now() - stopped;
}

/* The loss is counted from before the barrier, since a rank that leaves it late delays the rest. */
static double do_batch(watched_work *w, long iterations) {
    w->batch = (batch){.resumed = read_core_clocks()};
    if (w->group)
        MPI_Barrier(w->group->comm);
    in_progress = w;
    double seconds = w->work(w->context, iterations) - w->batch.paused;
    in_progress = NULL;
    end_piece(w);
    seconds = among_ranks(w->group, MPI_MAX, isnan(seconds) ? HUGE_VAL : seconds);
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

/* With pauses the probes give the mean speed, and without them only a range. */
sample take_sample(const rank_group *g, timed_work work, void *context, const sampling *how) {
    watched_work w = {g, work, context, .wait_left = how->max_wait};
    probe_until_calm(&w);
    disturbance before = w.latest;
    timing t = g && g->rank > 0 ? follow_batches(&w) : lead_batches(&w, how->min_seconds);
    rate_piece(&w);
    disturbance found = {fmax(before.slowest_probe, w.latest.slowest_probe),
                         fmin(before.fastest_probe, w.latest.fastest_probe),
                         fmin(w.batch.lost / w.batch.seconds, greatest_loss)};
    if (w.batch.pauses > 0)
        found.slowest_probe = found.fastest_probe = w.batch.seconds / w.batch.probes_worth;
    return (sample){t.seconds, NAN, t.iterations, 0, found};
}

/* The probe's time under which the whole would be as much slowed as its two parts are. */
static double blended_probe(double of_work, double of_exchange, double exchange_share) {
    return 1 / ((1 - exchange_share) / of_work + exchange_share / of_exchange);
}

sample with_exchanges(sample work, sample exchange, double count) {
    work.exchange_seconds = count * exchange.seconds;
    work.seconds += work.exchange_seconds;
    if (work.exchange_seconds == 0)
        return work;
    double share = work.exchange_seconds / work.seconds;
    disturbance *own = &work.disturbance, *other = &exchange.disturbance;
    *own = (disturbance){blended_probe(own->slowest_probe, other->slowest_probe, share),
                         blended_probe(own->fastest_probe, other->fastest_probe, share),
                         (1 - share) * own->lost + share * other->lost};
    return work;
}
