/* Hands a node's system to the problem's own solver or to Newton's method. */
#include "base/vector.h"
#include "sweeps/krylov.h"
#include "sweeps/supervision.h"
#include "sweeps/sweeps.h"

static sdc_fault dispatch(sdc_step *s, size_t m, sdc_node *node) {
    if (s->structured) {
        sdc_fault fault = sdc_call_node_solver(&s->model, node);
        if (fault != FAULT_NODE_SOLVER || !s->linear)
            return fault;
        s->counters.newton_fallbacks++;
        node->inexact = false;
    }
    if (!s->newton.reuse || m == s->M)
        return sdc_solve_with_spare(s, node);
    sdc_fault fault = sdc_newton_solve(&s->newton, &s->linear[m], node);
    /* A fixed step cannot be shortened, so a failed Krylov solve gets a second try. */
    return fault && !sdc_fault_is_final(fault) && !s->adaptive && s->newton.krylov
               ? sdc_solve_with_spare(s, node)
               : fault;
}

static sdc_fault solve_at(sdc_step *s, size_t m, double t, sdc_node *node) {
    node->t = t;
    sdc_fault fault = dispatch(s, m, node);
    s->counters.node_solves += m < s->M;
    s->counters.node_iterations += node->iterations;
    /* Callers keep z right behind y. */
    if (!fault && !(all_finite(node->y, s->n) && all_finite(node->slope, s->ny)))
        return FAULT_NOT_FINITE;
    return fault;
}

/* A row of other_solves is y, z and then the slope. */
static void blend(const sdc_step *s, const sdc_instant *when, size_t first, size_t count,
                  double *values) {
    for (size_t i = 0; i < count; i++) {
        double change = 0;
        for (size_t k = 0; k < when->others; k++)
            change +=
                when->share[k] * (s->other_solves[k * (s->n + s->ny) + first + i] - values[i]);
        values[i] += change;
    }
}

sdc_fault sdc_solve_node(sdc_step *s, size_t m, const sdc_instant *when, sdc_node *node) {
    sdc_fault fault = FAULT_NONE;
    for (size_t k = 0; !fault && k < when->others; k++) {
        sdc_node other = *node;
        other.y = s->other_solves + k * (s->n + s->ny);
        other.z = other.y + s->ny;
        other.slope = other.y + s->n;
        copy(other.y, node->y, s->n);
        fault = solve_at(s, m, when->other[k], &other);
    }
    if (fault || (fault = solve_at(s, m, when->t, node)) || when->others == 0)
        return fault;
    blend(s, when, 0, s->n, node->y);
    blend(s, when, s->n, s->ny, node->slope);
    return FAULT_NONE;
}

static sdc_fault solve_outside_step(sdc_step *s, sdc_instant when, double a, double *u,
                                    double *slope) {
    sdc_node node = {.a = a, .r = s->r, .y = u, .z = u + s->ny, .slope = slope};
    s->newton.in_step = false;
    sdc_fault fault = sdc_solve_node(s, s->M, &when, &node);
    s->newton.in_step = true;
    return fault;
}

sdc_fault sdc_solve_constraint_again(sdc_step *s, sdc_instant when, double *u, double *slope) {
    if (!sdc_may_have_constraints(&s->problem) && when.others == 0 && s->adaptive)
        return sdc_evaluate_one(&s->model, SDC_F, when.t, u, slope);
    copy(s->r, u, s->ny);
    sdc_fault fault = solve_outside_step(s, when, 0, u, slope);
    if (s->implicit)
        return fault;
    copy(u, s->r, s->ny);
    return fault == FAULT_SINGULAR ? FAULT_NOT_INDEX_1 : fault;
}

sdc_fault sdc_solve_constraint(sdc_step *s, sdc_instant when, double *u, double *slope) {
    if (s->linear)
        s->spare->has_jacobian = s->spare->has_factors = false;
    return sdc_solve_constraint_again(s, when, u, slope);
}

/* The second try takes its differences to the other side, in case they straddle a kink. */
sdc_fault sdc_solve_near(sdc_step *s, sdc_instant when, double a, double *u, double *slope) {
    sdc_fault fault = FAULT_NEWTON;
    double direction = s->newton.direction;
    for (size_t i = 0; i < s->ny; i++)
        s->r[i] = u[i] - a * slope[i];
    for (int sign = 1; fault == FAULT_NEWTON && sign >= -1; sign -= 2) {
        s->newton.direction = sign * direction;
        if (s->linear)
            s->spare->has_jacobian = false;
        fault = solve_outside_step(s, when, a, u, slope);
    }
    s->newton.direction = direction;
    return fault;
}

int sdc_constraint_orientation(const sdc_step *s) {
    if (s->implicit)
        return s->implicit->found.has_constraints || s->implicit->found.is_nonlinear
                   ? s->implicit->found.orientation
                   : 0;
    return s->structured || s->problem.nz == 0 || !sdc_has_entries(&s->newton)
               ? 0
               : s->spare->orientation;
}

bool sdc_end_may_have_turned(const sdc_step *s, int orientation) {
    return s->was_by_node && s->end == s->M && s->linear[s->M - 1].orientation != orientation;
}

sdc_fault sdc_solve_from_guess(sdc_step *s, sdc_instant when, double *u, double *slope) {
    s->newton.from_guess = true;
    sdc_fault fault = sdc_solve_constraint(s, when, u, slope);
    s->newton.from_guess = false;
    return fault;
}

sdc_fault sdc_make_state_consistent(sdc_step *s) {
    sdc_fault fault = sdc_solve_from_guess(s, sdc_instant_now(s), s->state, s->slope_0);
    if (fault || !s->implicit)
        return fault;
    s->implicit->of_piece = s->implicit->found;
    bool slopes_diverge =
        sdc_has_hidden_z(s) && s->options.preconditioner == SDC_MIN_SR_NS && s->M > 1;
    return slopes_diverge ? FAULT_NOT_FOR_CONSTRAINTS : FAULT_NONE;
}

/* The search for consistent values checks the index as it begins. */
static sdc_fault verify_implicit_index(sdc_step *s, double t, const double *u) {
    copy(s->work, u, s->n);
    sdc_fault fault = sdc_solve_constraint(s, (sdc_instant){.t = t}, s->work, s->work + s->n);
    return sdc_fault_is_final(fault) ? fault : FAULT_NONE;
}

/* A problem with its own node solver vouches for its index. */
sdc_fault sdc_verify_index(sdc_step *s, double t, const double *u) {
    if (s->implicit)
        return verify_implicit_index(s, t, u);
    if (s->structured || s->problem.nz == 0)
        return FAULT_NONE;
    return sdc_has_entries(&s->newton) ? sdc_check_index(&s->newton, t, u, s->spare)
                                       : sdc_krylov_check_index(&s->newton, s->spare, t, u);
}

void sdc_forget_jacobians(sdc_step *s) {
    for (size_t m = 0; s->newton.reuse && m < (size_t)s->options.nodes; m++)
        s->linear[m].has_jacobian = false;
}
