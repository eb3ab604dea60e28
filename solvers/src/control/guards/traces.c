/* The sign of a trace, one of y near zero, is not protected by its atol. Where f curves on that
 * scale, the wrong sign may run away, as in y' = -y^2, and differences for the Jacobian are far too
 * long. Once such a trace changes its sign or holds up the sweeps, its atol follows its size. */
#include "control/guard.h"

typedef struct {
    double *curvature; /* of each unknown's slope in all traces; NaN until it has been measured */
    long measured_at;  /* the count of steps when that was done last */
    bool *is_followed, any_is_followed;
    bool has_crawled; /* since the last attempt that was judged */
} traces;

static bool init(void *state, sdc_step *s) {
    traces *all = state;
    all->curvature = sdc_doubles(&s->memory, s->ny);
    all->is_followed = sdc_allocate(&s->memory, s->ny, sizeof(bool));
    return true;
}

static void start_run(void *state, const sdc_step *s, bool continues) {
    traces *all = state;
    all->any_is_followed &= continues;
    all->has_crawled = false;
    all->measured_at = 0;
    for (size_t i = 0; i < s->ny; i++)
        if (!(all->is_followed[i] &= continues))
            all->curvature[i] = NAN;
}

/* Below this size, curvature changes a trace by only a small part of itself in a run. */
static double harmless_size(const traces *all, const sdc_step *s, size_t i) {
    return sdc_harmless / (all->curvature[i] * fabs(s->clock.end - s->clock.origin));
}

static sdc_ruling when_crawling(void *state, const sdc_situation *now) {
    ((traces *)state)->has_crawled = true;
    return sdc_accept();
}

static sdc_ruling before_attempt(void *state, const sdc_situation *now) {
    traces *all = state;
    sdc_step *s = now->probe->tools;
    for (size_t i = 0; all->any_is_followed && i < s->ny; i++)
        if (all->is_followed[i])
            sdc_lower_atol(&s->tolerances, i,
                           larger(fabs(s->state[i]) * sdc_negligible, harmless_size(all, s, i)),
                           s->state[i]);
    return sdc_accept();
}

/* The attempt's end, with each trace at so many atols on the side where it began. */
static double *end_with_traces_at(const sdc_probe *p, size_t atols) {
    const sdc_step *s = p->step;
    double *u = end_in_row(p, atols);
    for (size_t i = 0; i < s->ny; i++)
        if (sdc_is_trace(s, i, u[i]))
            u[i] = (s->state[i] < 0 ? -1 : 1) * (double)atols * s->tolerances.given_atol[i];
    return u;
}

/* An implicit problem's slopes are costly, and straight if its equations are. */
static bool equations_are_straight(const sdc_probe *p) {
    const sdc_step *s = p->step;
    double *values[3];
    for (size_t k = 0; k < 3; k++) {
        double *u = end_with_traces_at(p, k + 1);
        if (!evaluate_at(p, sdc_instant_in_step(s, 1).t, u, values[k] = u + s->n))
            return false;
    }
    for (size_t i = 0; i < s->n; i++)
        if (fabs(values[0][i] - 2 * values[1][i] + values[2][i]) >
            sdc_clear_of_round_off *
                (fabs(values[0][i]) + fabs(values[2][i]) + s->implicit->of_solve.value_terms[i]))
            return false;
    return true;
}

static const double *slope_with_traces_at(const sdc_probe *p, size_t atols) {
    const sdc_step *s = p->step;
    double *u = end_with_traces_at(p, atols);
    return (atols == 1 ? solve_row : solve_next_row)(p, sdc_instant_in_step(s, 1), u) ? u + s->n
                                                                                      : NULL;
}

/* None of the three points is zero itself, where f may jump. */
static void measure_curvature(traces *all, const sdc_probe *p) {
    const sdc_step *s = p->step;
    const double *once =
                     s->implicit && equations_are_straight(p) ? NULL : slope_with_traces_at(p, 1),
                 *twice = once ? slope_with_traces_at(p, 2) : NULL;
    const double *thrice = twice ? slope_with_traces_at(p, 3) : NULL;
    for (size_t i = 0; i < s->ny; i++) {
        double bend = thrice ? fabs(once[i] - 2 * twice[i] + thrice[i]) : 0,
               atol = s->tolerances.given_atol[i];
        if (thrice && bend < sdc_clear_of_round_off * (fabs(once[i]) + fabs(thrice[i])))
            bend = 0;
        if (!all->is_followed[i])
            all->curvature[i] = sdc_is_trace(s, i, sdc_step_end(s)[i]) ? bend / atol / atol : NAN;
    }
    all->measured_at = s->counters.steps;
}

/* The curvature changes with the larger unknowns, so it is measured anew as the run goes on. */
static sdc_ruling judge(void *state, const sdc_situation *now) {
    traces *all = state;
    const sdc_step *s = now->probe->step;
    const double *end = sdc_step_end(s);
    bool has_found_one = false;
    for (size_t i = 0; i < s->ny; i++) {
        bool has_flipped = (end[i] < 0) != (s->state[i] < 0);
        if (!(has_flipped || all->has_crawled) || !sdc_is_trace(s, i, end[i]) ||
            all->is_followed[i])
            continue;
        if (isnan(all->curvature[i]) || s->counters.steps > 2 * all->measured_at)
            measure_curvature(all, now->probe);
        if (smaller(fabs(end[i]), s->tolerances.given_atol[i]) > harmless_size(all, s, i))
            has_found_one = all->any_is_followed = all->is_followed[i] = true;
    }
    all->has_crawled = false;
    if (!has_found_one)
        return sdc_accept();
    sdc_forget_matrices(now->probe->tools);
    return sdc_repeat(FAULT_SIGN, fabs(s->h));
}

const sdc_guard sdc_guard_traces = {"traces",
                                    sizeof(traces),
                                    .init = init,
                                    start_run,
                                    .when_crawling = when_crawling,
                                    .before_attempt = before_attempt,
                                    .judge = judge};
