#include "sweeps/evaluator.h"

sdc_evaluator sdc_new_evaluator(sdc_problem *problem, sdc_counters *counters, sdc_memory *memory) {
    sdc_implicit *implicit = sdc_new_implicit(problem, memory);
    return (sdc_evaluator){problem,
                           counters,
                           sdc_new_bounds(problem, memory),
                           .implicit = implicit,
                           .f = implicit ? sdc_negated_residual : problem->f,
                           .user = implicit ? implicit : problem->user};
}

static bool presses_on_bound(const sdc_bounds *b, size_t i, double slope) {
    return b->held > 0 && b->holds[i].side * slope * b->direction > 0;
}

static bool is_beyond_a_pole(const sdc_bounds *b, const double *u) {
    bool is_beyond = false;
    for (size_t i = b->ny; i < b->n; i++)
        is_beyond |= b->has_pole[i] && sdc_clamped(b, i, u[i]) != u[i];
    return is_beyond;
}

/* f or g outside the bounds, or with resting unknowns. Such an unknown loses its slope only if the
 * problem itself drives it out. A slope that merely comes from another unknown's reflection belongs
 * to a conserved sum, and is kept. */
static sdc_fault continue_outside(sdc_evaluator *e, sdc_equations which, double t, const double *u,
                                  double *out) {
    const sdc_bounds *b = e->bounds;
    if (which == SDC_G && is_beyond_a_pole(b, u))
        return FAULT_G_REFUSED;
    double part = sdc_reflect(b, u);
    sdc_fault fault = sdc_call(e, which, t, b->inside, out);
    if (!fault && part > 0)
        fault = sdc_call(e, which, t, b->mirror, b->values);
    for (size_t i = 0; !fault && i < (which == SDC_G ? b->n - b->ny : b->ny); i++) {
        double value = part > 0 ? out[i] + (out[i] - b->values[i]) / part : out[i];
        bool rests =
            which == SDC_F && presses_on_bound(b, i, out[i]) && presses_on_bound(b, i, value);
        out[i] = rests ? 0 : value;
    }
    return fault;
}

sdc_fault sdc_evaluate_one(sdc_evaluator *e, sdc_equations which, double t, const double *u,
                           double *out) {
    sdc_fault fault = e->bounds && !sdc_is_plain(e->bounds, u)
                          ? continue_outside(e, which, t, u, out)
                          : sdc_call(e, which, t, u, out);
    if (fault || all_finite(out, which == SDC_F ? e->problem->ny : e->problem->nz))
        return fault;
    return which == SDC_F ? FAULT_F_NOT_FINITE : FAULT_G_NOT_FINITE;
}

sdc_fault sdc_evaluate(sdc_evaluator *e, double t, const double *u, double *values) {
    sdc_fault fault = sdc_evaluate_one(e, SDC_F, t, u, values);
    return fault || e->problem->nz == 0 ? fault
                                        : sdc_evaluate_one(e, SDC_G, t, u, values + e->problem->ny);
}

/* The search for pulses makes most calls of a short run, so this loop is kept bare. */
size_t sdc_evaluate_at_times(sdc_evaluator *e, double t, double gap, size_t count, const double *u,
                             double *rows) {
    const sdc_problem *p = e->problem;
    size_t k = 0, ny = p->ny, n = ny + p->nz;
    if (e->has_seen_fatal || (e->bounds && !sdc_is_plain(e->bounds, u))) {
        while (k < count && !sdc_evaluate(e, t + (double)k * gap, u, rows + k * n))
            k++;
        return k;
    }
    sdc_function f = e->f, g = n > ny ? p->g : NULL;
    void *user = e->user;
    int of_f = 0, of_g = 0;
    for (double later = 0; k < count; k++, later += gap, rows += n)
        if ((of_f = f(t + later, u, u + ny, rows, user)) ||
            (g && (of_g = g(t + later, u, u + ny, rows + ny, user))))
            break;
    e->counters->f_evaluations += (long)k + (k < count);
    e->counters->g_evaluations += g ? (long)k + (of_g != 0) : 0;
    e->has_seen_fatal = of_f < 0 || of_g < 0;
    return k;
}

sdc_fault sdc_evaluate_at_slope(sdc_evaluator *e, double t, const double *u, double *slope,
                                double *values) {
    double *const *in_use = e->implicit->slope;
    e->implicit->slope = &slope;
    sdc_fault fault = sdc_evaluate_one(e, SDC_F, t, u, values);
    e->implicit->slope = in_use;
    return fault;
}

sdc_fault sdc_call_as_given(sdc_evaluator *e, const double *t, const double *u,
                            const double *slopes, size_t slope_stride, double *out, size_t count,
                            size_t *done) {
    const sdc_problem *p = e->problem;
    int returned = e->has_seen_fatal ? SDC_FATAL : SDC_SUCCESS;
    for (*done = 0; returned == 0 && *done < count; *done += returned == 0) {
        returned = p->residual ? p->residual(*t++, u, slopes, out, p->user)
                               : p->f(*t++, u, u + p->ny, out, p->user);
        u += p->ny, out += p->ny, slopes += slope_stride;
        e->counters->f_evaluations++;
    }
    return sdc_heed_return(e, returned, FAULT_F_REFUSED);
}

