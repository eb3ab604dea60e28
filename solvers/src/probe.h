/* Solves the constraint near the state, for questions that a step's own values cannot answer. Every
 * rank works out the same answers by itself. */
#ifndef SDC_PROBE_H
#define SDC_PROBE_H

#include "solver.h"
#include "vector.h"

/* A row is y, z and then the slope. */
static inline double *probe_row(const sdc_solver *s, size_t row) {
    return s->control.probes + row * (s->n + s->ny);
}

static inline double *state_in_row(const sdc_solver *s, size_t row) {
    copy(probe_row(s, row), s->state, s->n);
    return probe_row(s, row);
}

static inline bool solve_row(sdc_solver *s, sdc_instant when, double *row) {
    return sdc_solve_constraint(s, when, row, row + s->n) == FAULT_NONE;
}

/* A plain time, within the piece. */
static inline sdc_instant unblended(const sdc_solver *s, double elapsed) {
    return (sdc_instant){.t = sdc_instant_after(&s->clock, s->clock.now, elapsed).t};
}

static inline double unit_of_t(const sdc_solver *s) {
    double t = fabs(s->clock.now.t);
    return nextafter(t, HUGE_VAL) - t;
}

#endif
