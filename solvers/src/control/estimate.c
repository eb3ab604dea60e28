/* The error of a step.
 *
 * For y it is the defect of the collocation polynomial at the step's start (Hairer and Wanner,
 * Solving Ordinary Differential Equations II, section IV.8). F_0 is the previous step's last slope
 * and never a new evaluation of f, so stiffness does not inflate it and no Jacobian is needed.
 *
 * That is one coefficient of the slopes' polynomial, and for some places of a kink it vanishes. The
 * coefficient below it does not vanish at the same places. So it counts too: as far as it does not
 * continue the last step's, and for a while after a kink has shown itself, all of it.
 *
 * For z it is the highest coefficient of the polynomial through the start and the nodes. That shows
 * a z that moves faster than y, magnifies y's error or changes to another root of g. */
#include "control/estimate.h"

#include "base/coefficients.h"
#include "sweeps/polynomial.h"

/* A smooth solution seldom misses the tolerance by more than this, so a kink is suspected. */
static const double surprising_error = 3;
/* The lower coefficient's weight beside the top one. With more it would set the steps of smooth
 * solutions, and with less a kink could pass at hundreds of tolerances. */
static const double lower_weight = 0.25;
/* A kink can mimic a smooth drift of the coefficients, but not without raising them this much. */
static const double sudden_rise = 30;
/* The errors of so many kinks add up to as much again as one may have. */
static const double kinks_in_a_tolerance = 30;
/* Stiff problems lose the higher order of step ends, so only a bounded margin may be spent. */
static const double largest_allowance = 10;

/* The weights that give the highest Chebyshev coefficient of the polynomial through `x`. */
static void fill_top_coefficient(const double *x, size_t count, double factor, double *weights) {
    for (size_t j = 0; j < count; j++) {
        weights[j] = 2 * factor;
        for (size_t i = 0; i < count; i++)
            if (i != j)
                weights[j] /= 4 * (x[j] - x[i]);
    }
}

static void fill_rule(sdc_error_rule *rule, const sdc_step *step, size_t nodes) {
    const double *c = step->schemes[nodes].c;
    double M = (double)nodes, rtol = step->tolerances.smallest_rtol,
           points[SDC_MAX_NODES + 1] = {0};
    sdc_rule radau;
    copy(points + 1, c, nodes);
    sdc_compute_rule(&radau, SDC_RADAU, (int)nodes);
    sdc_fill_defect_weights(&radau, rule->defect);
    fill_top_coefficient(points, nodes + 1, 1, rule->z_top);
    if (nodes >= 3) /* with fewer the defect has no blind spots */
        fill_top_coefficient(c, nodes, 1 / (2 * M), rule->lower + 1);
    for (size_t m = 0; m < nodes; m++)
        rule->mean_node += c[m] / M;
    /* A divided difference changes with its points by M times the next one, which has c_0 too. */
    rule->drift = M * rule->lower[nodes] / rule->defect[nodes];
    /* Step ends have order 2M, y's estimate has M + 1, and z's has M. */
    double margin = 0.1 * pow(rtol, (M + 1) / (2 * M) - 1);
    rule->y_allowance =
        step->options.control_step_ends ? larger(1, smaller(margin, largest_allowance)) : 1;
    rule->z_allowance = larger(rule->y_allowance, 0.3 * pow(rtol, -1 / (M + 1)));
}

void sdc_estimator_init(sdc_estimator *e, sdc_step *step) {
    size_t count = (size_t)step->options.nodes - step->least_nodes + 1;
    e->rules = sdc_allocate(&step->memory, count, sizeof *e->rules);
    e->defect = sdc_doubles(&step->memory, sdc_ny_in_quads(step));
    e->lower_now = sdc_doubles(&step->memory, 2 * sdc_ny_in_quads(step));
    e->lower_before = sdc_doubles(&step->memory, 2 * sdc_ny_in_quads(step));
    for (size_t k = 0; e->rules && k < count; k++)
        fill_rule(&e->rules[k], step, step->least_nodes + k);
}

static const sdc_error_rule *rule_of(const sdc_estimator *e, const sdc_step *s) {
    return &e->rules[s->M - s->least_nodes];
}

void sdc_estimator_start(sdc_estimator *estimator, double t) {
    estimator->kink_spacing = estimator->pulse_width = HUGE_VAL;
    estimator->kinks = estimator->magnification_age = 0;
    estimator->g_magnifies = false;
    estimator->h_before = 0;
    estimator->last_kink = t;
    estimator->steps_of_caution = 0;
}