static void zero_pinned_entries(const sdc_bounds *b, const sdc_shape *shape, double *values) {
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        for (size_t k = 0; k < span.count; k++)
            if (sdc_is_pinned(b, shape->unknown[column]) ||
                sdc_is_pinned(b, shape->unknown[sdc_row(span, k)]))
                values[span.offset + k] = 0;
    }
}

sdc_fault sdc_call_jacobian(sdc_evaluator *e, double t, const double *u, double alpha,
                            const sdc_shape *shape, double *values) {
    const sdc_problem *p = e->problem;
    if (e->has_seen_fatal)
        return FAULT_FATAL;
    sdc_matrix view = sdc_shape_view(shape, values);
    if (e->bounds)
        u = sdc_point_for_jacobian(e->bounds, u);
    int returned = p->residual
                       ? p->residual_jacobian(t, u, *e->implicit->slope, alpha, &view, p->user)
                       : p->jacobian(t, u, u + p->ny, &view, p->user);
    if (e->bounds && e->bounds->held > 0)
        zero_pinned_entries(e->bounds, shape, values);
    return sdc_heed_return(e, returned, FAULT_JACOBIAN);
}

static sdc_fault heed_vector(sdc_evaluator *e, int returned, const double *out, sdc_fault if_bad) {
    sdc_fault fault = sdc_heed_return(e, returned, if_bad);
    return fault || all_finite(out, e->problem->ny + e->problem->nz) ? fault : if_bad;
}

sdc_fault sdc_call_product(sdc_evaluator *e, double t, const double *u, const double *v,
                           double *out) {
    const sdc_problem *p = e->problem;
    if (e->has_seen_fatal)
        return FAULT_FATAL;
    return heed_vector(e, p->jacobian_times(t, u, u + p->ny, v, out, p->user), out, FAULT_JACOBIAN);
}

sdc_fault sdc_call_set_up(sdc_evaluator *e, const sdc_linear_system *system) {
    const sdc_problem *p = e->problem;
    if (e->has_seen_fatal || !p->set_up_preconditioner)
        return e->has_seen_fatal ? FAULT_FATAL : FAULT_NONE;
    e->counters->factorizations++;
    return sdc_heed_return(e, p->set_up_preconditioner(system, p->user), FAULT_PRECONDITIONER);
}

sdc_fault sdc_call_preconditioner(sdc_evaluator *e, const sdc_linear_system *system,
                                  const double *b, double *x) {
    const sdc_problem *p = e->problem;
    if (e->has_seen_fatal)
        return FAULT_FATAL;
    return heed_vector(e, p->precondition(system, b, x, p->user), x, FAULT_PRECONDITIONER);
}

/* The problem's own solvers know nothing of resting unknowns, and with a = 0 they would evaluate f
 * at r. Newton's method takes over in both cases. */
sdc_fault sdc_call_node_solver(sdc_evaluator *e, sdc_node *node) {
    const sdc_bounds *b = e->bounds;
    if (e->has_seen_fatal)
        return FAULT_FATAL;
    if (b && (b->held > 0 || (node->a == 0 && !sdc_are_inside(b, node->r, 0, b->ny))))
        return FAULT_NODE_SOLVER;
    if (b) /* Callers keep z right behind y. */
        copy(node->y, sdc_nearest_inside(b, node->y), b->n);
    return sdc_heed_return(e, e->problem->solve_node(node, e->problem->user), FAULT_NODE_SOLVER);
}

/* Returns false where sdc_call_node_solver would refuse a node. */
static bool move_batch_inside(const sdc_bounds *b, const sdc_batch *batch) {
    bool is_refused = b->held > 0;
    for (size_t i = 0; i < b->n; i++) {
        double *row = batch->y + i * batch->stride;
        for (size_t m = 0; m < batch->stride; m++) {
            row[m] = sdc_clamped(b, i, row[m]);
            is_refused |= i < b->ny && batch->a[m] == 0 &&
                          !sdc_are_inside(b, &batch->r[i * batch->stride + m], i, 1);
        }
    }
    return !is_refused;
}

sdc_fault sdc_call_batch_solver(sdc_evaluator *e, sdc_batch *batch) {
    if (e->has_seen_fatal)
        return FAULT_FATAL;
    if (e->bounds && !move_batch_inside(e->bounds, batch))
        return FAULT_NODE_SOLVER;
    return sdc_heed_return(e, e->problem->solve_batch(batch, e->problem->user), FAULT_NODE_SOLVER);
}

sdc_fault sdc_call_roots(sdc_evaluator *e, double t, const double *u, double *values) {
    const sdc_problem *p = e->problem;
    if (e->has_seen_fatal)
        return FAULT_FATAL;
    if (e->bounds)
        u = sdc_nearest_inside(e->bounds, u);
    return sdc_heed_return(e, p->roots(t, u, u + p->ny, values, p->user), FAULT_ROOTS);
}
