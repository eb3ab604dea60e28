/* A run: its start, its accepted steps and its end. */
#include "solver.h"
#include "vector.h"

#include <float.h>

/* A remainder of round-off length joins the step before it. */
static double count_fixed_steps(double t_start, double t_end, double dt) {
    double slack = larger(1e-10, 8 * DBL_EPSILON * (fabs(t_start) + fabs(t_end)) / dt);
    return t_end > t_start ? larger(1, ceil((t_end - t_start) / dt - slack)) : 0;
}

static sdc_status check_interval(sdc_solver *s, double t_start, double t_end, sdc_error *error) {
    if (!isfinite(t_start) || !isfinite(t_end) || t_end < t_start)
        return sdc_fail(error, SDC_INVALID, "cannot integrate forwards from t = %g to %g", t_start,
                        t_end);
    if (s->adaptive)
        return SDC_OK;
    double steps = count_fixed_steps(t_start, t_end, s->options.dt);
    if (!(steps <= (double)s->options.max_steps))
        return sdc_fail(error, SDC_INVALID, "dt = %g needs %g steps, above the limit of %ld",
                        s->options.dt, steps, s->options.max_steps);
    if (s->options.dt < 16 * DBL_EPSILON * larger(fabs(t_start), fabs(t_end)))
        return sdc_fail(error, SDC_INVALID, "dt = %g is lost in the round-off of t", s->options.dt);
    s->fixed_steps = (long)steps;
    return SDC_OK;
}

static sdc_fault inspect_start(sdc_solver *s) {
    if (!all_finite(s->state, s->n))
        return FAULT_BAD_START;
    sdc_fault fault = s->adaptive ? sdc_control_start(s) : FAULT_NONE;
    if ((!fault && !s->index_checked) || fault == FAULT_NEWTON) {
        /* With fixed steps a failing f is left to the first step, which names the node. */
        sdc_fault index = sdc_verify_index(s, s->t, s->state);
        if (sdc_fault_is_final(index))
            return index;
    }
    return fault;
}

sdc_status sdc_solver_start(sdc_solver *s, double t_start, double t_end, const double *y, double *z,
                            sdc_error *error) {
    if (!s || !y || (!z && s->problem.nz > 0))
        return sdc_fail(error, SDC_INVALID, "the solver, y or z is NULL");
    s->started = s->nodes_valid = false;
    s->t = s->t_start = t_start;
    s->t_end = t_end;
    s->counters = (sdc_counters){0};
    s->history.h = 0;
    copy(s->state, y, s->ny);
    copy(s->state + s->ny, z, s->problem.nz);
    sdc_forget_jacobians(s);
    s->newton.peak = max_norm(s->state, s->n);
    if (check_interval(s, t_start, t_end, error) != SDC_OK)
        return SDC_INVALID;
    /* Later runs with fixed steps save this exchange: their first sweep reports a bad start. */
    if (s->adaptive || !s->index_checked || !s->options.exchange) {
        sdc_fault fault = sdc_agree(s->options.exchange, s->M, inspect_start(s));
        if (fault)
            return sdc_fail(error, sdc_fault_status(fault), "at the start, t = %.15g: %s", t_start,
                            sdc_fault_text(fault));
    }
    copy(z, s->state + s->ny, s->problem.nz);
    s->started = s->index_checked = true;
    return SDC_OK;
}

static sdc_status fixed_step(sdc_solver *s, double *t_next, sdc_error *error) {
    long step = s->counters.steps + 1;
    bool last = step == s->fixed_steps;
    *t_next = last ? s->t_end : s->t_start + (double)step * s->options.dt;
    sdc_fault fault = sdc_attempt_step(s, last ? s->t_end - s->t : s->options.dt);
    if (!fault && s->options.start == SDC_START_EXTRAPOLATE)
        fault = sdc_share_nodes(s);
    return fault ? sdc_step_failed(s, fault, error) : SDC_OK;
}

static sdc_status tell_of_step(sdc_solver *s, sdc_error *error) {
    sdc_progress progress = sdc_progress_at(s, s->state);
    progress.step = s->counters.steps;
    progress.t = s->t;
    bool stop = s->options.on_step(&progress, s->options.user) != 0;
    sdc_fault fault = sdc_agree(s->options.exchange, s->M, stop ? FAULT_STOPPED : FAULT_NONE);
    if (!fault)
        return SDC_OK;
    return sdc_fail(error, sdc_fault_status(fault), "at t = %.15g: %s", s->t,
                    sdc_fault_text(fault));
}

sdc_status sdc_solver_step(sdc_solver *s, sdc_error *error) {
    if (!s->started || s->t >= s->t_end)
        return sdc_fail(error, SDC_INVALID, "no run is under way; call sdc_solver_start");
    double t_next;
    sdc_status status =
        s->adaptive ? sdc_adaptive_step(s, &t_next, error) : fixed_step(s, &t_next, error);
    if (status != SDC_OK)
        return status;
    if (s->options.start == SDC_START_EXTRAPOLATE && t_next < s->t_end)
        sdc_history_record(s);
    copy(s->state + s->n, s->state, s->n);
    copy(s->state, sdc_node_state(s, s->M - 1), s->n);
    if (!s->structured)
        s->newton.peak = larger(s->newton.peak, max_norm(s->state, s->n));
    s->t = t_next;
    s->nodes_valid = true;
    s->counters.steps++;
    s->counters.steps_at_k_max += s->sweeps == s->options.k_max;
    return s->options.on_step ? tell_of_step(s, error) : SDC_OK;
}

static sdc_status step_until(sdc_solver *s, double t, sdc_error *error) {
    sdc_status status = SDC_OK;
    while (status == SDC_OK && s->t < t)
        status = sdc_solver_step(s, error);
    return status;
}

sdc_status sdc_solver_advance(sdc_solver *s, double t, double *y, double *z, sdc_error *error) {
    if (t > s->t_end && t - s->t_end <= 4 * DBL_EPSILON * fabs(t)) /* as 3 * 0.1 is past 0.3 */
        t = s->t_end;
    if (!s->started || !(t <= s->t_end))
        return sdc_fail(error, SDC_INVALID, "t = %.15g lies beyond the run that was started", t);
    sdc_status status = step_until(s, t, error);
    if (status == SDC_OK)
        return sdc_solver_interpolate(s, t, y, z, error);
    sdc_solver_state(s, y, z);
    return status;
}

sdc_status sdc_solver_integrate(sdc_solver *s, double t_start, double t_end, double *y, double *z,
                                sdc_error *error) {
    sdc_status status = sdc_solver_start(s, t_start, t_end, y, z, error);
    if (status != SDC_OK)
        return status;
    status = step_until(s, t_end, error);
    sdc_solver_state(s, y, z);
    return status;
}
