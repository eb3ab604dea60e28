/* Newton's method, damped by the natural monotonicity test of Deuflhard, Newton Methods for
 * Nonlinear Problems (2004). */
#include "sweeps/newton.h"

#include "base/vector.h"

#include <float.h>

/* A guess for z may be far off, and down an exponential each iteration gains only a factor e. */
enum { MAX_ITERATIONS = 50, MAX_ITERATIONS_FROM_GUESS = 800, MAX_HALVINGS = 20 };
/* An old Jacobian is replaced when an iteration, or for inexact solves a sweep, gains less. */
static const double slow_contraction = 0.1, slow_sweep_contraction = 0.7;

static sdc_iterate new_iterate(size_t n, const sdc_implicit *implicit, sdc_memory *memory) {
    double *x = sdc_doubles(memory, n);
    return (sdc_iterate){x, sdc_doubles(memory, n), sdc_doubles(memory, n),
                         implicit ? implicit->zeros : x, sdc_doubles(memory, n)};
}

void sdc_newton_init(sdc_newton *newton, sdc_evaluator *model, sdc_memory *memory) {
    size_t n = model->problem->ny + model->problem->nz;
    *newton = (sdc_newton){.problem = model->problem,
                           .model = model,
                           .implicit = model->implicit,
                           .solver = &sdc_direct_solver,
                           .in_step = true,
                           .stretch = 1,
                           .direction = 1,
                           .current = new_iterate(n, model->implicit, memory),
                           .trial = new_iterate(n, model->implicit, memory),
                           .beyond = new_iterate(n, model->implicit, memory),
                           .weight = sdc_doubles(memory, n),
                           .scratch = sdc_doubles(memory, 2 * n),
                           .g_target = sdc_doubles(memory, model->problem->nz)};
}

void sdc_linearization_init(sdc_linearization *linear, const sdc_newton *newton,
                            sdc_memory *memory) {
    linear->jacobian = sdc_new_jacobian(newton, memory);
    sdc_factors_init(&linear->factors, &newton->shape, memory);
    linear->factors.prefers_speed = newton->tolerances;
    if (newton->tolerances || newton->implicit)
        linear->row_scale = sdc_reserve(memory, newton->shape.n, sizeof(double));
}

sdc_fault sdc_newton_evaluate(const sdc_newton *newton, const sdc_node *node, sdc_iterate *at) {
    size_t ny = newton->problem->ny;
    double a = node->a, *restrict y = at->u;
    for (size_t i = 0; i < ny; i++)
        y[i] = node->r[i] + a * at->x[i];
    if (newton->implicit)
        return sdc_evaluate_at_slope(newton->model, node->t, at->u, at->x, at->values);
    copy(at->u + ny, at->x + ny, newton->problem->nz);
    return sdc_evaluate(newton->model, node->t, at->u, at->values);
}

static sdc_fault accept(const sdc_newton *newton, const sdc_iterate *at, sdc_node *node) {
    size_t ny = newton->problem->ny;
    const double a = node->a, *r = node->r, *x = at->x, *update = at->update;
    double *slope = node->slope, *y = node->y;
#pragma omp simd
    for (size_t i = 0; i < ny; i++) {
        slope[i] = x[i] + update[i];
        y[i] = r[i] + a * slope[i];
    }
    for (size_t i = 0; i < newton->problem->nz; i++)
        node->z[i] = at->x[ny + i] + at->update[ny + i];
    return FAULT_NONE;
}

/* In a very short step, the slope that y implies is all round-off. */
static void imply_slope(const sdc_node *node, const double *last, size_t ny, double *restrict x) {
    const double a = node->a, *r = node->r, *y = node->y;
#pragma omp simd
    for (size_t i = 0; i < ny; i++) {
        double slope = (y[i] - r[i]) / a, old = last[i];
        x[i] = fabs(a * (slope - old)) <= 4 * DBL_EPSILON * fabs(y[i]) ? old : slope;
    }
}

