/* Solves Newton's linear systems with the factors of a matrix, and judges iterates by its entries.
 */
#include "base/vector.h"
#include "sweeps/newton.h"

#include <float.h>

static sdc_fault set_up(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node) {
    sdc_fault fault = FAULT_NONE;
    linear->residual = linear->left = 0;
    if (!linear->has_jacobian) {
        linear->has_jacobian = !(fault = sdc_fill_jacobian(newton, node->t, linear->jacobian));
        linear->has_factors = false;
    }
    if (!fault && (!linear->has_factors || linear->a != node->a))
        fault = sdc_factor(newton, node->a, linear);
    return fault;
}

static sdc_fault solve(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                       sdc_iterate *at) {
    const sdc_shape *shape = &newton->shape;
    double *residual = newton->scratch;
    (void)node;
    size_t ny = newton->problem->ny;
    for (size_t i = 0; i < ny; i++)
        residual[shape->position[i]] = at->left[i] - at->values[i];
    for (size_t i = ny; i < shape->n; i++)
        residual[shape->position[i]] = newton->g_target[i - ny] - at->values[i];
    sdc_solve_with_factors(newton, linear, at->update);
    return FAULT_NONE;
}

/* Whether equation i is near enough to holding, whatever the Jacobian. */
static bool plainly_holds(const sdc_newton *newton, const sdc_iterate *at, double a, size_t i) {
    double residual = sdc_residual(newton, at, i);
    bool has_units = newton->implicit ? newton->in_step : i < newton->problem->ny;
    return residual == 0 ||
           (has_units && fabs(a * residual) * sdc_equation_weights(newton)[i] <= sdc_negligible);
}

/* An unknown may have a tolerance below the round-off that larger ones pass to it. The iterate is
 * then as good as can be if each equation holds to the round-off of its own terms. */
static bool holds_to_round_off(sdc_newton *newton, const sdc_linearization *linear,
                               const sdc_node *node) {
    const sdc_iterate *at = &newton->current;
    double *terms = newton->scratch;
    sdc_current_terms(newton, linear->jacobian, terms);
    for (size_t i = 0; i < newton->shape.n; i++) {
        double slope = i < newton->problem->ny ? at->left[i] : 0;
        double size_of_terms = terms[newton->shape.position[i]] + fabs(slope);
        if (fabs(sdc_residual(newton, at, i)) >
                sdc_noise_of_terms(newton->tolerances) * size_of_terms &&
            !plainly_holds(newton, at, node->a, i))
            return false;
    }
    return true;
}

/* How far each equation may be from what the matrices say, at newton->beyond. */
static const double *find_leeway(sdc_newton *newton, const sdc_linearization *linear,
                                 const sdc_iterate *at) {
    const sdc_shape *shape = &newton->shape;
    const sdc_iterate *beyond = &newton->beyond;
    double *way = beyond->update, *leeway = newton->scratch;
    for (size_t j = 0; j < shape->n; j++)
        way[j] = fabs(beyond->u[j] - at->u[j]) / 4 + DBL_EPSILON * fabs(at->u[j]);
    sdc_row_terms(shape, linear->jacobian, way, leeway);
    if (!newton->implicit)
        return leeway;
    for (size_t j = 0; j < shape->n; j++)
        way[j] = (newton->problem->residual ? fabs(beyond->x[j] - at->x[j]) / 4 : 0) +
                 DBL_EPSILON * fabs(at->x[j]);
    sdc_add_row_terms(shape, sdc_mass_with(newton, linear->jacobian), way, leeway);
    return leeway;
}

/* Whether so many times the update takes every equation past zero, or else changes it as the
 * Jacobian says. */
static bool brackets(sdc_newton *newton, const sdc_linearization *linear, const sdc_node *node,
                     const sdc_iterate *at, double times) {
    const sdc_shape *shape = &newton->shape;
    sdc_iterate *beyond = &newton->beyond;
    const double *leeway = NULL;
    if (sdc_go_beyond(newton, node, at, times))
        return true; /* the edge of f's domain is no further */
    for (size_t i = 0; i < shape->n; i++) {
        double here = sdc_residual(newton, at, i), there = sdc_residual(newton, beyond, i);
        if ((here > 0 ? there <= 0 : there >= 0) || plainly_holds(newton, at, node->a, i))
            continue;
        if (!leeway)
            leeway = find_leeway(newton, linear, at);
        if (fabs(there - (1 - times) * here) > leeway[shape->position[i]])
            return false;
    }
    return true;
}

/* Another sweep is sure to follow one that changes y by more than a tolerance. */
static bool is_provisional(const sdc_newton *newton, const sdc_node *node, const sdc_iterate *at) {
    const double *weight = newton->tolerances->weight;
    for (size_t i = 0; node->last_slope && i < newton->problem->ny; i++)
        if (fabs(node->a * (at->x[i] + at->update[i] - node->last_slope[i])) * weight[i] > 1)
            return true;
    return false;
}

/* A Jacobian that is far too large makes any update small, as when a stiff contact has opened or a
 * difference has straddled a kink. So with tolerances, a small update must show that a solution
 * really is that near, for each equation by itself. */
static bool is_confirmed(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                         const sdc_iterate *at) {
    if (!newton->tolerances || is_provisional(newton, node, at))
        return true;
    size_t i = 0;
    while (i < newton->shape.n && plainly_holds(newton, at, node->a, i))
        i++;
    if (i == newton->shape.n || brackets(newton, linear, node, at, 2))
        return true;
    double size = sdc_update_size(newton, node->a, at->update);
    return size == 0 ||
           brackets(newton, linear, node, at,
                    larger(sdc_round_off_of_terms / DBL_EPSILON, sdc_newton_noise(newton) / size));
}

const sdc_newton_solver sdc_direct_solver = {set_up, solve, holds_to_round_off, is_confirmed};
