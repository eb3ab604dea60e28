/* Evaluates the problem near the state, for questions that a step's own values cannot answer. Every
 * rank works out the same answers by itself. */
#ifndef SDC_PROBE_H
#define SDC_PROBE_H

#include "base/vector.h"
#include "sweeps/step.h"

typedef struct {
    const sdc_step *step;
    /* The same step, for the functions that evaluate, solve, or change how steps are solved. */
    sdc_step *tools;
    double *rows; /* four rows of scratch, each for y, z and a slope, that belong to this probe */
} sdc_probe;

static inline sdc_probe sdc_new_probe(sdc_step *step) {
    return (sdc_probe){step, step,
                       sdc_reserve(&step->memory, 4 * (step->n + step->ny), sizeof(double))};
}

static inline double *probe_row(const sdc_probe *p, size_t row) {
    return p->rows + row * (p->step->n + p->step->ny);
}

static inline double *state_in_row(const sdc_probe *p, size_t row) {
    copy(probe_row(p, row), p->step->state, p->step->n);
    return probe_row(p, row);
}

static inline double *end_in_row(const sdc_probe *p, size_t row) {
    copy(probe_row(p, row), sdc_step_end(p->step), p->step->n);
    return probe_row(p, row);
}

/* Gives f and then g. Like the next, it returns false if the problem has no values there. */
static inline bool evaluate_at(const sdc_probe *p, double t, const double *u, double *values) {
    return sdc_evaluate(&p->tools->model, t, u, values) == FAULT_NONE;
}

/* Solves the constraint for the row's z, and fills in its slope. */
static inline bool solve_row(const sdc_probe *p, sdc_instant when, double *row) {
    return sdc_solve_constraint(p->tools, when, row, row + p->step->n) == FAULT_NONE;
}

/* The same for a row near the one that was solved last, which saves a Jacobian. */
static inline bool solve_next_row(const sdc_probe *p, sdc_instant when, double *row) {
    return sdc_solve_constraint_again(p->tools, when, row, row + p->step->n) == FAULT_NONE;
}

/* Only an implicit problem saves enough by that to try it for a row that may not be so near. */
static inline bool solve_another_row(const sdc_probe *p, sdc_instant when, double *row) {
    return (p->step->implicit ? solve_next_row : solve_row)(p, when, row);
}

/* The time that lies so far after the state's, as one double within the piece. */
static inline sdc_instant unblended(const sdc_probe *p, double elapsed) {
    return (sdc_instant){.t = sdc_instant_after(&p->step->clock, p->step->clock.now, elapsed).t};
}

static inline double unit_of_t(const sdc_probe *p) {
    double t = fabs(p->step->clock.now.t);
    return nextafter(t, HUGE_VAL) - t;
}

/* Whether f or g change with t itself over a step of h. It uses rows 0 and 1. */
static inline bool sdc_has_inputs(const sdc_probe *p, double h) {
    const sdc_step *s = p->step;
    double *first = probe_row(p, 0), *other = probe_row(p, 1);
    bool differs = !evaluate_at(p, sdc_instant_now(s).t, s->state, first);
    for (size_t M = (size_t)s->options.nodes, m = 0; !differs && m < M; m++)
        differs = !evaluate_at(p, unblended(p, h * s->schemes[M].c[m]).t, s->state, other) ||
                  memcmp(first, other, s->n * sizeof *first) != 0;
    return differs;
}

#endif
