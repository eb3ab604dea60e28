#include "control/first_step.h"

#include "events/roots.h"

/* Times are probed this factor apart, so no pulse that spans a decade falls between two. */
static const double probe_ratio = 8;
/* With Krylov solves a first step that is far too long takes as much work as ten good ones. */
static const double part_for_iterations = 0.2;

/* The time in which y changes by its own size, cut to what the order can cover. */
static double step_for_slope(const sdc_probe *p, size_t nodes, double y_allowance) {
    const double *weight = p->step->tolerances.weight;
    double size = larger(weighted_norm(p->step->state, weight, p->step->ny), 1);
    double speed = weighted_norm(p->step->slope_0, weight, p->step->ny),
           order = (double)(nodes + 1);
    return order * size / speed * rough_power(y_allowance / size, 1 / order);
}

/* How (z, slope) change with t alone, for each unit of it. Rows 0 and 1 hold (f, g) and (z, slope)
 * at the start. The constraint is only solved if g has changed. */
static bool find_drift(const sdc_probe *p, double elapsed, double *drift) {
    size_t ny = p->step->ny, nz = p->step->problem.nz;
    const double *base = probe_row(p, 0), *solved = probe_row(p, 1) + ny;
    double *values = p->step->work, t = unblended(p, p->step->clock.direction * elapsed).t;
    if (sdc_evaluate(&p->tools->model, t, p->step->state, values))
        return false;
    if (memcmp(values + ny, base + ny, nz * sizeof *values) == 0) {
        memset(drift, 0, nz * sizeof *drift);
        for (size_t i = 0; i < ny; i++)
            drift[nz + i] = (values[i] - base[i]) / elapsed;
        return true;
    }
    copy(values, p->step->state, p->step->n);
    if (!solve_next_row(p, (sdc_instant){.t = t}, values))
        return false;
    for (size_t i = 0; i < p->step->n; i++)
        drift[i] = (values[ny + i] - solved[i]) / elapsed;
    return true;
}

/* Turns a change of equation i into one of the slopes, in tolerances. That of a plain constraint in
 * an implicit problem is spread over the time `longest`. */
static double weight_of_equation(const sdc_step *s, size_t i, double longest) {
    if (!s->implicit)
        return s->tolerances.weight[i];
    const sdc_units *units = &s->implicit->of_solve;
    double terms =
        units->slope_terms[i] > 0 ? units->slope_terms[i] : longest * units->value_terms[i];
    return 1 / larger(s->tolerances.smallest_rtol * terms, sdc_tiny);
}

/* What the change of the drift would do to y over `elapsed`, in tolerances. */
static double bend_of(const sdc_probe *p, const double *drift, const double *before, double elapsed,
                      double longest) {
    size_t nz = p->step->problem.nz;
    double bend = 0;
    for (size_t i = 0; i < p->step->ny; i++)
        bend = larger(bend, fabs(drift[nz + i] - before[nz + i]) *
                                weight_of_equation(p->step, i, longest));
    return bend * elapsed * elapsed;
}

/* The bend of a smooth input grows as the cube of the time. Where it stops doing so, the input has
 * shown its own time scale, and a longer step could pass over all that it does. Returns the last
 * time that was probed before that, or infinity. */
static double time_scale_of_inputs(const sdc_probe *p, double shortest, double longest) {
    const double surprise = 5, cubic = probe_ratio * probe_ratio * probe_ratio;
    double *drift = probe_row(p, 2), *before = probe_row(p, 3), bend_before = 0;
    double elapsed = longest;
    int probes = 0;
    for (; elapsed > probe_ratio * shortest; probes++)
        elapsed /= probe_ratio;
    if (probes < 2 || !find_drift(p, elapsed, before))
        return HUGE_VAL;
    for (int probe = 0; probe < probes; probe++) {
        if (!find_drift(p, probe_ratio * elapsed, drift))
            return elapsed;
        double bend = bend_of(p, drift, before, probe_ratio * elapsed, longest);
        bool levels_off = bend_before > sdc_negligible && bend < cubic / surprise * bend_before;
        if (levels_off || (probe > 0 && bend > sdc_negligible &&
                           bend > cubic * surprise * surprise * bend_before))
            return elapsed;
        elapsed *= probe_ratio;
        bend_before = bend;
        copy(before, drift, p->step->n);
    }
    /* An input that has been the same at every probe may still be a square wave. */
    return bend_before > 0 || !sdc_has_inputs(p, p->step->clock.direction * longest)
               ? HUGE_VAL
               : longest / probe_ratio;
}

/* `guess` is the slope's step, and `span` what is left of the piece. An input is looked for down to
 * the root of the round-off of that step. At rest there is no time scale to go by, so it is looked
 * for down to the round-off itself. */
static double step_for_inputs(const sdc_probe *p, sdc_estimator *estimator, double guess,
                              double span) {
    sdc_step *step = p->tools;
    double longest = smaller(guess, span);
    double shortest = (guess < 1e3 * span ? sqrt(DBL_EPSILON) : DBL_EPSILON) * smaller(longest, 1);
    shortest = larger(shortest, larger(1e3 * sdc_resolution(step->clock.now.t), DBL_MIN));
    copy(state_in_row(p, 1) + step->n, step->slope_0, step->ny);
    if (sdc_evaluate(&step->model, unblended(p, 0).t, step->state, probe_row(p, 0)))
        return longest;
    double h = time_scale_of_inputs(p, shortest, longest) / probe_ratio;
    if (h < longest) {
        estimator->kink_spacing = h;
        estimator->steps_of_caution = STEPS_OF_MEMORY;
    }
    return smaller(h, longest);
}

/* At a run's start the root functions have had no say yet. Later the last step suited them. */
double sdc_first_step(const sdc_probe *p, sdc_estimator *estimator, size_t nodes, double last_h) {
    const sdc_step *s = p->step;
    if (s->options.dt > 0)
        return s->options.dt;
    double span = smaller(sdc_time_until(&s->clock, s->clock.stop), DBL_MAX);
    double h = step_for_slope(p, nodes, estimator->rules[nodes - s->least_nodes].y_allowance);
    h = s->problem.smooth_inputs ? smaller(h, span) : step_for_inputs(p, estimator, h, span);
    if (s->newton.krylov && !s->structured)
        h *= part_for_iterations;
    h = larger(h, sdc_least_sound_step(s));
    if (s->problem.root_count == 0)
        return h;
    return smaller(
        h, larger(last_h > 0 ? last_h : sdc_cautious_part * h, sdc_least_step_for_roots(s)));
}