static sdc_fault begin(sdc_newton *newton, const sdc_node *node) {
    size_t ny = newton->problem->ny;
    const double *last = newton->tolerances ? node->last_slope : NULL;
    double *x = newton->current.x;
    if (last && node->a != 0)
        imply_slope(node, last, ny, x);
    else
        for (size_t i = 0; i < ny; i++)
            x[i] = node->a != 0 ? (node->y[i] - node->r[i]) / node->a : last ? last[i] : 0;
    copy(x + ny, node->z, newton->problem->nz);
    return sdc_newton_evaluate(newton, node, &newton->current);
}

/* Finds the update at the current iterate. */
static sdc_fault linearize(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    sdc_fault fault = newton->solver->set_up(newton, linear, node);
    if (fault)
        return fault;
    node->iterations++;
    fault = newton->solver->solve(newton, linear, node, &newton->current);
    sdc_newton_weigh(newton, node->a);
    return fault;
}

/* Moves by `damping` times the update. `next` is the size of the update that would follow. */
static sdc_fault try_step(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                          double damping, double *next) {
    for (size_t i = 0; i < newton->shape.n; i++)
        newton->trial.x[i] = newton->current.x[i] + damping * newton->current.update[i];
    sdc_fault fault = sdc_newton_evaluate(newton, node, &newton->trial);
    if (fault || (fault = newton->solver->solve(newton, linear, node, &newton->trial)))
        return fault;
    *next = sdc_update_size(newton, node->a, newton->trial.update);
    return FAULT_NONE;
}

/* Near a bound f may be as steep as a root. The update then falls far short and gains little, but
 * leads to a better Jacobian. With tolerances, so many halvings are allowed that one succeeds. */
static bool leaves_steep_bound(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                               double size, double *next) {
    return !newton->tolerances && newton->model->bounds &&
           !try_step(newton, linear, node, 1, next) && *next < size;
}

/* Leaves in newton->trial a point that is closer to the solution. What a Krylov solve leaves may
 * need as large an update again, so there a far smaller residual counts too. */
static sdc_fault search(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                        double size, int halvings, double *next) {
    sdc_fault fault = FAULT_NONE;
    double damping = 1, far_smaller = slow_contraction * linear->residual;
    for (int attempt = 0; attempt <= halvings && !sdc_fault_is_final(fault); attempt++) {
        fault = try_step(newton, linear, node, damping, next);
        if (!fault && (*next <= (1 - damping / 4) * size || linear->residual < far_smaller ||
                       sdc_has_reached_round_off(newton, linear, node, size)))
            return FAULT_NONE;
        damping /= 2;
    }
    if (!fault && halvings > 0 && leaves_steep_bound(newton, linear, node, size, next))
        return FAULT_NONE;
    return fault ? fault : FAULT_NEWTON;
}

void sdc_make_current(sdc_newton *newton, sdc_iterate *at) {
    sdc_iterate left = newton->current;
    newton->current = *at;
    *at = left;
}

/* One iteration. `*solution` is set to the iterate whose update ends the solve, if there is one.
 * From the soft side of a stiff kink an update overshoots by the ratio of the slopes, so with
 * tolerances it may be halved until no digit is left. */
static sdc_fault improve(sdc_newton *newton, sdc_linearization *linear, sdc_node *node,
                         const sdc_iterate **solution) {
    int halvings = newton->tolerances ? DBL_MANT_DIG : MAX_HALVINGS;
    bool fresh = !linear->has_jacobian;
    double target = sdc_newton_target(newton), next = HUGE_VAL;
    sdc_fault fault = linearize(newton, linear, node);
    if (fault)
        return fault;
    double size = sdc_update_size(newton, node->a, newton->current.update);
    if (size <= target) {
        *solution = &newton->current;
        return FAULT_NONE;
    }
    fault = search(newton, linear, node, size, fresh ? halvings : 0, &next);
    double rate = next / size;
    linear->has_jacobian = !fault && newton->reuse && rate < slow_contraction;
    if (fault)
        return fresh || sdc_fault_is_final(fault) ? fault : FAULT_NONE;
    if (rate < 0.5 ? rate * next <= target
                   : fresh && sdc_has_reached_round_off(newton, linear, node, size))
        *solution = rate < 1 ? &newton->trial : &newton->current;
    else
        sdc_make_current(newton, &newton->trial);
    return FAULT_NONE;
}

