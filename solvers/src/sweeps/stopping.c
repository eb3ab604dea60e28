/* When sweeps end. */
#include "base/vector.h"
#include "sweeps/divergence.h"
#include "sweeps/sweeps.h"

#include <float.h>

sdc_progress sdc_progress_at(sdc_step *s, const double *u) {
    if (s->bounds && u != s->state)
        u = sdc_nearest_inside(s->bounds, u);
    return (sdc_progress){.solver = s->solver,
                          .step = s->counters.steps + 1,
                          .sweeps = s->sweeps,
                          .t = s->start.t + s->h,
                          .h = s->h,
                          .y = u,
                          .z = u + s->ny,
                          .measure = s->measure};
}

/* Leaves the change of the step's end since the last sweep in s->work, and returns its maximum
 * norm. The last Gauss node would not do, as the quadrature multiplies its error by the stiffness.
 */
static double find_increment(sdc_step *s) {
    const double *end = sdc_step_end(s);
    if (!s->ends_at_node)
        sdc_integrate_to_end(s);
    double *restrict difference = s->work, *restrict last = s->last_end;
    for (size_t i = 0; i < s->n; i++) {
        difference[i] = end[i] - last[i];
        last[i] = end[i];
    }
    return max_norm(difference, s->n);
}

/* The rows of g, which SDC-E has too, are those of epsilon z' = g with epsilon = 0. */
sdc_fault sdc_measure_residual(sdc_step *s, double *size) {
    double *residual = s->work;
    size_t integrated = s->options.method == SDC_METHOD_E ? s->ny : s->width;
    *size = 0;
    for (size_t m = s->first; m < s->end; m++) {
        const double *integral = sdc_integral(s, m), *y = sdc_node_state(s, m);
        for (size_t i = 0; i < s->n; i++)
            residual[i] =
                (i < integrated ? s->state[i] - y[i] : 0) + (i < s->width ? s->h * integral[i] : 0);
        *size = larger(*size, s->problem.norm
                                  ? s->problem.norm(residual, residual + s->ny, s->problem.user)
                                  : max_norm(residual, s->n));
    }
    return sdc_share_largest(s, size);
}

/* A step's end that is no node is formed here for the callback alone. If its z cannot be found yet,
 * the last node's stands in. */
static sdc_progress progress_after_sweep(sdc_step *s) {
    if (!s->ends_at_node)
        sdc_form_step_end(s);
    return sdc_progress_at(s, sdc_step_end(s));
}

/* FULL goes by the increment too, and must sweep alike whatever measure ends its sweeps. A sweep
 * leaves the residual in s->measure, if that is asked for. */
static double measure_of(sdc_step *s, double increment) {
    if (s->problem.norm && (s->full || !s->options.measure))
        increment = s->problem.norm(s->work, s->work + s->ny, s->problem.user);
    s->increment = larger(DBL_EPSILON, increment);
    if (s->options.measure) {
        sdc_progress progress = progress_after_sweep(s);
        return larger(DBL_EPSILON, s->options.measure(&progress, s->options.user));
    }
    return s->options.stop == SDC_STOP_RESIDUAL ? larger(DBL_EPSILON, s->measure)
                                                : s->increment * s->damping;
}

/* The measure's sign tells of divergence, so that one broadcast carries both. */
static sdc_fault measure_fixed_step(sdc_step *s, sdc_increments *seen) {
    if (s->end == s->M || !sdc_reduces(s)) {
        double increment = find_increment(s);
        sdc_note_increment(seen, increment, s->sweeps, s->options.k_max);
        s->measure = measure_of(s, increment);
        if (s->sweeps == s->options.k_max && s->measure >= s->options.e_tol &&
            sdc_sweeps_diverge(seen, &s->streak, &s->options,
                               larger(max_norm(s->state, s->n), s->newton.peak), s->counters.steps))
            s->measure = -s->measure;
    }
    sdc_fault fault = sdc_reduces(s) ? sdc_share_from_last(s, &s->measure, 1) : FAULT_NONE;
    return !fault && s->measure < 0 ? FAULT_DIVERGING : fault;
}

/* What is left after a sweep is about change * rate / (1 - rate). Stiff components may grow for up
 * to M sweeps before the preconditioner's nilpotency removes them, hence the patience. */
sdc_verdict sdc_judge_sweep(const sdc_step *s, sdc_trend *seen, double change) {
    double previous = seen->previous;
    seen->previous = change;
    seen->sweeps_since_least = change < seen->least ? 0 : seen->sweeps_since_least + 1;
    seen->least = smaller(change, seen->least);
    /* One sweep may leave a motion below atol all wrong, and a root function can still see it. */
    if (s->sweeps == 1 && s->problem.root_count > 0 && s->options.k_max > 1)
        return SWEEPS_GO_ON;
    if (change <= sdc_negligible * s->share)
        return SWEEPS_CONVERGED;
    if (change < previous &&
        change * larger(change, 0.1 * previous) <= s->share * (previous - change))
        return SWEEPS_CONVERGED;
    if (seen->sweeps_since_least > 0 && s->sweeps > (int)s->M && change <= 1)
        return SWEEPS_CONVERGED; /* at round-off, and within the tolerance */
    bool stalled = seen->sweeps_since_least > (s->problem.nonstiff ? 2 : (int)s->M);
    return stalled || !(change < 1e4 * seen->least) ? SWEEPS_HOPELESS : SWEEPS_GO_ON;
}

/* A large matrix also makes as many times more steps, whose leftovers add up, and its round-off may
 * hide a change altogether. */
static double undamped_change(const sdc_step *s) {
    return s->damping * larger(DBL_EPSILON / s->tolerances.smallest_rtol, s->damping * s->measure);
}

static void tell_of_sweep(sdc_step *s) {
    sdc_progress progress = progress_after_sweep(s);
    s->options.on_sweep(&progress, s->options.user);
}

sdc_fault sdc_sweep_until_done(sdc_step *s, sdc_fault (*sweep)(sdc_step *, double *),
                               sdc_verdict (*judge)(const sdc_step *, sdc_trend *, double)) {
    sdc_trend seen = {.least = HUGE_VAL};
    sdc_increments increments = {0};
    if (!s->adaptive)
        copy(s->last_end, s->state, s->n);
    for (s->sweeps = 1;; s->sweeps++) {
        s->counters.sweeps++;
        sdc_fault fault = sweep(s, &s->measure);
        if (fault || (!s->adaptive && (fault = measure_fixed_step(s, &increments))))
            return fault;
        if (s->damping > 1 && s->adaptive)
            s->measure = undamped_change(s);
        if (s->options.on_sweep && s->end == s->M)
            tell_of_sweep(s);
        sdc_verdict result = s->adaptive                     ? judge(s, &seen, s->measure)
                             : s->measure < s->options.e_tol ? SWEEPS_CONVERGED
                                                             : SWEEPS_GO_ON;
        if (result == SWEEPS_CONVERGED || (!s->adaptive && s->sweeps == s->options.k_max))
            return FAULT_NONE;
        if (result == SWEEPS_HOPELESS || s->sweeps == s->options.k_max)
            return FAULT_SWEEPS;
    }
}
