/* When Newton's method is done. That is judged by its updates, since residuals have a floor. */
#include "base/vector.h"
#include "sweeps/newton.h"

#include <float.h>

/* Relative sizes of an update below which a stall is round-off, with and without tolerances. */
static const double adaptive_noise = 1e-11, fixed_noise = 1e-6;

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

/* Outside a step there is no size to go by but the iterate's own. */
static void weigh_iterate(sdc_newton *newton) {
    const sdc_iterate *at = &newton->current;
    for (size_t i = 0; i < newton->shape.n; i++)
        newton->weight[i] =
            1 / larger(sdc_tolerance(newton->tolerances, i, fabs(at->u[i])), DBL_MIN);
}

/* In a step, the weights of its start hold unless z has fallen far below where it began. */
static void weigh_z_in_step(sdc_newton *newton) {
    const sdc_tolerances *tolerances = newton->tolerances;
    for (size_t i = newton->problem->ny; i < newton->shape.n; i++) {
        double at_most = sdc_tolerance(tolerances, i, MOST_Z_DECAY * fabs(newton->current.u[i]));
        newton->weight[i] =
            tolerances->weight[i] * at_most < 1 ? 1 / at_most : tolerances->weight[i];
    }
}

void sdc_newton_weigh(sdc_newton *newton, double a) {
    if (!newton->tolerances)
        weigh_to_round_off(newton, a);
    else if (!newton->in_step)
        weigh_iterate(newton);
    else
        weigh_z_in_step(newton);
}

static bool stops_at_tolerance(const sdc_newton *newton) {
    return newton->tolerances && newton->in_step;
}

double sdc_update_size(const sdc_newton *newton, double a, const double *update) {
    const double *weight = stops_at_tolerance(newton) ? newton->tolerances->weight : newton->weight;
    size_t ny = newton->problem->ny;
    if (!all_finite(update, newton->shape.n))
        return HUGE_VAL;
    return larger(a != 0 ? fabs(a) * weighted_norm(update, weight, ny) : 0,
                  weighted_norm(update + ny, newton->weight + ny, newton->problem->nz));
}

double sdc_newton_target(const sdc_newton *newton) {
    if (!newton->tolerances)
        return DBL_EPSILON;
    double round_off = newton->tolerances->precision / newton->tolerances->smallest_rtol;
    return newton->in_step && !newton->solves_to_round_off ? larger(sdc_y_share, 4 * round_off)
                                                           : round_off;
}

double sdc_newton_noise(const sdc_newton *newton) {
    if (!newton->tolerances)
        return fixed_noise;
    return larger(sdc_harmless, adaptive_noise / newton->tolerances->smallest_rtol);
}

bool sdc_has_reached_round_off(sdc_newton *newton, const sdc_linearization *linear,
                               const sdc_node *node, double size) {
    return size <= sdc_newton_noise(newton) ||
           (newton->tolerances && newton->solver->holds_to_round_off(newton, linear, node));
}

sdc_fault sdc_go_beyond(sdc_newton *newton, const sdc_node *node, const sdc_iterate *at,
                        double times) {
    for (size_t i = 0; i < newton->shape.n; i++)
        newton->beyond.x[i] = at->x[i] + times * at->update[i];
    return sdc_newton_evaluate(newton, node, &newton->beyond);
}

/* Goes on in the update's direction until a new Jacobian will no longer see the kink. An update
 * that was only inexact has halved the residual, and is taken as it is. */
sdc_fault sdc_escape(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                     const sdc_iterate *at) {
    double times = 1, size = sdc_update_size(newton, node->a, at->update);
    if (newton->tolerances && !(linear->left < linear->residual / 2))
        times =
            larger(sdc_harmless, 4 * sqrt(DBL_EPSILON) / newton->tolerances->smallest_rtol) / size;
    sdc_fault fault = sdc_go_beyond(newton, node, at, larger(1, times));
    sdc_make_current(newton, &newton->beyond);
    linear->has_jacobian = false;
    return fault;
}
