/* Newton's method, damped by the natural monotonicity test of Deuflhard, Newton Methods for
 * Nonlinear Problems (2004). Convergence is judged by updates, since residuals have a floor. */
#include "newton.h"

#include "vector.h"

#include <float.h>

enum { MAX_ITERATIONS = 50, MAX_HALVINGS = 20 };
static const double slow_contraction = 0.1;

static void init_shape(sdc_shape *shape, const sdc_problem *problem, sdc_memory *memory) {
    size_t n = problem->ny + problem->nz;
    *shape = (sdc_shape){.n = n, .banded = problem->banded, .lower = n - 1, .upper = n - 1};
    if (problem->banded && problem->lower_bandwidth < n)
        shape->lower = problem->lower_bandwidth;
    if (problem->banded && problem->upper_bandwidth < n)
        shape->upper = problem->upper_bandwidth;
    shape->position = sdc_allocate(memory, n, sizeof(size_t));
    shape->unknown = sdc_allocate(memory, n, sizeof(size_t));
    for (size_t i = 0; !memory->failed && i < n; i++) {
        shape->position[i] =
            shape->banded && problem->band_position ? problem->band_position[i] : i;
        shape->unknown[shape->position[i]] = i;
    }
}

static sdc_iterate new_iterate(size_t n, sdc_memory *memory) {
    return (sdc_iterate){sdc_doubles(memory, n), sdc_doubles(memory, n), sdc_doubles(memory, n),
                         sdc_doubles(memory, n)};
}

void sdc_newton_init(sdc_newton *newton, const sdc_problem *problem, sdc_counters *counters,
                     sdc_memory *memory) {
    size_t n = problem->ny + problem->nz;
    *newton = (sdc_newton){.problem = problem,
                           .counters = counters,
                           .current = new_iterate(n, memory),
                           .trial = new_iterate(n, memory),
                           .weight = sdc_doubles(memory, n),
                           .scratch = sdc_doubles(memory, 2 * n)};
    init_shape(&newton->shape, problem, memory);
}

void sdc_linearization_init(sdc_linearization *linear, const sdc_newton *newton,
                            sdc_memory *memory) {
    size_t count = sdc_shape_values(&newton->shape);
    *linear = (sdc_linearization){.jacobian = sdc_reserve(memory, count, sizeof(double)),
                                  .factors = sdc_reserve(memory, count, sizeof(double)),
                                  .pivots = sdc_allocate(memory, newton->shape.n, sizeof(int))};
}

static sdc_fault evaluate(const sdc_newton *newton, const sdc_node *node, sdc_iterate *at) {
    size_t ny = newton->problem->ny;
    for (size_t i = 0; i < ny; i++)
        at->u[i] = node->r[i] + node->a * at->x[i];
    copy(at->u + ny, at->x + ny, newton->problem->nz);
    return sdc_evaluate(newton, node->t, at->u, at->values);
}

static void find_update(sdc_newton *newton, const sdc_linearization *linear, sdc_iterate *at) {
    const sdc_shape *shape = &newton->shape;
    double *residual = newton->scratch, *solved = shape->banded ? residual + shape->n : at->update;
    for (size_t i = 0; i < shape->n; i++)
        residual[shape->position[i]] = (i < newton->problem->ny ? at->x[i] : 0) - at->values[i];
    sdc_matrix_solve(shape, linear->factors, linear->pivots, residual, solved);
    for (size_t i = 0; shape->banded && i < shape->n; i++)
        at->update[i] = solved[shape->position[i]];
}

/* Relative weights. Small unknowns inherit round-off from large ones, mostly of their own kind. */
static void weigh_to_round_off(sdc_newton *newton, double a) {
    size_t ny = newton->problem->ny, n = newton->shape.n;
    double *size = newton->weight;
    for (size_t i = 0; i < n; i++)
        size[i] = fabs(newton->current.u[i]) + fabs(newton->current.update[i] * (i < ny ? a : 1));
    double y_size = max_norm(size, ny), z_size = max_norm(size + ny, n - ny);
    double floor = 1e-6 * larger(larger(y_size, z_size), newton->peak) + DBL_MIN;
    for (size_t i = 0; i < n; i++)
        newton->weight[i] = 1 / (size[i] + 1e-3 * (i < ny ? y_size : z_size) + floor);
}

static double update_size(const sdc_newton *newton, double a, const double *update) {
    const double *weight = newton->step_weight ? newton->step_weight : newton->weight;
    size_t ny = newton->problem->ny;
    if (!all_finite(update, newton->shape.n))
        return HUGE_VAL;
    return larger(a * weighted_norm(update, weight, ny),
                  weighted_norm(update + ny, weight + ny, newton->problem->nz));
}

/* The error at which to stop, and the update size below which no progress means round-off. */
static double target_error(const sdc_newton *newton) {
    return newton->step_weight ? larger(1e-3, 4 * DBL_EPSILON / newton->rtol) : DBL_EPSILON;
}

