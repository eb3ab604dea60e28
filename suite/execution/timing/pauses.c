#include "execution/timing/pauses.h"

#include "execution/solving/resolve.h"
#include "execution/timing/sample.h"

#include <math.h>

/* Shorter than most calm spells, and long enough that a probe's effect on the caches is nothing. */
static const double seconds_between_pauses = 0.004;

long sweeps_between_pauses(const settings *s, double seconds, double sweeps) {
    if (seconds < long_run_seconds || is_peer(s) || is_adaptive(s) || s->batch)
        return 0;
    return (long)ceil(sweeps * seconds_between_pauses / seconds);
}

/* The solver tells only its last rank of a sweep, but all ranks meet in the exchange. */
typedef struct {
    sdc_exchange *real;
    long period, calls;
} pausing_exchange;

static sdc_exchange *real_of(const sdc_exchange *self) {
    return ((const pausing_exchange *)self->context)->real;
}

static sdc_exchange *after_a_pause(sdc_exchange *self) {
    pausing_exchange *p = self->context;
    if (++p->calls % p->period == 0)
        pause_sample();
    return p->real;
}

static int reserve(sdc_exchange *self, size_t count) {
    return real_of(self)->reserve(real_of(self), count);
}

static int gather(sdc_exchange *self, double *values, const size_t *bounds) {
    sdc_exchange *real = after_a_pause(self);
    return real->gather(real, values, bounds);
}

static int sum(sdc_exchange *self, double *values, size_t count) {
    sdc_exchange *real = after_a_pause(self);
    return real->sum(real, values, count);
}

static int broadcast(sdc_exchange *self, double *values, size_t count, int root) {
    return real_of(self)->broadcast(real_of(self), values, count, root);
}

static sdc_exchange *with_pauses(sdc_exchange *real, long period) {
    pausing_exchange *context = NEW(pausing_exchange, 1);
    sdc_exchange *made = NEW(sdc_exchange, 1);
    *context = (pausing_exchange){real, period, 0};
    *made = (sdc_exchange){real->rank,
                           real->ranks,
                           real->reserve ? reserve : NULL,
                           gather,
                           real->sum ? sum : NULL,
                           real->broadcast ? broadcast : NULL,
                           context};
    return made;
}

static void after_sweep(const sdc_progress *progress, void *context) {
    region *r = context;
    if (++r->sweeps_made % r->sweeps_between_pauses == 0)
        pause_sample();
    (void)progress;
}

static int after_step(const sdc_progress *progress, void *context) {
    region *r = context;
    long pauses_before = r->sweeps_made / r->sweeps_between_pauses;
    if ((r->sweeps_made += progress->sweeps) / r->sweeps_between_pauses > pauses_before)
        pause_sample();
    return 0;
}

/* A callback after each sweep would make Gauss nodes form the step's end each time. */
void add_pauses(sdc_options *options, const region *r) {
    if (options->exchange)
        options->exchange = with_pauses(options->exchange, r->sweeps_between_pauses);
    else if (options->node_family == SDC_GAUSS || options->butcher_table)
        options->on_step = after_step;
    else
        options->on_sweep = after_sweep;
}
