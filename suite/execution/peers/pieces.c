/* The peers know no breakpoints, so each piece between two is a run of its own. It ends a double
 * before the breakpoint and the next begins a double after, where no `t > T` can be in doubt. */
#include "execution/model/counters.h"
#include "execution/peers/peers.h"

#include <math.h>

typedef struct {
    stepper base;
    stepper *peer;
    const sdc_problem *problem;
    double t_end, stop, last_time; /* The piece ends at the second, and the peer at the third. */
    sdc_counters of_earlier_pieces;
    double *u;
} piecewise;

static bool start_piece(piecewise *self, double t, const double *u) {
    double direction = self->t_end < t ? -1 : 1, first_time = t;
    self->stop = self->last_time = self->t_end;
    for (size_t k = 0; k < self->problem->breakpoint_count; k++) {
        double at = self->problem->breakpoints[k];
        if (at == t)
            first_time = nextafter(t, self->t_end);
        if (direction * (at - t) > 0 && direction * (self->stop - at) >= 0)
            self->last_time = nextafter(self->stop = at, t);
    }
    self->peer->shows_steps = self->base.shows_steps;
    bool ok = self->peer->start(self->peer, first_time, self->last_time, u);
    self->base.message = self->peer->message;
    return ok;
}

static bool start(stepper *base, double t, double t_end, const double *u) {
    piecewise *self = (piecewise *)base;
    base->t = t;
    self->t_end = t_end;
    self->of_earlier_pieces = (sdc_counters){0};
    return start_piece(self, t, u);
}

static sdc_counters counters(stepper *base) {
    piecewise *self = (piecewise *)base;
    sdc_counters sum = self->peer->counters(self->peer);
    sum.steps += self->of_earlier_pieces.steps;
    for (size_t k = 0; k < WORK_COUNTERS; k++)
        *counter_in(&sum, k) += *counter_in(&self->of_earlier_pieces, k);
    return sum;
}

static bool step(stepper *base) {
    piecewise *self = (piecewise *)base;
    stepper *peer = self->peer;
    if (base->t == self->stop) {
        self->of_earlier_pieces = counters(base);
        peer->state(peer, self->u);
        if (!start_piece(self, base->t, self->u))
            return false;
    }
    bool ok = peer->step(peer);
    base->t = peer->t == self->last_time ? self->stop : peer->t;
    base->message = peer->message;
    return ok;
}

static void state(stepper *base, double *u) {
    stepper *peer = ((piecewise *)base)->peer;
    peer->state(peer, u);
}

stepper *restarted_at_breakpoints(stepper *peer, const instance *inst) {
    piecewise *self = NEW(piecewise, 1);
    *self =
        (piecewise){.base = {.start = start, .step = step, .state = state, .counters = counters},
                    .peer = peer,
                    .problem = &inst->model.problem,
                    .u = NEW(double, inst->n)};
    return &self->base;
}