static double tolerance_over_step(const sdc_step *s, size_t i) {
    double size = larger(fabs(s->state[i]), fabs(sdc_step_end(s)[i]));
    return larger(sdc_tolerance(&s->tolerances, i, size), DBL_MIN);
}

/* For a smooth solution, this step's lower coefficient is the last one's times `scaling`, plus this
 * one's top coefficient times `drift`. A step that has grown magnifies the last one's noise, so the
 * part `doubt` of what is carried over is not trusted. */
typedef struct {
    double scaling, drift, doubt, weight;
    bool is_top; /* With a node fewer, the top coefficient continues the last lower one. */
} continuation;

static continuation continue_last_step(const sdc_estimator *e, const sdc_step *s) {
    const sdc_error_rule *rule = rule_of(e, s);
    double weak_weight = 1 / (2 * (double)s->M);
    if (e->h_before == 0)
        return (continuation){
            .weight = s->problem.smooth_inputs ? weak_weight : larger(weak_weight, lower_weight)};
    double ratio = fabs(s->h) / e->h_before, scaling = 1;
    double shift = (1 - rule->mean_node) / ratio + rule->mean_node;
    for (size_t m = 1; m < s->M; m++)
        scaling *= ratio;
    if (s->M < e->M_before)
        return (continuation){scaling * ratio, .weight = lower_weight * weak_weight,
                              .is_top = true};
    if (s->M > e->M_before) /* then the last coefficient is only a bound for this one */
        return (continuation){.scaling = scaling, .doubt = 2, .weight = lower_weight};
    return (continuation){scaling, shift * rule->drift, larger(0, smaller(ratio - 1, 1)),
                          .weight = lower_weight / larger(1, shift)};
}

static void estimate_y(sdc_estimator *e, const sdc_step *s, sdc_estimate *found) {
    const sdc_error_rule *rule = rule_of(e, s);
    const double *end = sdc_step_end(s);
    double *defect = e->defect, *lower = e->lower_now, h = fabs(s->h);
    double *size = lower + s->ny, *size_before = e->lower_before + s->ny;
    continuation next = continue_last_step(e, s);
    double per_allowance = 1 / rule->y_allowance;

    /* A kink's error is some M times its coefficients, and those of many kinks add up. */
    double kink_factor = (double)s->M * (1 + e->kinks / kinks_in_a_tolerance);
    sdc_combine(defect, rule->defect + 1, s->M, s->slopes, sdc_slope_stride(s), sdc_ny_in_quads(s));
    sdc_combine(lower, rule->lower + 1, s->M, s->slopes, sdc_slope_stride(s), sdc_ny_in_quads(s));
    for (size_t i = 0; i < s->ny; i++) {
        double weight = 1 / tolerance_over_step(s, i);
        double top = defect[i] + rule->defect[0] * s->slope_0[i];
        double carried = next.is_top ? 0 : next.scaling * e->lower_before[i];
        double mismatch = fabs(lower[i] - carried - next.drift * top) - next.doubt * fabs(carried);
        double smooth = h * weight * larger(fabs(top) * per_allowance, next.weight * mismatch);
        double kinked = h * weight * kink_factor * larger(fabs(top), fabs(lower[i]) * lower_weight);
        size[i] = fabs(lower[i]) + fabs(rule->drift * top);
        bool is_sudden = next.scaling > 0 && (next.is_top ? fabs(top) : size[i]) >
                                                 sudden_rise * next.scaling * size_before[i];
        double error = e->steps_of_caution > 0 ? kinked
                       : is_sudden             ? larger(kinked, smooth)
                                               : smooth;

        found->smooth_y =
            larger(e->steps_of_caution > 0 ? h * weight * fabs(top) : smooth, found->smooth_y);
        found->top = larger(weight * fabs(top), found->top);
        found->lower = larger(weight * fabs(lower[i]), found->lower);
        found->y_moved = larger(fabs(end[i] - s->state[i]) * weight, found->y_moved);
        if (!(error <= found->y)) {
            found->y = isnan(error) ? HUGE_VAL : error;
            found->worst = i;
        }
    }
}

/* How far the attempt's polynomial is off the constraint between two nodes, in tolerances of z. */
static double distance_from_constraint(const sdc_probe *p) {
    const sdc_step *s = p->step;
    double x = s->M > 1 ? (s->c[s->M / 2 - 1] + s->c[s->M / 2]) / 2 : 0.5;
    double *on_polynomial = probe_row(p, 0), *solved = probe_row(p, 1), distance = 0;
    sdc_polynomial_from(s, s->state, x, on_polynomial);
    copy(solved, on_polynomial, s->n);
    if (!solve_row(p, sdc_instant_in_step(s, x), solved))
        return HUGE_VAL;
    for (size_t i = s->ny; i < s->n; i++) {
        double size = larger(fabs(s->state[i]), fabs(solved[i]));
        distance = larger(distance, fabs(solved[i] - on_polynomial[i]) /
                                        sdc_tolerance(&s->tolerances, i, size));
    }
    return distance;
}

