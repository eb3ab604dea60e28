/* The one way to a problem's equations. It counts every call and keeps the arguments within the
 * problem's bounds. After a fatal return it calls nothing more, and answers FAULT_FATAL itself. So
 * a caller may pass over any failure, and the run still ends at the next sdc_agree. */
#ifndef SDC_EVALUATOR_H
#define SDC_EVALUATOR_H

#include "base/error.h"
#include "sweeps/bounds.h"
#include "sweeps/implicit.h"

typedef struct {
    const sdc_problem *problem;
    sdc_counters *counters;
    sdc_bounds *bounds; /* NULL if the problem has none */
    bool uses_jacobian; /* False if the problem gives none, or if its own has proved wrong. */
    bool has_seen_fatal;
    sdc_implicit *implicit; /* NULL for a semi-explicit problem */
    sdc_function f;         /* the problem's, or what stands for it in an implicit one */
    void *user;             /* of that f, and of g */
} sdc_evaluator;

sdc_evaluator sdc_new_evaluator(sdc_problem *problem, sdc_counters *counters, sdc_memory *memory);

typedef enum { SDC_F, SDC_G } sdc_equations;

static inline sdc_fault sdc_heed_return(sdc_evaluator *e, int returned, sdc_fault if_recoverable) {
    if (returned < 0)
        e->has_seen_fatal = true;
    return sdc_fault_of(returned, if_recoverable);
}

/* Calls f or g as it is, at `count` points whose u = (y, z) and `out` are rows of ny + nz values.
 * They must lie within the bounds, and `out` is not looked at. `*done` is set to the number of
 * calls that have succeeded. */
static inline sdc_fault sdc_call_for_each(sdc_evaluator *e, sdc_equations which, const double *t,
                                          const double *u, double *out, size_t count,
                                          size_t *done) {
    sdc_function function = which == SDC_F ? e->f : e->problem->g;
    void *user = e->user;
    size_t k = 0, ny = e->problem->ny, n = ny + e->problem->nz;
    int returned = 0;
    *done = 0;
    if (e->has_seen_fatal)
        return FAULT_FATAL;
    for (; k < count && (returned = function(t[k], u, u + ny, out, user)) == 0; k++)
        u += n, out += n;
    *(which == SDC_F ? &e->counters->f_evaluations : &e->counters->g_evaluations) +=
        (long)k + (k < count);
    *done = k;
    return sdc_heed_return(e, returned, which == SDC_F ? FAULT_F_REFUSED : FAULT_G_REFUSED);
}

static inline sdc_fault sdc_call(sdc_evaluator *e, sdc_equations which, double t, const double *u,
                                 double *out) {
    size_t done;
    return sdc_call_for_each(e, which, &t, u, out, 1, &done);
}

/* Fills a row of (f, g) at u for each of the times t, t + gap, and so on. Returns how many rows the
 * problem has given before it refused one. They may hold values that are not finite. */
size_t sdc_evaluate_at_times(sdc_evaluator *e, double t, double gap, size_t count, const double *u,
                             double *rows);

/* These take any u, and a value that is not finite is a fault. The last gives f and then g. */
sdc_fault sdc_evaluate_one(sdc_evaluator *e, sdc_equations which, double t, const double *u,
                           double *out);
sdc_fault sdc_evaluate(sdc_evaluator *e, double t, const double *u, double *values);

/* These are for implicit problems. The first gives -F at another slope than the one in use. The
 * second gives f itself or F itself at `count` points, and is otherwise as sdc_call_for_each. */
sdc_fault sdc_evaluate_at_slope(sdc_evaluator *e, double t, const double *u, double *slope,
                                double *values);
sdc_fault sdc_call_as_given(sdc_evaluator *e, const double *t, const double *u,
                            const double *slopes, size_t slope_stride, double *out, size_t count,
                            size_t *done);

/* The problem's other callbacks. `values` has the given shape, and is zeroed. For a residual, it
 * gets dF/du + alpha dF/du'. */
sdc_fault sdc_call_jacobian(sdc_evaluator *e, double t, const double *u, double alpha,
                            const sdc_shape *shape, double *values);
sdc_fault sdc_call_product(sdc_evaluator *e, double t, const double *u, const double *v,
                           double *out);
sdc_fault sdc_call_set_up(sdc_evaluator *e, const sdc_linear_system *system);
sdc_fault sdc_call_preconditioner(sdc_evaluator *e, const sdc_linear_system *system,
                                  const double *b, double *x);
sdc_fault sdc_call_node_solver(sdc_evaluator *e, sdc_node *node);
sdc_fault sdc_call_batch_solver(sdc_evaluator *e, sdc_batch *batch);
sdc_fault sdc_call_roots(sdc_evaluator *e, double t, const double *u, double *values);

#endif