static sdc_fault converge(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    int iterations =
        newton->tolerances && newton->from_guess ? MAX_ITERATIONS_FROM_GUESS : MAX_ITERATIONS;
    sdc_fault fault = FAULT_NONE;
    for (int iteration = 0; !fault && iteration < iterations; iteration++) {
        const sdc_iterate *solution = NULL;
        fault = improve(newton, linear, node, &solution);
        if (!solution)
            continue;
        if (newton->solver->is_confirmed(newton, linear, node, solution))
            return accept(newton, solution, node);
        fault = sdc_escape(newton, linear, node, solution);
    }
    return fault ? fault : FAULT_NEWTON;
}

/* Damping can be caught where the matrix is nearly singular, though full updates would pass over
 * that place. A fixed step cannot be shortened, so it tries those from the same start. */
static sdc_fault converge_undamped(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    sdc_iterate *at = &newton->current;
    sdc_fault fault = begin(newton, node);
    for (int iteration = 0; !fault && iteration < MAX_ITERATIONS; iteration++) {
        linear->has_jacobian = false;
        if ((fault = linearize(newton, linear, node)))
            break;
        linear->has_jacobian = false;
        if (sdc_update_size(newton, node->a, at->update) <= sdc_newton_noise(newton))
            return converge(newton, linear, node);
        for (size_t i = 0; i < newton->shape.n; i++)
            at->x[i] += at->update[i];
        fault = sdc_newton_evaluate(newton, node, at);
    }
    return sdc_fault_is_final(fault) ? fault : FAULT_NEWTON;
}

/* The sweeps carry the iteration on. If they stall, the next one gets a new Jacobian. */
static sdc_fault iterate_once(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    bool fresh = !linear->has_jacobian;
    sdc_fault fault = linearize(newton, linear, node);
    if (fault)
        return fault;
    double size = sdc_update_size(newton, node->a, newton->current.update);
    if (!fresh && size > slow_sweep_contraction * linear->last_update &&
        size > sdc_newton_noise(newton))
        linear->has_jacobian = false;
    linear->last_update = size;
    if (newton->solver->is_confirmed(newton, linear, node, &newton->current))
        return accept(newton, &newton->current, node);
    fault = sdc_escape(newton, linear, node, &newton->current);
    node->inexact = false;
    return fault ? fault : converge(newton, linear, node);
}

static sdc_fault solve(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    if (!newton->reuse)
        linear->has_jacobian = false;
    sdc_fault fault = begin(newton, node);
    if (fault)
        return fault;
    fault = node->inexact ? iterate_once(newton, linear, node) : converge(newton, linear, node);
    return fault == FAULT_NEWTON && !newton->tolerances ? converge_undamped(newton, linear, node)
                                                        : fault;
}

/* Without tolerances, differences take their length from the solution. That may so far be next to
 * nothing, and then they are lost beside an input that sets in. */
static sdc_fault solve_with_longer_differences(sdc_newton *newton, sdc_linearization *linear,
                                               sdc_node *node) {
    newton->least_size = 1;
    linear->has_jacobian = false;
    sdc_fault fault = solve(newton, linear, node);
    newton->least_size = 0;
    return fault;
}

sdc_fault sdc_newton_solve(sdc_newton *newton, sdc_linearization *linear, sdc_node *node) {
    sdc_implicit *implicit = newton->implicit;
    double *const *outside = implicit ? implicit->slope : NULL;
    if (implicit)
        implicit->slope = &newton->current.x;
    sdc_fault fault = solve(newton, linear, node);
    if ((fault == FAULT_SINGULAR || fault == FAULT_NEWTON) && !newton->tolerances &&
        !newton->model->uses_jacobian && newton->peak < 1)
        fault = solve_with_longer_differences(newton, linear, node);
    if (implicit)
        implicit->slope = outside;
    return fault;
}
