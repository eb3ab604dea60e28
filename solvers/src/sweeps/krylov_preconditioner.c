/* GMRES is preconditioned by the problem, by LU factors of the Jacobian, or not at all. It corrects
 * for an old preconditioner, so that one is kept until the iterations that it has cost would have
 * paid for a new one. Nodes that may lie on different ranks keep separate accounts, so ranks need
 * not agree on them. */
#include "base/vector.h"
#include "sweeps/krylov.h"

#include <limits.h>

/* Factors for an a that is off by more than this factor would take several iterations a solve. */
static const double most_change_for_factors = 6;
/* The problem's set-up is taken to cost so many iterations, and to last for such a change of a. */
static const double cost_of_set_up = 20, most_change_for_set_up = 1.3;
/* A node that takes up factors will need about so many of them. */
static const double factors_to_come = 4;
/* Until a solve takes this many iterations, factors could save too little to order the pattern. */
enum { LONG_SOLVE = 20 };

/* Costs are in entries of a triangular solve. The factors here are fitted to times of grids in two
 * and three dimensions. */
static double cost_of_iteration(const sdc_shape *shape) {
    return 5 * (double)shape->n + (shape->sparse ? (double)sdc_shape_values(shape) / 3 : 0);
}

static double cost_with_factors(const sdc_shape *shape) {
    return cost_of_iteration(shape) + shape->factor_entries;
}

static double cost_of_factors(const sdc_shape *shape) {
    return 28 * shape->factor_entries + shape->factor_operations / 4 +
           (double)shape->groups * cost_of_iteration(shape);
}

static bool uses_factors(const sdc_newton *newton, const sdc_linearization *linear) {
    return newton->krylov->always_factors || linear->has_switched;
}

void sdc_take_up_factors(const sdc_newton *newton, sdc_linearization *linear) {
    linear->has_factors &= uses_factors(newton, linear);
    linear->has_switched = true;
}

bool sdc_is_preconditioned(const sdc_newton *newton, const sdc_linearization *linear) {
    return uses_factors(newton, linear) || newton->problem->precondition;
}

/* A fresh preconditioner sets the standard for later solves. Without factors, they are the
 * standard. */
void sdc_note_iterations(sdc_newton *newton, sdc_linearization *linear, int iterations) {
    const sdc_shape *shape = &newton->shape;
    if (linear->solves++ == 0)
        linear->fresh_iterations = iterations;
    linear->extra_iterations += larger(0, iterations - linear->fresh_iterations);
    linear->counts_regret |= iterations >= LONG_SOLVE;
    if (uses_factors(newton, linear) || !linear->counts_regret || !sdc_may_factor(newton))
        return;
    linear->regret = larger(0, linear->regret + iterations * cost_of_iteration(shape) -
                                   cost_with_factors(shape));
}

int sdc_iterations_worth_factors(const sdc_newton *newton, const sdc_linearization *linear) {
    const sdc_shape *shape = &newton->shape;
    if (!newton->krylov->may_factor || (uses_factors(newton, linear) && linear->solves == 0))
        return INT_MAX;
    if (!uses_factors(newton, linear) && !linear->counts_regret)
        return LONG_SOLVE;
    double iterations = uses_factors(newton, linear)
                            ? cost_of_factors(shape) / cost_with_factors(shape)
                            : factors_to_come * cost_of_factors(shape) / cost_of_iteration(shape);
    return (int)smaller(INT_MAX, ceil(iterations));
}

/* A millisecond is always allowed. */
bool sdc_factors_are_affordable(sdc_newton *newton, double node_solves) {
    const double part = 0.1, iterations_in_a_solve = 3, always = 1e6;
    return sdc_may_factor(newton) && !newton->shape.lumps_rows &&
           cost_of_factors(&newton->shape) < always + part * node_solves * iterations_in_a_solve *
                                                          cost_of_iteration(&newton->shape);
}

