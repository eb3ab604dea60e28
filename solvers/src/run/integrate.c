/* A run: its start, its accepted steps and its end. */
#include "base/vector.h"
#include "run/pieces.h"
#include "sweeps/projection.h"

static sdc_status check_interval(sdc_solver *s, double t_start, double t_end, sdc_error *error) {
    if (!isfinite(t_start) || !isfinite(t_end))
        return sdc_fail(error, SDC_INVALID, "cannot integrate from t = %g to %g", t_start, t_end);
    return s->step.adaptive ? SDC_OK : sdc_lay_out_fixed_steps(&s->grid, &s->step, error);
}

/* The check of the index may find that differences need longer steps. The start is then made again
 * from the caller's guess, so that it is the same as in the solver's later runs. */
static sdc_fault inspect_start(sdc_solver *s, const double *z) {
    sdc_step *step = &s->step;
    if (!all_finite(step->state, step->n))
        return FAULT_BAD_START;
    sdc_fault fault = step->adaptive   ? sdc_control_start_piece(&s->control)
                      : step->implicit ? sdc_make_state_consistent(step)
                                       : FAULT_NONE;
    if (!step->implicit &&
        ((!fault && !s->index_checked) || fault == FAULT_NEWTON || fault == FAULT_NOT_INDEX_1)) {
        /* With fixed steps a failing f is left to the first step, which names the node. */
        sdc_fault index = sdc_verify_index(step, sdc_instant_now(step).t, step->state);
        if (sdc_fault_is_final(index))
            return index;
        if (step->adaptive && step->newton.stretch > larger(s->first_stretch, 1)) {
            copy(step->state + step->ny, z, step->problem.nz);
            sdc_move_inside(step, sdc_instant_now(step), step->state);
            s->control.size.h = 0;
            fault = sdc_control_start_piece(&s->control);
        }
        s->first_stretch = step->newton.stretch;
    }
    return !fault && s->events.count > 0 ? sdc_events_take_sides(&s->events) : fault;
}

static void reset_run(sdc_solver *s, double t_start, double t_end, const double *y,
                      const double *z) {
    bool continues = s->step.counters.steps > 0 && t_start == s->step.clock.now.t &&
                     memcmp(y, s->step.state, s->step.ny * sizeof *y) == 0;
    sdc_events_start_run(&s->events, t_start, s->step_was_cut && t_start == s->step.clock.now.t);
    s->started = s->nodes_valid = s->step_was_cut = s->step_is_open = false;
    copy(s->step.state, y, s->step.ny);
    copy(s->step.state + s->step.ny, z, s->step.problem.nz);
    sdc_clock_start(&s->step.clock, t_start, t_end);
    sdc_step_start_run(&s->step);
    s->step.newton.stretch = larger(s->first_stretch, 1);
    sdc_forget_last_piece(s);
    if (!s->step.adaptive)
        return;
    s->index_checked &= continues; /* A repeated run must do the same counted work. */
    sdc_control_start_run(&s->control, continues);
}

sdc_status sdc_solver_start(sdc_solver *s, double t_start, double t_end, const double *y, double *z,
                            sdc_error *error) {
    if (!s || !y || (!z && s->step.problem.nz > 0))
        return sdc_fail(error, SDC_INVALID, "the solver, y or z is NULL");
    reset_run(s, t_start, t_end, y, z);
    if (check_interval(s, t_start, t_end, error) != SDC_OK ||
        sdc_check_start_in_bounds(&s->step, "at the start", error) != SDC_OK)
        return SDC_INVALID;
    if (s->step.problem.at_start)
        s->step.problem.at_start(t_start, s->step.state, s->step.state + s->step.ny,
                                 s->step.problem.user);
    /* Later runs with fixed steps save this exchange: their first sweep reports a bad start. */
    if (s->step.clock.guarded || s->step.implicit || !s->index_checked ||
        !s->step.options.exchange) {
        sdc_fault fault = sdc_agree(&s->step, inspect_start(s, z));
        if (fault)
            return sdc_blame_model(&s->step,
                                   sdc_start_failed(&s->step, "at the start", fault, error), error);
    }
    copy(z, s->step.state + s->step.ny, s->step.problem.nz);
    s->started = s->index_checked = true;
    return SDC_OK;
}