static double noise_level(const sdc_newton *newton) {
    return newton->step_weight ? larger(0.1, 1e-11 / newton->rtol) : 1e-6;
}

static sdc_fault accept(const sdc_newton *newton, const sdc_iterate *at, sdc_node *node) {
    size_t ny = newton->problem->ny;
    for (size_t i = 0; i < ny; i++) {
        node->slope[i] = at->x[i] + at->update[i];
        node->y[i] = node->r[i] + node->a * node->slope[i];
    }
    for (size_t i = 0; i < newton->problem->nz; i++)
        node->z[i] = at->x[ny + i] + at->update[ny + i];
    return FAULT_NONE;
}

static sdc_fault begin(sdc_newton *newton, const sdc_node *node) {
    size_t ny = newton->problem->ny;
    double *x = newton->current.x;
    for (size_t i = 0; i < ny; i++)
        x[i] = node->a > 0 ? (node->y[i] - node->r[i]) / node->a : 0;
    copy(x + ny, node->z, newton->problem->nz);
    return evaluate(newton, node, &newton->current);
}

/* Brings the factors up to date and finds the update at the current iterate. */
static sdc_fault linearize(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    sdc_fault fault = FAULT_NONE;
    if (!linear->has_jacobian)
        fault = sdc_evaluate_jacobian(newton, node->t, linear);
    if (!fault && (!linear->has_factors || linear->a != node->a))
        fault = sdc_factor(newton, node->a, linear);
    if (fault)
        return fault;
    node->iterations++;
    find_update(newton, linear, &newton->current);
    if (!newton->step_weight)
        weigh_to_round_off(newton, node->a);
    return FAULT_NONE;
}

/* Moves by `damping` times the update. `next` is the size of the update that would follow. */
static sdc_fault try_step(sdc_newton *newton, const sdc_linearization *linear, const sdc_node *node,
                          double damping, double *next) {
    for (size_t i = 0; i < newton->shape.n; i++)
        newton->trial.x[i] = newton->current.x[i] + damping * newton->current.update[i];
    sdc_fault fault = evaluate(newton, node, &newton->trial);
    if (fault)
        return fault;
    find_update(newton, linear, &newton->trial);
    *next = update_size(newton, node->a, newton->trial.update);
    return FAULT_NONE;
}

/* Leaves in newton->trial a point that is closer to the solution. */
static sdc_fault search(sdc_newton *newton, const sdc_linearization *linear, const sdc_node *node,
                        double size, int halvings, double *next) {
    sdc_fault fault = FAULT_NONE;
    double damping = 1;
    for (int attempt = 0; attempt <= halvings && !sdc_fault_is_final(fault); attempt++) {
        fault = try_step(newton, linear, node, damping, next);
        if (!fault && (*next <= (1 - damping / 4) * size || size <= noise_level(newton)))
            return FAULT_NONE;
        damping /= 2;
    }
    return fault ? fault : FAULT_NEWTON;
}

static sdc_fault converge(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    double target = target_error(newton);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        bool fresh = !linear->has_jacobian;
        sdc_fault fault = linearize(newton, linear, node);
        if (fault)
            return fault;
        double size = update_size(newton, node->a, newton->current.update), next = HUGE_VAL;
        if (size <= target)
            return accept(newton, &newton->current, node);
        fault = search(newton, linear, node, size, fresh ? MAX_HALVINGS : 0, &next);
        if (fault && (fresh || sdc_fault_is_final(fault)))
            return fault;
        double rate = next / size;
        linear->has_jacobian = !fault && newton->reuse && rate < slow_contraction;
        if (fault)
            continue;
        if (rate < 0.5 ? rate * next <= target : fresh && size <= noise_level(newton))
            return accept(newton, rate < 1 ? &newton->trial : &newton->current, node);
        sdc_iterate left = newton->current;
        newton->current = newton->trial;
        newton->trial = left;
    }
    return FAULT_NEWTON;
}

/* The sweeps carry the iteration on. If they stall, the next one gets a new Jacobian. */
static sdc_fault iterate_once(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    bool fresh = !linear->has_jacobian;
    sdc_fault fault = linearize(newton, linear, node);
    if (fault)
        return fault;
    double size = update_size(newton, node->a, newton->current.update);
    if (!fresh && size > 0.7 * linear->last_update && size > noise_level(newton))
        linear->has_jacobian = false;
    linear->last_update = size;
    return accept(newton, &newton->current, node);
}

sdc_fault sdc_newton_solve(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    if (!newton->reuse)
        linear->has_jacobian = false;
    sdc_fault fault = begin(newton, node);
    if (fault)
        return fault;
    return node->inexact ? iterate_once(newton, linear, node) : converge(newton, linear, node);
}
