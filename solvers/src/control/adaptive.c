/* Chooses step sizes, by Gustafsson's predictive controller (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, section IV.8). */
#include "base/vector.h"
#include "run/solver.h"

/* How far one estimate is trusted. More growth could also pass over a feature of the solution. */
static const double most_growth = 5, most_shrinking = 0.2, most_shrinking_on_rejection = 0.1;
/* Less growth than this does not pay for new factorizations. */
static const double least_growth = 1.2;
/* After sweeps or node solves have failed, where there is no estimate to go by. */
static const double shrinking_on_failure = 0.4;
/* An error far below the tolerance says little about how the error is changing. */
static const double least_remembered_shrink = 0.5;
/* A step this much shorter than the recent ones is an instant, and z may jump in it. */
static const double instant_fraction = 1e-5, recent_h_decay = 0.9;
/* Round-off in z looks like an error that shorter steps do not cure. Each time that it
 * is not found, steps must shrink further before it is looked for again. */
static const double first_suspicion = 0.1, last_suspicion = 1e-4;
enum { ROUND_OFF_LIFETIME = 16 }; /* steps, as it changes with the solution */
enum { FAILURES_BEFORE_HASTE = 2, MAX_FAILURES_IN_A_ROW = 60 };
/* t's round-off is blended away once it is this part of a tolerance, and only where t is so far
 * from 0 that callbacks cannot have as much round-off of their own. */
static const double visible_time_error = 0.1, far_from_origin = 1e3;

void sdc_control_init(sdc_solver *s) {
    s->control.probes =
        sdc_reserve(&s->step.memory, PROBE_ROWS * (s->step.n + s->step.ny), sizeof(double));
    sdc_estimator_init(s);
}

void sdc_control_start_run(sdc_solver *s) {
    sdc_control *control = &s->control;
    memset(s->step.tolerances.round_off, 0, s->step.n * sizeof(double));
    control->round_off_steps = 0;
    control->h = 0;
    control->suspicious_shrinking = first_suspicion;
    control->patience = MUCH_TROUBLE;
    control->initial_size =
        larger(max_norm(s->step.state, s->step.ny), max_norm(s->step.tolerances.scale, s->step.ny));
}

sdc_fault sdc_control_start_piece(sdc_solver *s) {
    sdc_control *control = &s->control;
    s->step.clock.blends = s->step.clock.now.t != 0;
    sdc_fault fault =
        sdc_solve_from_guess(&s->step, sdc_instant_now(&s->step), s->step.state, s->step.slope_0);
    if (fault)
        return fault;
    sdc_tolerances_weigh(&s->step.tolerances, s->step.state);
    control->orientation = sdc_controls_z(&s->step) ? sdc_constraint_orientation(&s->step) : 0;
    sdc_estimator_start(&control->estimator, s->step.clock.now.t);
    control->nodes = sdc_first_nodes(s);
    control->h = s->step.options.dt > 0 ? s->step.options.dt : sdc_first_step(s);
    control->recent_h = control->round_off_h =
        smaller(control->h, sdc_time_until(&s->step.clock, s->step.clock.stop));
    control->last_h = 0;
    control->speed = HUGE_VAL;
    control->trouble = control->stuck_steps = 0;
    return FAULT_NONE;
}

/* Splits what remains into equal steps once the stop is near, so that no sliver is left. */
static sdc_time choose_end(const sdc_solver *s) {
    double limit = s->step.options.dt_max > 0 ? s->step.options.dt_max : DBL_MAX / 4;
    double h = smaller(s->control.h, limit),
           remaining = sdc_time_until(&s->step.clock, s->step.clock.stop);
    if (remaining <= smaller(1.1 * h, limit))
        return (sdc_time){.t = s->step.clock.stop};
    return sdc_clock_landing(&s->step.clock, smaller(h, remaining / 2));
}

/* Aims this far below the longest step that would pass, since a rejection wastes a whole one. FULL
 * also needs fewer sweeps for a shorter step. */
static double safety(const sdc_solver *s) {
    return s->step.full ? 0.8 : 0.85;
}

