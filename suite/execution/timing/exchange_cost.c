#include "execution/timing/exchange_cost.h"

#include "support/statistics.h"

#include <math.h>

/* cases.csv has named the exchange by now, so its times must not be another's. */
void require_exchange(const rank_group *g) {
    if ((int)sdc_exchange_kind_mpi(g->exchange) != g->settings->exchange)
        fail(STATUS_ENVIRONMENT,
             "there is too little shared memory for the messages of %s; enlarge "
             "/dev/shm, or set exchange: allgather",
             g->settings->problem);
}

typedef struct {
    sdc_exchange *exchange;
    double *values;
    size_t count;
} message;

static double time_messages(void *context, long iterations) {
    const message *m = context;
    sdc_exchange *exchange = m->exchange;
    const size_t bounds[] = {0, m->count / 2, m->count};
    double began = now();
    for (long i = 0; i < iterations; i++)
        if (exchange->sum ? exchange->sum(exchange, m->values, m->count) ||
                                exchange->broadcast(exchange, m->values, 1, 1)
                          : exchange->gather(exchange, m->values, bounds))
            return NAN;
    return now() - began;
}

static sample sample_message(const rank_group *g, size_t count, double max_wait) {
    static const double min_seconds = 1e-4;
    count = *(const size_t *)from_rank_0(g, &count, 1, sizeof count);
    message m = {g->exchange, NEW(double, count), count};
    if (g->exchange->reserve)
        g->exchange->reserve(g->exchange, count);
    time_messages(&m, 20); /* MPI opens its fast path only after some messages */
    return take_sample(g, time_messages, &m, &(sampling){min_seconds, .max_wait = max_wait});
}

void serve_exchange(const rank_group *g) {
    sample_message(g, 0, 0);
    sample_message(g, 0, 0);
}

typedef struct {
    int kind;
    size_t count;
    double when;
    sample latency, whole;
} exchange_times;

/* A measurement serves the cases that follow it within moments. Waking a rank takes far longer. */
static exchange_times times_between_two(const settings *s, size_t count, double max_wait) {
    static const double shelf_life = 0.05;
    static exchange_times known[8];
    static size_t next;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i].kind == s->exchange && known[i].count == count &&
            now() - known[i].when < shelf_life)
            return known[i];
    settings pair = *s;
    pair.ranks = 2;
    rank_group g = begin_task(TASK_EXCHANGE, &pair);
    sample latency = sample_message(&g, 2, max_wait), whole = sample_message(&g, count, 0);
    end_task();
    require_exchange(&g);
    return known[next++ % COUNT_OF(known)] =
               (exchange_times){s->exchange, count, now(), latency, whole};
}

/* From two ranks to P: the latency is paid in each of log2 P stages, and each of the P - 1 other
 * blocks must be received. A reduction moves the whole vector in every stage. */
sample project_exchange(const settings *s, size_t values, double max_wait) {
    if (the_ranks()->measurable < 2 || s->ranks < 2)
        return (sample){0};
    bool reduces = s->exchange == SDC_REDUCE;
    exchange_times t =
        times_between_two(s, reduces ? values : 2 * (values / (size_t)s->ranks + 1), max_wait);
    double stages = ceil(log2(s->ranks)), whole = t.whole.seconds;
    double latency = fmin(t.latency.seconds, whole);
    return (sample){reduces ? stages * whole
                            : stages * latency + (s->ranks - 1) * (whole - latency),
                    .disturbance = t.whole.disturbance};
}

double latency_seconds(const settings *s) {
    settings pair = *s;
    pair.ranks = 2;
    pair.exchange = the_ranks()->sharing_memory > 1 ? SDC_SHARED : SDC_ALLGATHER;
    return s->ranks > 1 && the_ranks()->measurable >= 2 ? project_exchange(&pair, 0, 0).seconds
                                                        : NAN;
}
