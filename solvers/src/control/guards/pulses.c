/* A step sees f and g at its nodes alone, and a long one could pass over a pulse of an input. So
 * they are also sampled on a grid of times, at the state from which the step starts. */
#include "control/guard.h"

/* The grid has so many points over a run, or over runs that follow each other. A solution at rest
 * gives no other hint of what comes, so it gets more. The coarse grid is a part of the fine one. */
enum { SAMPLES_AT_REST = 2000, SAMPLES_IN_MOTION = 100 };
enum { VALUES_IN_A_BATCH = 256 }; /* So many stay in the fastest cache. */
/* The grid is shifted off any round number, on which an input may jump. */
static const double grid_offset = 0.382;

typedef struct {
    bool has_found_one; /* After that, short steps are sampled too. */
    size_t batch;
    double *samples; /* (f, g) at the step's start, and a batch of later ones */
} watch;

/* Rows 0 and 1 get the least and the greatest (f, g) at the start and the nodes. */
static bool find_usual_range(const sdc_probe *p, const double *at_start) {
    sdc_step *s = p->tools;
    double *least = probe_row(p, 0), *most = probe_row(p, 1), *values = probe_row(p, 3);
    copy(least, at_start, s->n);
    copy(most, at_start, s->n);
    for (size_t m = 0; m < s->M; m++) {
        if (sdc_evaluate(&s->model, unblended(p, s->h * s->c[m]).t, s->state, values))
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
    const sdc_step *s = p->step;
    const double *least = probe_row(p, 0), *most = probe_row(p, 1);
    const double *weight = s->implicit ? s->implicit->weight : s->tolerances.weight;
    for (size_t i = 0; i < s->n; i++) {
        double excess = larger(least[i] - values[i], values[i] - most[i]);
        if (excess > most[i] - least[i] + sdc_clear_of_round_off * fabs(values[i]) &&
            (i >= s->ny || excess * duration * weight[i] > 1))
            return true;
    }
    return false;
}

static bool init(void *state, sdc_step *s) {
    watch *w = state;
    w->batch = s->n < VALUES_IN_A_BATCH ? VALUES_IN_A_BATCH / s->n : 1;
    w->samples = sdc_reserve(&s->memory, (1 + w->batch) * s->n, sizeof(double));
    return !s->problem.smooth_inputs;
}

static void start_run(void *state, const sdc_step *s, bool continues) {
    ((watch *)state)->has_found_one = false;
}

/* The part of the attempt before a pulse that its nodes have missed, or 1. Most problems have no
 * inputs, which one comparison shows for a whole batch of samples. */
static double first_pulse(const watch *w, const sdc_probe *p, double first, double spacing) {
    sdc_step *s = p->tools;
    double h = fabs(s->h), *base = w->samples, *rows = base + s->n;
    if (!(first < h)) /* NaN where the run is too short for a grid */
        return 1;
    double start = unblended(p, 0).t, scale = (unblended(p, s->h).t - start) / h;
    size_t left = (size_t)ceil((h - first) / spacing);
    bool has_range = false;
    if (sdc_evaluate_at_times(&s->model, start, 0, 1, s->state, base) == 0)
        return 1;
    while (left > 0) {
        size_t wanted = left < w->batch ? left : w->batch;
        size_t count = sdc_evaluate_at_times(&s->model, start + first * scale, spacing * scale,
                                             wanted, s->state, rows);
        bool is_steady = memcmp(rows, base, count * s->n * sizeof *rows) == 0;
        if (!is_steady && !has_range && !(has_range = find_usual_range(p, base)))
            return 1;
        for (size_t k = 0; !is_steady && k < count; k++)
            if (stands_out(p, rows + k * s->n, spacing))
                return (first + (double)k * spacing) / h;
        left = count < wanted ? 0 : left - count;
        first += (double)count * spacing;
    }
    return 1;
}

/* Whether nothing in the solution limits the step: it has next to no error, and y either hardly
 * moves or drifts along a line that the polynomial follows to round-off. */
static bool is_quiet(const sdc_estimate *estimate, double rtol) {
    /* y hardly moves if that is by fewer tolerances than the first, and by less of its size than
     * the second. */
    const double tolerances_at_rest = 10, part_at_rest = 1e-3;
    double error = larger(estimate->y, estimate->z), moved = estimate->y_moved;
    return error < sdc_negligible * sdc_negligible &&
           ((moved < tolerances_at_rest && moved * rtol < part_at_rest) ||
            error < sdc_clear_of_round_off * moved);
}

/* The attempt that is asked for ends inside the pulse. */
static sdc_ruling judge(void *state, const sdc_situation *now) {
    watch *w = state;
    const sdc_step *s = now->probe->step;
    double finest = fabs(s->clock.end / SAMPLES_AT_REST - s->clock.origin / SAMPLES_AT_REST);
    double spacing = w->has_found_one || is_quiet(now->estimate, s->tolerances.smallest_rtol)
                         ? finest
                         : finest * SAMPLES_AT_REST / SAMPLES_IN_MOTION;
    double widest_gap = fabs(s->h) * (s->c[s->M / 2] - (s->M > 1 ? s->c[s->M / 2 - 1] : 0));
    if (widest_gap < spacing && !w->has_found_one)
        return sdc_accept();
    double behind = fabs(s->start.t - s->clock.origin) - grid_offset * finest;
    double part =
        first_pulse(w, now->probe, spacing * (floor(behind / spacing) + 1) - behind, spacing);
    if (part >= 1)
        return sdc_accept();
    w->has_found_one = true;
    return sdc_repeat(FAULT_PULSE, fabs(s->h) * smaller(part, sdc_safety));
}

const sdc_guard sdc_guard_pulses = {"pulses", sizeof(watch), .init = init, start_run,
                                    .judge = judge};