static void plan_next_step(sdc_solver *s, double error, bool was_rejected) {
    sdc_control *control = &s->control;
    double h = fabs(s->step.h), shrink = rough_power(error, 1 / (double)(s->step.M + 1));
    double factor = safety(s) / shrink;
    if (control->last_h > 0)
        factor *= smaller(1, h / control->last_h * control->last_error / shrink);
    control->last_h = h;
    control->last_error = larger(shrink, least_remembered_shrink);
    bool sweeps_were_slow = 4 * s->step.sweeps > 3 * s->step.options.k_max;
    factor = smaller(factor, was_rejected || sweeps_were_slow ? 1 : most_growth);
    factor = smaller(factor, s->step.most_growth);
    if (s->step.holds_size && factor > 1 && factor < least_growth)
        factor = 1;
    /* A step that was cut to fit the doubles says nothing against the length that was planned. */
    if (factor >= 1 && sdc_is_grainy(h, s->step.clock.now.t))
        control->h = larger(control->h, h * factor);
    else
        control->h = h * larger(most_shrinking, factor);
}

static void accept(sdc_solver *s, bool was_rejected) {
    sdc_control *control = &s->control;
    const sdc_estimate *estimate = &control->estimate;
    double h = fabs(s->step.h);
    plan_next_step(s, larger(estimate->y, control->leapt ? 0 : estimate->z), was_rejected);
    control->h = smaller(control->h, sdc_longest_safe_step(s));
    if (s->step.least_nodes < (size_t)s->step.options.nodes)
        sdc_plan_nodes(s);
    sdc_estimator_accept(s);
    control->orientation = control->end_orientation;
    control->recent_h = larger(h, recent_h_decay * control->recent_h);
    control->round_off_h = larger(h, control->round_off_h);
}

static void reject(sdc_solver *s, sdc_fault fault, int failures) {
    sdc_control *control = &s->control;
    double factor = most_shrinking_on_rejection;
    s->step.counters.rejected_steps++;
    control->trouble += TROUBLE_OF_A_REJECTION;
    if (fault == FAULT_ERROR_TEST) {
        double error = larger(control->estimate.y, control->estimate.z);
        factor = larger(factor, safety(s) * rough_power(error, -1 / (double)(s->step.M + 1)));
        if (failures >= FAILURES_BEFORE_HASTE) /* the error does not fall as a smooth one would */
            factor = smaller(factor, shrinking_on_failure);
        sdc_estimator_reject(s);
    } else {
        if (s->step.suspects_kink) {
            sdc_estimator_become_wary(s);
            control->trouble += MUCH_TROUBLE; /* it may be one that chatters */
        }
        sdc_step_recover(&s->step);
        sdc_plan_nodes_after_failure(s);
        if (control->last_h > 0 && failures < FAILURES_BEFORE_HASTE)
            factor = shrinking_on_failure;
    }
    control->h = fabs(s->step.h) * factor;
}

/* Where g itself jumps, no step is short enough to resolve z. */
static sdc_fault judge_z(sdc_solver *s) {
    sdc_control *control = &s->control;
    if (control->estimate.z <= 1)
        return FAULT_NONE;
    double instant =
        larger(instant_fraction * control->recent_h, sdc_resolution(s->step.clock.now.t));
    if (fabs(s->step.h) > instant)
        return FAULT_ERROR_TEST;
    control->leapt = true;
    bool is_on_branch = sdc_end_is_on_branch(s, instant);
    return sdc_agree(&s->step, is_on_branch ? FAULT_NONE : FAULT_BRANCH);
}

/* Where two roots of g nearly cross, as in a titration, the wrong one continues z smoothly. But on
 * the way there, det dg/dz changes its sign or g has a pole. Only a jump of g may do that. */
