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

/* The samples that fall into an attempt. */
typedef struct {
    double first, gap; /* as parts of it */
    int count;
    double start, length; /* in t */
} sample_times;

static double part_of(const sample_times *times, int k) {
    return times->first + k * times->gap;
}

static double time_of(const sample_times *times, int k) {
    return times->start + part_of(times, k) * times->length;
}

/* Callbacks have just stored the values one by one, so vectors could not be loaded from them. */
static bool differ(const double *a, const double *b, size_t n) {
    size_t i = 0;
    while (i < n && sdc_bits_of(a[i]) == sdc_bits_of(b[i]))
        i++;
    return i < n;
}

/* The first sample that is not as row 0, or their count. Most problems have no inputs, and pay for
 * this loop alone. */
static int first_change(const sdc_probe *p, sample_times times) {
    sdc_step *s = p->step;
    const sdc_problem *problem = sdc_problem_at(s, s->state);
    sdc_function f = problem->f, g = problem->nz > 0 ? problem->g : NULL;
    void *user = problem->user;
    const double *y = s->state, *z = y + s->ny;
    double *base = probe_row(p, 0), *values = probe_row(p, 2);
    size_t ny = s->ny, n = s->n;
    int k = 0;
    for (; k < times.count; k++) {
        double t = time_of(&times, k);
        if (f(t, y, z, values, user) != 0 || (g && g(t, y, z, values + ny, user) != 0) ||
            differ(values, base, n))
            break;
    }
    int calls = k + (k < times.count);
    s->counters.f_evaluations += calls;
    s->counters.g_evaluations += g ? calls : 0;
    return k;
}

static double first_pulse(const sdc_probe *p, double first, double spacing) {
    sdc_step *s = p->step;
    double h = fabs(s->h), *values = probe_row(p, 2);
    if (first >= h)
        return 1;
    double start = unblended(p, 0).t;
    sample_times times = {first / h, spacing / h, (int)ceil((h - first) / spacing), start,
                          unblended(p, s->h).t - start};
    if (sdc_evaluate(&s->problem, &s->counters, start, s->state, probe_row(p, 0)))
        return 1;
    int k = first_change(p, times);
    if (k == times.count || !find_usual_range(p))
        return 1;
    for (; k < times.count; k++) {
        if (sdc_evaluate(&s->problem, &s->counters, time_of(&times, k), s->state, values))
            return 1;
        if (stands_out(p, values, spacing))
            return part_of(&times, k);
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
