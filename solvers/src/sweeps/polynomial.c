#include "sweeps/polynomial.h"

#include "base/vector.h"

/* Through the step's start and its nodes: the Lagrange weights of the nodes, and of the start. */
static double weights_at(const sdc_step *step, double x, double *weights) {
    double start_weight = 1;
    for (size_t j = 0; j < step->M; j++) {
        start_weight *= 1 - x / step->c[j];
        weights[j] = x / step->c[j];
        for (size_t i = 0; i < step->M; i++)
            if (i != j)
                weights[j] *= (x - step->c[i]) / (step->c[j] - step->c[i]);
    }
    return start_weight;
}

void sdc_polynomial_from(const sdc_step *step, const double *start, double x, double *u) {
    double weights[SDC_MAX_NODES], start_weight = weights_at(step, x, weights);
    sdc_combine(u, weights, step->M, step->u, step->n, step->n);
    for (size_t i = 0; i < step->n; i++)
        u[i] += start_weight * start[i];
}

/* The values that the polynomial of a scheme other than Radau's passes through, from start to end.
 * The stages of a Runge-Kutta method are too inaccurate to be among them. */
typedef struct {
    size_t count;
    double x[SDC_MAX_NODES + 2];
    const double *u[SDC_MAX_NODES + 2];
} knots;

static knots knots_of(const sdc_step *s) {
    knots k = {1, {0}, {s->state + s->n}};
    for (size_t m = s->starts_at_node; m <= s->end_row; m++) {
        if (m < s->end_row && s->options.butcher_table)
            continue;
        k.x[k.count] = m < s->end_row ? s->c[m] : 1;
        k.u[k.count++] = sdc_node_state(s, m);
    }
    return k;
}

/* The product of x - x_i over all knots but j. */
static double product_without(const knots *k, size_t j, double x) {
    double product = 1;
    for (size_t i = 0; i < k->count; i++)
        product *= i == j ? 1 : x - k->x[i];
    return product;
}

/* Adds to y what vanishes at all knots and gives it `slope` at one end, knot e, without changing
 * its slope at the other. */
static void match_slope(const sdc_step *s, const knots *k, size_t e, const double *slope, double x,
                        double *y) {
    double at = k->x[e], to_other = 1 - fabs(x - at);
    double factor = to_other * (x - at) * product_without(k, e, x);
    double of_slope = factor * s->h / product_without(k, e, at);
    for (size_t i = 0; i < s->ny; i++)
        y[i] += of_slope * slope[i];
    for (size_t j = 0; j < k->count; j++) {
        double weight = j == e ? 0 : factor / ((at - k->x[j]) * product_without(k, j, k->x[j]));
        for (size_t i = 0; i < s->ny; i++)
            y[i] -= weight * (k->u[j][i] - k->u[e][i]);
    }
}

static void interpolate_knots(const sdc_step *s, double x, double *u) {
    knots k = knots_of(s);
    memset(u, 0, s->n * sizeof *u);
    for (size_t j = 0; j < k.count; j++) {
        double weight = product_without(&k, j, x) / product_without(&k, j, k.x[j]);
        for (size_t i = 0; i < s->n; i++)
            u[i] += weight * k.u[j][i];
    }
    if (!sdc_keeps_end_slopes(s))
        return;
    match_slope(s, &k, 0, s->slope_0 + s->ny, x, u);
    match_slope(s, &k, k.count - 1, s->slope_0, x, u);
}

void sdc_polynomial_at(const sdc_step *s, double x, double *u) {
    const double *start = s->state + s->n, *end = sdc_step_end(s);
    if (s->ends_at_node && !sdc_keeps_end_slopes(s))
        sdc_polynomial_from(s, start, x, u);
    else
        interpolate_knots(s, x, u);
    /* An unknown at rest on the zero of a root function must not cross it by round-off. */
    for (size_t i = 0; s->problem.root_count > 0 && i < s->n; i++)
        if (start[i] == end[i] && start[i] == s->u[i])
            u[i] = start[i];
}

/* A stiff g, as of the current through a small resistor, would magnify the polynomial's error in y.
 * So the point is solved like a node, which draws y back to where the slopes say that it is. */
sdc_fault sdc_refine_at(sdc_step *step, double x, sdc_instant when, double *u) {
    double *slope = u + step->n, weights[SDC_MAX_NODES];
    if (!step->adaptive)
        return sdc_solve_constraint(step, when, u, slope);
    double start_weight = weights_at(step, x, weights);
    sdc_combine(slope, weights, step->M, step->slopes, sdc_slope_stride(step), step->ny);
    for (size_t i = 0; i < step->ny; i++)
        slope[i] += start_weight * step->slope_0[step->ny + i];
    return sdc_solve_near(step, when, step->h * step->c[0], u, slope);
}
