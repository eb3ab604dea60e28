/* The first step of a piece. It must suit the slope, and not pass over what an input does. */
#include "control/probe.h"

/* Times are probed this factor apart, so no pulse that spans a decade falls between two. */
static const double probe_ratio = 8;

/* The time in which y changes by its own size, cut to what the order can cover. */
static double step_for_slope(const sdc_solver *s) {
    const double *weight = s->step.tolerances.weight;
    double size = larger(weighted_norm(s->step.state, weight, s->step.ny), 1);
    double speed = weighted_norm(s->step.slope_0, weight, s->step.ny),
           order = (double)(s->control.nodes + 1);
    return order * size / speed *
           rough_power(
               s->control.estimator.rules[s->control.nodes - s->step.least_nodes].y_allowance /
                   size,
               1 / order);
}

/* How (z, slope) change with t alone, for each unit of it. Rows 0 and 1 hold (f, g) and (z, slope)
 * at the start. The constraint is only solved if g has changed. */
static bool find_drift(sdc_solver *s, double elapsed, double *drift) {
    size_t ny = s->step.ny, nz = s->step.problem.nz;
    const double *base = probe_row(s, 0), *solved = probe_row(s, 1) + ny;
    double *values = s->step.work, t = unblended(s, s->step.clock.direction * elapsed).t;
    if (sdc_evaluate(&s->step.problem, &s->step.counters, t, s->step.state, values))
        return false;
    if (memcmp(values + ny, base + ny, nz * sizeof *values) == 0) {
        memset(drift, 0, nz * sizeof *drift);
        for (size_t i = 0; i < ny; i++)
            drift[nz + i] = (values[i] - base[i]) / elapsed;
        return true;
    }
    copy(values, s->step.state, s->step.n);
    if (!solve_row(s, (sdc_instant){.t = t}, values))
        return false;
    for (size_t i = 0; i < s->step.n; i++)
        drift[i] = (values[ny + i] - solved[i]) / elapsed;
    return true;
}

/* What the change of the drift would do to y over `elapsed`, in tolerances. */
static double bend_of(const sdc_solver *s, const double *drift, const double *before,
                      double elapsed) {
    size_t nz = s->step.problem.nz;
    double bend = 0;
    for (size_t i = 0; i < s->step.ny; i++)
        bend = larger(bend, fabs(drift[nz + i] - before[nz + i]) * s->step.tolerances.weight[i]);
    return bend * elapsed * elapsed;
}

/* An input that has been the same at every probe may still be a square wave. */
static bool stays_flat(sdc_solver *s, double longest) {
    static const double places[] = {0.62, 0.38, 0.23, 0.81, 0.07};
    double *drift = probe_row(s, 2);
    for (size_t k = 0; k < sizeof places / sizeof *places; k++)
        if (!find_drift(s, places[k] * longest, drift) || max_norm(drift, s->step.n) > 0)
            return false;
    return true;
}

/* The bend of a smooth input grows as the cube of the time. Where it stops doing so, the input has
 * shown its own time scale, and a longer step could pass over all that it does. Returns the last
 * time that was probed before that, or infinity. */
static double time_scale_of_inputs(sdc_solver *s, double shortest, double longest) {
    const double significant = 0.01, least_growth = 100, most_growth = 1e4;
    double *drift = probe_row(s, 2), *before = probe_row(s, 3), bend_before = 0;
    double elapsed = longest;
    int probes = 0;
    for (; elapsed > probe_ratio * shortest; probes++)
        elapsed /= probe_ratio;
    if (probes < 2 || !find_drift(s, elapsed, before))
        return HUGE_VAL;
    for (int probe = 0; probe < probes; probe++) {
        if (!find_drift(s, probe_ratio * elapsed, drift))
            return elapsed;
        double bend = bend_of(s, drift, before, probe_ratio * elapsed);
        bool levels_off = bend_before > significant && bend < least_growth * bend_before;
        if (levels_off || (probe > 0 && bend > significant && bend > most_growth * bend_before))
            return elapsed;
        elapsed *= probe_ratio;
        bend_before = bend;
        copy(before, drift, s->step.n);
    }
    return bend_before > 0 || stays_flat(s, longest) ? HUGE_VAL : longest / probe_ratio;
}

/* At a run's start the root functions have had no say yet. Later the last step suited them. */
static double step_for_roots(const sdc_solver *s, double h) {
    const double caution = 1e-6;
    return larger(s->control.h > 0 ? s->control.h : caution * h, sdc_least_step_for_roots(s));
}

/* `guess` is the slope's step, and `span` what is left of the piece. */
static double step_for_inputs(sdc_solver *s, double guess, double span) {
    /* How far below the step an input is looked for. At rest there is no time scale to go by. */
    const double depth = 1e-8, depth_at_rest = 1e-18;
    sdc_step *step = &s->step;
    double longest = smaller(guess, span);
    double shortest = (guess < 1e3 * span ? depth : depth_at_rest) * smaller(longest, 1);
    shortest = larger(shortest, larger(1e3 * sdc_resolution(step->clock.now.t), DBL_MIN));
    copy(state_in_row(s, 1) + step->n, step->slope_0, step->ny);
    if (sdc_evaluate(&step->problem, &step->counters, unblended(s, 0).t, step->state,
                     probe_row(s, 0)))
        return longest;
    double h = time_scale_of_inputs(s, shortest, longest) / probe_ratio;
    if (h < longest)
        sdc_estimator_expect_kinks(&s->control.estimator, h);
    return smaller(h, longest);
}

double sdc_first_step(sdc_solver *s) {
    double span = smaller(sdc_time_until(&s->step.clock, s->step.clock.stop), DBL_MAX);
    double guess = step_for_slope(s);
    double h =
        s->step.problem.smooth_inputs ? smaller(guess, span) : step_for_inputs(s, guess, span);
    return s->events.count > 0 ? smaller(h, step_for_roots(s, h)) : h;
}