static bool is_outworn(const sdc_newton *newton, const sdc_linearization *linear, double a) {
    const sdc_shape *shape = &newton->shape;
    bool factors = uses_factors(newton, linear);
    double most = factors ? most_change_for_factors : most_change_for_set_up;
    return !linear->has_factors ||
           (a != linear->a && !(a / linear->a < most && a / linear->a > 1 / most)) ||
           linear->extra_iterations >
               (factors ? cost_of_factors(shape) / cost_with_factors(shape) : cost_of_set_up);
}

static sdc_linear_system system_of(const sdc_newton *newton, const sdc_linearization *linear,
                                   double t, double a) {
    const double *u = newton->current.u;
    if (newton->model->bounds)
        u = sdc_nearest_inside(newton->model->bounds, u);
    return (sdc_linear_system){t, a, u, u + newton->problem->ny, linear->slot};
}

sdc_fault sdc_renew_preconditioner(sdc_newton *newton, sdc_linearization *linear, double t,
                                   double a) {
    if (linear->regret > factors_to_come * cost_of_factors(&newton->shape))
        sdc_take_up_factors(newton, linear);
    if (!is_outworn(newton, linear, a))
        return FAULT_NONE;
    linear->extra_iterations = linear->solves = 0;
    linear->has_factors = false;
    if (uses_factors(newton, linear)) {
        sdc_fault fault = sdc_fill_jacobian(newton, t, linear->jacobian);
        return fault ? fault : sdc_factor(newton, a, linear);
    }
    sdc_linear_system system = system_of(newton, linear, t, a);
    sdc_fault fault = sdc_call_set_up(newton->model, &system);
    linear->has_factors = !fault;
    linear->a = a;
    return fault;
}

static void remove_weights(const sdc_newton *newton, const double *v, double *restrict b) {
    const sdc_scales *scales = newton->krylov->scales;
    size_t ny = newton->problem->ny;
    for (size_t i = 0; i < ny; i++)
        b[i] = v[i] * scales->row_unit[i];
    for (size_t i = ny; i < newton->shape.n; i++)
        b[i] = v[i] / scales->g_weight[i - ny];
}

/* The factors are those of Newton's system in the slope and z, for an a of their own. Dividing by
 * the mean of the two makes stiff and other components equally wrong. x holds the right side. */
static void solve_with_factors(sdc_newton *newton, const sdc_linearization *linear, double a,
                               double *x) {
    const sdc_shape *shape = &newton->shape;
    double factor = a != 0 ? -2 / (a + linear->a) : 0;
    for (size_t i = 0; i < shape->n; i++)
        newton->scratch[shape->position[i]] = x[i] * (i < newton->problem->ny ? factor : 1);
    sdc_solve_with_factors(newton, linear, x);
    for (size_t i = 0; i < newton->problem->ny; i++)
        x[i] *= linear->a;
}

sdc_fault sdc_precondition(sdc_newton *newton, const sdc_linearization *linear, double t, double a,
                           const double *v, double *x) {
    size_t ny = newton->problem->ny;
    if (uses_factors(newton, linear)) {
        remove_weights(newton, v, x);
        solve_with_factors(newton, linear, a, x);
    } else if (newton->problem->precondition) {
        sdc_linear_system system = system_of(newton, linear, t, a);
        remove_weights(newton, v, newton->scratch);
        sdc_fault fault = sdc_call_preconditioner(newton->model, &system, newton->scratch, x);
        if (a == 0)
            memset(x, 0, ny * sizeof *x);
        return fault;
    } else if (newton->implicit) {
        for (size_t i = 0; i < ny; i++)
            x[i] = v[i] * newton->krylov->scales->own_inverse[i];
    } else {
        remove_weights(newton, v, x);
        for (size_t k = 0; k < newton->problem->nz; k++)
            x[ny + k] *= newton->krylov->scales->z_per_g[k];
    }
    return FAULT_NONE;
}