static void commit_step(sdc_solver *s, sdc_time end) {
    bool can_extrapolate = s->step.adaptive ? !sdc_z_has_jumped(&s->control)
                                            : fabs(s->step.h) > s->step.options.dt / 2;
    sdc_step_accept(&s->step, end, can_extrapolate && end.t != s->step.clock.end);
    s->nodes_valid = s->step_is_open = true;
    s->step_was_cut = false;
    sdc_events_begin_step(&s->events, sdc_z_has_jumped(&s->control));
}

static sdc_status take_step(sdc_solver *s, sdc_error *error) {
    sdc_status status = sdc_prepare_step(s, error);
    if (status != SDC_OK)
        return sdc_blame_model(&s->step, status, error);
    sdc_time end;
    s->nodes_valid = false;
    status = s->step.adaptive ? sdc_adaptive_step(&s->control, &end, error)
                              : sdc_fixed_step(&s->grid, &s->step, &end, error);
    if (status != SDC_OK)
        return sdc_blame_model(&s->step, status, error);
    commit_step(s, end);
    return SDC_OK;
}

static sdc_status tell_of_step(sdc_solver *s, sdc_error *error) {
    sdc_progress progress = sdc_progress_at(&s->step, s->step.state);
    progress.step = s->step.counters.steps;
    progress.t = s->step.clock.now.t;
    if (s->step_was_cut)
        progress.h = progress.t - s->step.start.t;
    bool stop = s->step.options.on_step(&progress, s->step.options.user) != 0;
    sdc_fault fault = sdc_agree(&s->step, stop ? FAULT_STOPPED : FAULT_NONE);
    if (!fault)
        return SDC_OK;
    return sdc_fail(error, sdc_fault_status(fault), "at t = %.15g: %s", progress.t,
                    sdc_fault_text(fault));
}

/* A step stays open while it has an event later than t, which may yet cut it short. */
static sdc_status settle_step(sdc_solver *s, double t, sdc_error *error) {
    if (!s->step_is_open)
        return SDC_OK;
    sdc_status status = s->events.count > 0 ? sdc_handle_events(s, t, error) : SDC_OK;
    s->step_is_open = s->events.pending;
    if (s->step_is_open || !s->started)
        return status;
    if (status == SDC_OK && s->step.adaptive && s->step.clock.now.t == s->step.clock.end)
        status = sdc_inspect_end(&s->step, error);
    if (s->events.count > 0 && !s->step_was_cut)
        s->control.size.h = smaller(s->control.size.h, sdc_longest_step_for_roots(&s->events));
    sdc_status told = s->step.options.on_step ? tell_of_step(s, status ? NULL : error) : SDC_OK;
    return status ? status : told;
}

/* Steps that are shorter than t can show count as one. */
sdc_status sdc_solver_step(sdc_solver *s, sdc_error *error) {
    double end = s->step.clock.end;
    if (!s->started || (s->step.clock.now.t == end && !s->step_is_open))
        return sdc_fail(error, SDC_INVALID, "no run is under way; call sdc_solver_start");
    if (s->step_is_open) {
        sdc_status status = settle_step(s, end, error);
        if (status != SDC_OK || s->step.clock.now.t == end)
            return status;
    }
    sdc_status status;
    do {
        if ((status = take_step(s, error)) == SDC_OK)
            status = settle_step(s, end, error);
    } while (status == SDC_OK && s->step.clock.now.offset != 0 && !s->step_was_cut);
    return status;
}

static sdc_status step_until(sdc_solver *s, double t, sdc_error *error) {
    sdc_status status = settle_step(s, t, error);
    while (status == SDC_OK && sdc_is_before(&s->step.clock, s->step.clock.now.t, t))
        if ((status = take_step(s, error)) == SDC_OK)
            status = settle_step(s, t, error);
    return status;
}

sdc_status sdc_solver_advance(sdc_solver *s, double t, double *y, double *z, sdc_error *error) {
    double beyond = s->step.clock.direction * (t - s->step.clock.end);
    if (!s->started || !(beyond <= 4 * sdc_resolution(s->step.clock.end))) /* 3 * 0.1 is past 0.3 */
        return sdc_fail(error, SDC_INVALID, "t = %.15g lies beyond the run that was started", t);
    t = beyond > 0 ? s->step.clock.end : t;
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
