#include "run/pieces.h"

#include "base/vector.h"
#include "sweeps/polynomial.h"
#include "sweeps/projection.h"
#include "sweeps/resting.h"

sdc_status sdc_check_start_in_bounds(sdc_step *s, const char *where, sdc_error *error) {
    if (!s->bounds)
        return SDC_OK;
    size_t i = sdc_first_outside(s->bounds, s->state);
    if (i < s->ny)
        return sdc_fail(error, SDC_INVALID,
                        "%s, t = %.15g: y[%zu] is %.17g, outside its bounds, %g to %g", where,
                        s->clock.now.t, i, s->state[i], s->bounds->lower[i], s->bounds->upper[i]);
    sdc_move_inside(s, sdc_instant_now(s), s->state);
    return SDC_OK;
}

void sdc_forget_last_piece(sdc_solver *s) {
    sdc_clock_begin_piece(&s->step.clock);
    sdc_step_forget(&s->step);
}

static sdc_fault begin_piece(sdc_solver *s) {
    sdc_forget_last_piece(s);
    if (s->step.adaptive)
        return sdc_control_start_piece(&s->control);
    if (s->step.implicit)
        return sdc_make_state_consistent(&s->step);
    sdc_fault fault =
        sdc_solve_constraint(&s->step, sdc_instant_now(&s->step), s->step.state, s->step.work);
    sdc_move_inside(&s->step, sdc_instant_now(&s->step), s->step.state);
    return fault;
}

static sdc_fault take_up_bounds(sdc_solver *s) {
    bool has_landed = false;
    sdc_fault fault = sdc_choose_resting(&s->step, &has_landed);
    return !fault && has_landed ? begin_piece(s) : fault;
}

/* A piece begins with its first step, so that until then output belongs to the one before. */
sdc_status sdc_prepare_step(sdc_solver *s, sdc_error *error) {
    const char *where = "after the breakpoint";
    sdc_fault fault = s->step.clock.now.t == s->step.clock.stop
                          ? sdc_agree(&s->step, begin_piece(s))
                          : FAULT_NONE;
    if (!fault && s->step.bounds) {
        where = "on a bound";
        fault = sdc_agree(&s->step, take_up_bounds(s));
    }
    s->started = !fault;
    return fault ? sdc_start_failed(&s->step, where, fault, error) : SDC_OK;
}

static sdc_status restart(sdc_solver *s, sdc_time at, sdc_error *error) {
    size_t piling = sdc_note_restart(&s->events, at);
    s->step.clock.now = at.t == s->step.clock.stop ? (sdc_time){.t = at.t} : at;
    s->step_was_cut = true;
    copy(s->step.state, s->events.at_event, s->step.n);
    /* All that the roots are known to be smooth over. */
    s->control.size.h = s->events.x * fabs(s->step.h);
    s->events.x = 1;
    s->started = false;
    if (piling < s->events.count)
        return sdc_fail(error, SDC_CHATTERING,
                        "the events of root %zu pile up at t = %.15g, and can no longer be told "
                        "apart; let at_event stop the run before that, or change to the motion "
                        "that follows, such as rest",
                        piling, at.t);
    if (sdc_check_start_in_bounds(&s->step, "after the event", error) != SDC_OK)
        return SDC_INVALID;
    sdc_fault fault = all_finite(s->step.state, s->step.n) ? begin_piece(s) : FAULT_BAD_START;
    if (!fault)
        fault = sdc_events_take_sides(&s->events);
    if ((fault = sdc_agree(&s->step, fault)))
        return sdc_blame_model(&s->step,
                               sdc_start_failed(&s->step, "after the event", fault, error), error);
    s->started = true;
    return SDC_OK;
}

static sdc_status handle_pending(sdc_solver *s, sdc_time at, sdc_error *error) {
    sdc_move_inside(&s->step, sdc_instant_in_step(&s->step, s->events.x), s->events.u);
    sdc_wishes asked = sdc_tell_of_events(&s->events, at);
    sdc_fault wish = asked.fatal ? FAULT_FATAL : asked.stop ? FAULT_STOPPED : FAULT_NONE;
    wish = sdc_agree(&s->step, wish);
    sdc_status status = wish || asked.restart ? restart(s, at, error) : SDC_OK;
    if (status != SDC_OK || !wish)
        return status;
    return sdc_fail(error, sdc_fault_status(wish), "at the event at t = %.15g: %s", at.t,
                    sdc_fault_text(wish));
}

static void go_back_to_start_of_step(sdc_solver *s) {
    s->step.clock.now = s->step.start;
    copy(s->step.state, s->step.state + s->step.n, s->step.n);
    s->started = s->nodes_valid = false;
}

/* Whatever lies beyond the part that was searched may have missed an event. */
static sdc_status search_failed(sdc_solver *s, sdc_fault fault, sdc_error *error) {
    go_back_to_start_of_step(s);
    return sdc_fail(error, sdc_fault_status(fault), "looking for events after t = %.15g: %s",
                    s->step.clock.now.t, sdc_fault_text(fault));
}

/* Only the problem can say whether that is meant, as when a battery is charged and then drained. */
static sdc_status judge_turn(sdc_solver *s, sdc_error *error) {
    size_t i = s->events.turned_back - 1;
    const sdc_root *root = &s->events.root[i];
    s->events.turned_back = 0;
    if (root->wanted != SDC_RELAY) {
        if (!*s->step.warning.message)
            sdc_fail(&s->step.warning, SDC_CHATTERING,
                     "root %zu turned back at its zero at t = %.15g, and that gave no event. If "
                     "its sign chooses the equations, the "
                     "solution should slide and is wrong from there: give it the direction "
                     "SDC_RELAY. Otherwise give it 1 or -1",
                     i, root->restarted_at.t);
        return SDC_OK;
    }
    go_back_to_start_of_step(s);
    return sdc_fail(error, SDC_CHATTERING,
                    "chattering at t = %.15g: the relay of root %zu drives the solution back to "
                    "its zero from both sides; give it "
                    "hysteresis, or give the sliding motion equations of its own",
                    root->restarted_at.t, i);
}

sdc_status sdc_handle_events(sdc_solver *s, double t, sdc_error *error) {
    sdc_events *e = &s->events;
    sdc_status status = SDC_OK;
    while (status == SDC_OK && (e->pending || e->x < 1)) {
        sdc_fault fault = e->pending ? FAULT_NONE : sdc_agree(&s->step, sdc_find_event(e));
        if (fault)
            return search_failed(s, fault, error);
        if (e->turned_back > 0 && (status = judge_turn(s, error)) != SDC_OK)
            break;
        sdc_time at = sdc_time_in_step(&s->step, e->x);
        if (!e->pending || sdc_is_before(&s->step.clock, t, at.t))
            break;
        status = handle_pending(s, at, error);
    }
    return status;
}
