#include "execution/timing/replay.h"

#include "support/statistics.h"

#include <math.h>
#include <string.h>

enum { MAX_RECORDED_VALUES = 1 << 29 };

static int record_message(sdc_exchange *self, double *values, const size_t *bounds) {
    recording *r = self->context;
    if (!r->is_running)
        return 0;
    if ((r->values += bounds[1]) > MAX_RECORDED_VALUES)
        return 1;
    PUSH(r->messages, memcpy(NEW(double, bounds[1]), values, bounds[1] * sizeof *values));
    return 0;
}

recording *record_job(const settings *resolved, const region *r) {
    recording *made = NEW(recording, 1);
    sdc_exchange *recorder = NEW(sdc_exchange, 1);
    *recorder = (sdc_exchange){.ranks = 1, .gather = record_message, .context = made};
    job *j = new_job(resolved, r, recorder);
    made->is_running = true;
    if (isnan(time_job(j, 1)) && made->values > MAX_RECORDED_VALUES)
        fail(STATUS_BAD_INPUT, "projecting this case would record more than the limit of 4 GiB; "
                               "shorten it, set ranks: 1, or run it on enough cores");
    return made;
}

static int play_message(sdc_exchange *self, double *values, const size_t *bounds) {
    share *s = self->context;
    if (!s->job) /* still being set up */
        return 0;
    if (s->next == s->source->messages.count)
        return 1;
    const double *message = s->source->messages.items[s->next++];
    size_t first = bounds[self->rank], end = bounds[self->rank + 1];
    memcpy(values, message, first * sizeof *values);
    memcpy(values + end, message + end, (bounds[self->ranks] - end) * sizeof *values);
    return 0;
}

share *new_share(const settings *resolved, const region *r, const recording *source, int rank) {
    share *s = NEW(share, 1);
    s->exchange = (sdc_exchange){
        .rank = rank, .ranks = resolved->ranks, .gather = play_message, .context = s};
    s->source = source;
    s->job = new_job(resolved, r, &s->exchange);
    return s;
}

double time_share(void *context, long iterations) {
    share *s = context;
    const region *r = &s->job->region;
    bool ok = true;
    double began = now();
    for (long i = 0; ok && i < iterations; i++) {
        s->next = 0;
        ok = run_to_end(s->job->integrator, r->t, r->t_end, r->start) &&
             s->next == s->source->messages.count;
    }
    return ok ? now() - began : NAN;
}
