#include "control/pulses.h"

/* Samples in a whole run. A solution at rest has cost little so far and gives no other hint of what
 * comes, so it gets more. The others are among those. */
enum { SAMPLES_AT_REST = 2000, SAMPLES_IN_MOTION = 100 };
/* In tolerances. With so little error and motion, nothing in the solution limits the step. */
static const double error_at_rest = 1e-4, motion_at_rest = 10;
/* Nor does a drift that the polynomial follows so closely. */
static const double error_of_a_drift = 1e-12;
/* Off any round number, on which an input may jump. */
static const double grid_offset = 0.382;

/* Rows 0 and 1 get the least and the greatest (f, g) at the start and the nodes. */
static bool find_usual_range(const sdc_probe *p) {
    sdc_step *s = p->step;
    double *least = probe_row(p, 0), *most = probe_row(p, 1), *values = probe_row(p, 3);
    copy(most, least, s->n);
    for (size_t m = 0; m < s->M; m++) {
        if (sdc_evaluate(&s->problem, &s->counters, unblended(p, s->h * s->c[m]).t, s->state,
                         values))
            return false;
        for (size_t i = 0; i < s->n; i++) {
            least[i] = smaller(least[i], values[i]);
            most[i] = larger(most[i], values[i]);
        }
    }
    return true;
}

/* Whether a value lies further outside the range than that is wide, and could move y by a tolerance
 * in so long. */
static bool stands_out(const sdc_probe *p, const double *values, double duration) {
    const double round_off = 1e3 * DBL_EPSILON;
    const sdc_step *s = p->step;
    const double *least = probe_row(p, 0), *most = probe_row(p, 1);
    for (size_t i = 0; i < s->n; i++) {
        double excess = larger(least[i] - values[i], values[i] - most[i]);
        if (excess > most[i] - least[i] + round_off * fabs(values[i]) &&
            (i >= s->ny || excess * duration * s->tolerances.weight[i] > 1))
            return true;
    }
    return false;
}

/* (f, g) at the step's start, but later. */
static inline bool sample(const sdc_probe *p, const sdc_problem *problem, double t,
                          double *values) {
    sdc_step *s = p->step;
    const double *y = s->state, *z = y + s->ny;
    s->counters.f_evaluations++;
    s->counters.g_evaluations += problem->nz > 0;
    return problem->f(t, y, z, values, problem->user) == 0 &&
           (problem->nz == 0 || problem->g(t, y, z, values + s->ny, problem->user) == 0);
}

static bool are_equal(const double *a, const double *b, size_t n) {
    size_t i = 0;
    while (i < n && a[i] == b[i])
        i++;
    return i == n;
}

/* Until an input shows itself, a sample costs one evaluation and a comparison. */
static double first_pulse(const sdc_probe *p, double first, double spacing) {
    const sdc_step *s = p->step;
    const sdc_problem *problem = sdc_problem_at(s, s->state, 1);
    double *base = probe_row(p, 0), *values = probe_row(p, 2), h = fabs(s->h);
    bool has_range = false;
    if (first >= h)
        return 1;
    double start = unblended(p, 0).t, end = unblended(p, s->h).t;
    if (!sample(p, problem, start, base))
        return 1;
    double first_part = first / h, gap = spacing / h;
    for (int k = 0; first_part + k * gap < 1; k++) {
        double part = first_part + k * gap;
        if (!sample(p, problem, start + part * (end - start), values))
            return 1;
        if (!has_range && are_equal(values, base, s->n))
            continue;
        if (!has_range && !(has_range = find_usual_range(p)))
            return 1;
        if (stands_out(p, values, spacing))
            return part;
    }
    return 1;
}

static bool is_quiet(const sdc_estimate *estimate) {
    double error = larger(estimate->y, estimate->z);
    return error < error_at_rest &&
           (estimate->y_moved < motion_at_rest || error < error_of_a_drift * estimate->y_moved);
}

double sdc_part_before_pulse(sdc_pulse_watch *watch, const sdc_probe *p,
                             const sdc_estimate *estimate) {
    const sdc_step *s = p->step;
    double span = fabs(s->clock.end - s->clock.start),
           widest_gap = fabs(s->h) * (s->c[s->M / 2] - (s->M > 1 ? s->c[s->M / 2 - 1] : 0));
    if (s->problem.smooth_inputs || (widest_gap * SAMPLES_AT_REST < span && !watch->has_found_one))
        return 1;
    bool is_at_rest = watch->has_found_one || is_quiet(estimate);
    double finest = fabs(s->clock.end / SAMPLES_AT_REST - s->clock.start / SAMPLES_AT_REST);
    double spacing = is_at_rest ? finest : finest * SAMPLES_AT_REST / SAMPLES_IN_MOTION;

    if (widest_gap < spacing && !watch->has_found_one)
        return 1;
    double behind = fabs(s->start.t - s->clock.start) - grid_offset * finest;
    double part = first_pulse(p, spacing * (floor(behind / spacing) + 1) - behind, spacing);
    watch->has_found_one |= part < 1;
    return part;
}
