/* Solves the constraint near the state, for questions that a step's own values cannot answer. Every
 * rank works out the same answers by itself. */
#ifndef SDC_PROBE_H
#define SDC_PROBE_H

#include "base/vector.h"
#include "sweeps/step.h"

typedef struct {
    sdc_step *step;
    double *rows; /* for anyone between two calls */
} sdc_probe;

static inline sdc_probe sdc_new_probe(sdc_step *step) {
    enum { ROWS = 4 };
    return (sdc_probe){step,
                       sdc_reserve(&step->memory, ROWS * (step->n + step->ny), sizeof(double))};
}

/* A row is y, z and then the slope. */
static inline double *probe_row(const sdc_probe *p, size_t row) {
    return p->rows + row * (p->step->n + p->step->ny);
}

static inline double *state_in_row(const sdc_probe *p, size_t row) {
    copy(probe_row(p, row), p->step->state, p->step->n);
    return probe_row(p, row);
}

static inline bool solve_row(const sdc_probe *p, sdc_instant when, double *row) {
    return sdc_solve_constraint(p->step, when, row, row + p->step->n) == FAULT_NONE;
}

/* A plain time, within the piece. */
static inline sdc_instant unblended(const sdc_probe *p, double elapsed) {
    return (sdc_instant){.t = sdc_instant_after(&p->step->clock, p->step->clock.now, elapsed).t};
}

static inline double unit_of_t(const sdc_probe *p) {
    double t = fabs(p->step->clock.now.t);
    return nextafter(t, HUGE_VAL) - t;
}

#endif
