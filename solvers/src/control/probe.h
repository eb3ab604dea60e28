/* Solves the constraint near the state, for questions that a step's own values cannot answer. Every
 * rank works out the same answers by itself. */
#ifndef SDC_PROBE_H
#define SDC_PROBE_H

#include "base/vector.h"
#include "run/solver.h"

/* A row is y, z and then the slope. */
static inline double *probe_row(const sdc_solver *s, size_t row) {
    return s->control.probes + row * (s->step.n + s->step.ny);
}

static inline double *state_in_row(const sdc_solver *s, size_t row) {
    copy(probe_row(s, row), s->step.state, s->step.n);
    return probe_row(s, row);
}

static inline bool solve_row(sdc_solver *s, sdc_instant when, double *row) {
    return sdc_solve_constraint(&s->step, when, row, row + s->step.n) == FAULT_NONE;
}

/* A plain time, within the piece. */
static inline sdc_instant unblended(const sdc_solver *s, double elapsed) {
    return (sdc_instant){.t = sdc_instant_after(&s->step.clock, s->step.clock.now, elapsed).t};
}

static inline double unit_of_t(const sdc_solver *s) {
    double t = fabs(s->step.clock.now.t);
    return nextafter(t, HUGE_VAL) - t;
}

#endif