/* z's error is usually an order below its top coefficient. But where g is stiff in y, z is as rough
 * as y's slope. That shows as a polynomial that is far off the constraint between the nodes. */
static double z_allowance(sdc_estimator *e, const sdc_probe *p, double top) {
    const sdc_step *s = p->step;
    const sdc_error_rule *rule = rule_of(e, s);
    bool matters = !e->g_magnifies && top > 1 && top <= rule->z_allowance;
    if (matters && e->magnification_age-- <= 0) {
        e->g_magnifies = distance_from_constraint(p) > 3 * top;
        e->magnification_age = STEPS_OF_MEMORY;
    }
    return e->g_magnifies ? 1 : rule->z_allowance;
}

static void estimate_z(sdc_estimator *e, const sdc_probe *p, sdc_estimate *found) {
    const sdc_step *s = p->step;
    const sdc_error_rule *rule = rule_of(e, s);
    const double *end = sdc_step_end(s);
    double *top = probe_row(p, 2), largest = 0;
    size_t worst = s->ny;
    sdc_combine(top + s->ny, rule->z_top + 1, s->M, s->u + s->ny, s->n, s->problem.nz);
    for (size_t i = s->ny; i < s->n; i++) {
        double size = smaller(larger(fabs(s->state[i]), fabs(end[i])), MOST_Z_DECAY * fabs(end[i]));
        double weight = 1 / sdc_tolerance(&s->tolerances, i, size);
        double error = fabs(top[i] + rule->z_top[0] * s->state[i]) * weight;
        found->speed = larger(fabs(end[i] - s->state[i]) * weight / fabs(s->h), found->speed);
        if (error > largest) {
            largest = error;
            worst = i;
        }
    }
    found->z = rough_power(largest / z_allowance(e, p, largest), 1 + 1 / (double)s->M);
    if (found->z > found->y)
        found->worst = worst;
}

sdc_estimate sdc_estimate_error(sdc_estimator *e, const sdc_probe *p) {
    sdc_estimate found = {.y = DBL_MIN}; /* That keeps logarithms finite. */
    estimate_y(e, p->step, &found);
    found.speed = found.y_moved / fabs(p->step->h);
    if (sdc_controls_z(p->step))
        estimate_z(e, p, &found);
    return found;
}

void sdc_estimator_expect_kinks(sdc_estimator *e, const sdc_step *s) {
    e->steps_of_caution = STEPS_OF_MEMORY;
    e->last_kink = s->start.t + s->h;
}

/* A first step is a guess, so its failure is no sign of a kink. */
void sdc_estimator_reject(sdc_estimator *e, const sdc_probe *p, const sdc_estimate *estimate) {
    const sdc_step *s = p->step;
    if (e->h_before == 0 || !(estimate->smooth_y > surprising_error))
        return;
    if (sdc_is_before(&s->clock, e->last_kink, s->start.t)) {
        double spacing = fabs(s->start.t - e->last_kink);
        if (++e->kinks > 1 && sdc_has_inputs(p, s->h))
            e->pulse_width = smaller(spacing, 2 * e->pulse_width);
        e->kink_spacing = spacing;
    }
    sdc_estimator_expect_kinks(e, s);
}

void sdc_estimator_accept(sdc_estimator *e, const sdc_step *s, const sdc_estimate *estimate) {
    double *spare = e->lower_before;
    e->lower_before = e->lower_now;
    e->lower_now = spare;
    e->h_before = fabs(s->h);
    e->M_before = s->M;
    if (e->steps_of_caution > 0 && estimate->y > sdc_negligible &&
        !sdc_is_before(&s->clock, s->start.t, e->last_kink))
        e->steps_of_caution--;
}

/* Between kinks the solution may be a polynomial, and steps could grow past the next two. So they
 * only double beyond the last spacing, and for a while stay short enough to see a pulse like the
 * last one. */
double sdc_longest_safe_step(const sdc_estimator *e, const sdc_step *s) {
    const double pulse_memory = 200; /* in widths */
    double quiet = fabs(s->start.t + s->h - e->last_kink);
    double longest = larger(e->kink_spacing, quiet);
    return quiet < pulse_memory * e->pulse_width ? smaller(longest, 1.5 * e->pulse_width) : longest;
}
