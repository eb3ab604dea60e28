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

/* Through both ends of the step and the nodes between them. */
static void interpolate_with_ends(const sdc_step *s, double x, double *u) {
    double points[SDC_MAX_NODES + 2] = {0};
    size_t count = 1;
    for (size_t m = s->starts_at_node; m <= s->end_row; m++)
        points[count++] = m < s->end_row ? s->c[m] : 1;
    memset(u, 0, s->n * sizeof *u);
    for (size_t j = 0; j < count; j++) {
        const double *values = j > 0 ? sdc_node_state(s, j - !s->starts_at_node) : s->state + s->n;
        double weight = 1;
        for (size_t k = 0; k < count; k++)
            weight *= k == j ? 1 : (x - points[k]) / (points[j] - points[k]);
        for (size_t i = 0; i < s->n; i++)
            u[i] += weight * values[i];
    }
}

/* How far h times the slope at an end is from the chord. Off its slow solution, a stiff unknown has
 * a slope that says nothing of the step, and the chord then stands in. A smooth one stays within
 * the limit even where it turns. */
static double bend_of(const sdc_step *s, size_t i, double slope) {
    const double most_over_span = 8; /* of the unknown's values at the ends and the stages */
    double start = s->state[s->n + i], least = start, most = start;
    for (size_t m = 0; m <= s->end_row; m++) {
        least = smaller(least, sdc_node_state(s, m)[i]);
        most = larger(most, sdc_node_state(s, m)[i]);
    }
    double bend = s->h * slope - (sdc_step_end(s)[i] - start);
    return fabs(bend) <= most_over_span * (most - least) ? bend : 0;
}

/* The stages of a Runge-Kutta method are too inaccurate to pass through, so y is Hermite's cubic.
 */
static void interpolate_ends_alone(const sdc_step *s, double x, double *u) {
    const double *start = s->state + s->n, *end = sdc_step_end(s);
    for (size_t i = 0; i < s->n; i++)
        u[i] = (1 - x) * start[i] + x * end[i];
    for (size_t i = 0; i < s->ny; i++)
        u[i] += x * (1 - x) *
                ((1 - x) * bend_of(s, i, s->slope_0[s->ny + i]) - x * bend_of(s, i, s->slope_0[i]));
}

void sdc_polynomial_at(const sdc_step *s, double x, double *u) {
    const double *start = s->state + s->n, *end = sdc_step_end(s);
    if (s->options.butcher_table)
        interpolate_ends_alone(s, x, u);
    else if (s->options.node_family != SDC_RADAU)
        interpolate_with_ends(s, x, u);
    else
        sdc_polynomial_from(s, start, x, u);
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