static sdc_fault judge_branch(sdc_solver *s) {
    const double round_off = 1e3 * DBL_EPSILON;
    sdc_control *control = &s->control;
    if (!(control->end_orientation = control->orientation))
        return FAULT_NONE;
    bool is_suspect = sdc_end_may_have_turned(&s->step, control->orientation);
    sdc_fault fault = sdc_agree(&s->step, is_suspect ? FAULT_BRANCH : FAULT_NONE);
    if (fault == FAULT_EXCHANGE)
        return fault;
    if (fault)
        control->end_orientation = sdc_orientation_at_end(s);
    if (sdc_z_passes_a_pole(s))
        return FAULT_BRANCH;
    if (control->end_orientation == control->orientation)
        return FAULT_NONE;
    double h = fabs(s->step.h), part = h / control->recent_h;
    double y_moved = control->estimate.y_moved * s->step.tolerances.smallest_rtol;
    bool is_a_jump = sdc_is_grainy(h, s->step.clock.now.t) || part < round_off ||
                     (part < instant_fraction && y_moved > 0 && y_moved < round_off);
    return is_a_jump ? FAULT_NONE : FAULT_BRANCH;
}

/* Blending is costly, and needless where f and g do not look at t. Near the ends of a piece that
 * cannot be tested, as the clock holds t back there. */
static bool needs_blending(sdc_solver *s, double h) {
    const sdc_clock *clock = &s->step.clock;
    double t = clock->now.t, spacing = sdc_resolution(t), reach = fabs(h) + 4 * spacing;
    if (!(fabs(t) > far_from_origin * fabs(h) && spacing * s->control.speed > visible_time_error))
        return false;
    return t - reach <= clock->low || t + reach >= clock->high ||
           sdc_has_inputs(s, copysign(reach, h));
}

static sdc_fault attempt(sdc_solver *s, double h) {
    sdc_control *control = &s->control;
    s->step.clock.blends = needs_blending(s, h);

    control->leapt = false;
    if (control->nodes != s->step.M)
        sdc_step_use_nodes(&s->step, control->nodes);
    sdc_fault fault = sdc_attempt_step(&s->step, h);
    if (!fault &&
        (sdc_reduces(&s->step) || sdc_controls_z(&s->step) || sdc_needs_all_nodes(&s->step)))
        fault = sdc_share_nodes(&s->step);
    if (fault)
        return fault;
    control->estimate = sdc_estimate_error(s);
    control->speed = larger(control->estimate.y_moved, control->estimate.z_moved) / fabs(h);
    fault = control->estimate.y <= 1 ? judge_z(s) : FAULT_ERROR_TEST;
    return fault ? fault : judge_branch(s);
}

static void renew_round_off(sdc_solver *s, sdc_fault fault) {
    sdc_control *control = &s->control;
    bool y_limits = control->estimate.y >= control->estimate.z;
    bool suspicious = control->h < control->suspicious_shrinking * control->round_off_h &&
                      (!y_limits || fault == FAULT_NEWTON || fault == FAULT_SWEEPS);
    bool expired = !fault && control->round_off_steps > 0 && --control->round_off_steps == 0;
    if (s->step.problem.nz == 0 || !(suspicious || expired))
        return;
    control->round_off_steps = sdc_measure_round_off(s) ? ROUND_OFF_LIFETIME : 0;
    control->round_off_h = control->h;
    control->suspicious_shrinking =
        control->round_off_steps > 0
            ? first_suspicion
            : larger(last_suspicion, control->suspicious_shrinking * first_suspicion);
    sdc_tolerances_weigh(&s->step.tolerances, s->step.state);
}

sdc_status sdc_adaptive_step(sdc_solver *s, sdc_time *end, sdc_error *error) {
    sdc_status status = sdc_check_progress(s, error);
    sdc_fault fault = FAULT_NONE;
    for (int failures = 0; status == SDC_OK; failures++) {
        sdc_time now = s->step.clock.now;
        renew_round_off(s, fault);
        *end = choose_end(s);
        double h = (end->t - now.t) + (end->offset - now.offset);
        if (fabs(h) <= 16 * sdc_resolution(now.offset) || failures == MAX_FAILURES_IN_A_ROW)
            return sdc_give_up(s, fault ? fault : FAULT_ERROR_TEST, error);
        fault = attempt(s, h);
        if (!fault) {
            accept(s, failures > 0);
            break;
        }
        if (sdc_fault_is_final(fault))
            return sdc_step_failed(&s->step, fault, error);
        reject(s, fault, failures);
    }
    return status;
}
