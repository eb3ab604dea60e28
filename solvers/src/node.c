/* Hands a node's system to the problem's own solver or to Newton's method. */
#include "solver.h"
#include "vector.h"

static sdc_fault dispatch(sdc_solver *s, size_t m, sdc_node *node) {
    if (s->structured) {
        int returned = s->problem.solve_node(node, s->problem.user);
        if (returned <= 0 || !s->linear)
            return sdc_fault_of(returned, FAULT_NODE_SOLVER);
        s->counters.newton_fallbacks++;
        node->inexact = false;
    }
    return sdc_newton_solve(&s->newton, &s->linear[s->newton.reuse ? m : s->M], node);
}

sdc_fault sdc_solve_node(sdc_solver *s, size_t m, sdc_node *node) {
    sdc_fault fault = dispatch(s, m, node);
    s->counters.node_solves += m < s->M;
    s->counters.node_iterations += node->iterations;
    /* Callers keep z right behind y. */
    if (!fault && !(all_finite(node->y, s->n) && all_finite(node->slope, s->ny)))
        return FAULT_NOT_FINITE;
    return fault;
}

sdc_fault sdc_solve_constraint(sdc_solver *s, double t, double *u, double *slope) {
    sdc_node node = {.t = t, .r = s->r, .y = u, .z = u + s->ny, .slope = slope};
    const double *step_weight = s->newton.step_weight;
    copy(s->r, u, s->ny);
    if (s->linear)
        s->linear[s->M].has_jacobian = false;
    s->newton.step_weight = NULL;
    sdc_fault fault = sdc_solve_node(s, s->M, &node);
    s->newton.step_weight = step_weight;
    copy(u, s->r, s->ny);
    return fault == FAULT_SINGULAR ? FAULT_NOT_INDEX_1 : fault;
}

/* A problem with its own node solver vouches for its index. The work is left out of the counters,
 * which then do not depend on whether a solver has run before. */
sdc_fault sdc_verify_index(sdc_solver *s, double t, const double *u) {
    if (s->structured || s->problem.nz == 0)
        return FAULT_NONE;
    sdc_counters before = s->counters;
    sdc_fault fault = sdc_check_index(&s->newton, t, u, &s->linear[s->M]);
    s->counters = before;
    return fault;
}

void sdc_forget_jacobians(sdc_solver *s) {
    for (size_t m = s->first; s->newton.reuse && m < s->end; m++)
        s->linear[m].has_jacobian = false;
}

sdc_status sdc_solver_make_consistent(sdc_solver *s, double t, const double *y, double *z,
                                      sdc_error *error) {
    double *u = s->work;
    copy(u, y, s->ny);
    copy(u + s->ny, z, s->problem.nz);
    sdc_fault fault = sdc_solve_constraint(s, t, u, u + s->n);
    if (fault == FAULT_NEWTON && sdc_verify_index(s, t, u) == FAULT_NOT_INDEX_1)
        fault = FAULT_NOT_INDEX_1;
    if (fault)
        return sdc_fail(error, sdc_fault_status(fault), "no consistent z found at t = %.15g: %s", t,
                        sdc_fault_text(fault));
    copy(z, u + s->ny, s->problem.nz);
    return SDC_OK;
}
