#include "control/adaptive.h"

#include "control/first_step.h"

enum { MAX_FAILURES_IN_A_ROW = 60 };
/* A run crawls when its sweeps keep the steps short. It ends early once its trouble (see step.h) is
 * this many times MUCH_TROUBLE, if it would need as many times max_steps. */
static const double hopeless_factor = 100;

void sdc_control_init(sdc_control *control, sdc_step *step) {
    control->probe = sdc_new_probe(step);
    sdc_estimator_init(&control->estimator, step);
    sdc_guards_init(&control->guards, step);
}

/* A run must not depend on those before, unless it continues one. */
void sdc_control_start_run(sdc_control *control, bool continues) {
    sdc_step *s = control->probe.tools;
    sdc_tolerances_start_run(&s->tolerances);
    control->size = (sdc_step_size){0};
    control->estimate = (sdc_estimate){0};
    control->next_crawl = 2L * MUCH_TROUBLE;
    control->situation = (sdc_situation){
        &control->probe, &control->estimate, &control->size,
        .initial_size = larger(max_norm(s->state, s->ny), max_norm(s->tolerances.scale, s->ny))};
    sdc_guards_start_run(&control->guards, continues);
}

/* Returns whether the state's z was within a tolerance of its bounds. */
static bool move_z_inside(sdc_step *s) {
    bool is_near = true;
    for (size_t i = s->ny; i < s->n; i++) {
        is_near &= sdc_excess(s->bounds, i, s->state[i]) * s->tolerances.weight[i] <= 1;
        s->state[i] = sdc_clamped(s->bounds, i, s->state[i]);
    }
    return is_near;
}

sdc_fault sdc_control_start_piece(sdc_control *control) {
    sdc_step *s = control->probe.tools;
    s->clock.blends = s->clock.now.t != 0;
    sdc_guards_start_piece(&control->guards);
    sdc_fault fault = sdc_make_state_consistent(s);
    if (fault)
        return fault;
    sdc_tolerances_weigh(&s->tolerances, s->state);
    if (s->bounds && !move_z_inside(s))
        return FAULT_BOUNDS;
    control->situation.initial_orientation = sdc_constraint_orientation(s);
    control->estimate.speed = HUGE_VAL;
    if (s->implicit)
        control->estimate.z = 0;
    sdc_estimator_start(&control->estimator, s->clock.now.t);
    control->nodes = sdc_first_nodes(s);
    double h =
        sdc_first_step(&control->probe, &control->estimator, control->nodes, control->size.h);
    control->size =
        (sdc_step_size){h, .recent_h = smaller(h, sdc_time_until(&s->clock, s->clock.stop))};
    return FAULT_NONE;
}

static void accept(sdc_control *control, double longest_next) {
    sdc_step *s = control->probe.tools;
    const sdc_estimate *estimate = &control->estimate;
    sdc_step_size *size = &control->size;
    double error = larger(estimate->y, sdc_z_has_jumped(control) ? 0 : estimate->z);
    sdc_plan_after_success(size, s, error, control->situation.failures);
    size->h = smaller(size->h, sdc_longest_safe_step(&control->estimator, s));
    control->nodes = sdc_nodes_after_success(size, s, estimate);
    size->h = smaller(size->h, longest_next);
    sdc_estimator_accept(&control->estimator, s, estimate);
    sdc_add_trouble(s, sdc_sweeps_set_the_step(s, error) && size->h < 2 * fabs(s->h) ? 1 : -1);
}

static void reject(sdc_control *control, sdc_ruling ruling) {
    sdc_step *s = control->probe.tools;
    const sdc_estimate *estimate = &control->estimate;
    int failures = control->situation.failures++;
    control->situation.last_fault = ruling.reason;
    s->counters.rejected_steps++;
    if (s->suspects_kink || ruling.reason == FAULT_PULSE)
        sdc_estimator_expect_kinks(&control->estimator, s);
    if (ruling.h > 0) {
        control->size.h = ruling.h;
    } else if (ruling.reason == FAULT_ERROR_TEST) {
        sdc_plan_after_error(&control->size, s, larger(estimate->y, estimate->z), failures);
        sdc_estimator_reject(&control->estimator, &control->probe, estimate);
    } else {
        sdc_step_recover(s);
        control->nodes = sdc_nodes_after_failure(s, estimate);
        control->size.h = sdc_step_after_failure(&control->size, s, failures);
    }
}

/* Where g jumps, no step is short enough to resolve z. So z is left out in a step of an instant. */
static bool passes_error_test(const sdc_control *control) {
    const sdc_step *s = control->probe.step;
    return control->estimate.y <= 1 &&
           (control->estimate.z <= 1 || fabs(s->h) <= sdc_instant_of(&control->size, s));
}

/* An implicit problem has no z to leave out. But if M u has not moved, all that has is algebraic.
 */
static void look_for_hidden_jump(sdc_control *control) {
    sdc_step *s = control->probe.tools;
    double *move = end_in_row(&control->probe, 0), *stored = probe_row(&control->probe, 1);
    for (size_t i = 0; i < s->n; i++)
        move[i] -= s->state[i];
    bool has_moved = sdc_mass_times_at(&s->newton, sdc_instant_now(s).t, s->state, move, stored);
    for (size_t i = 0; i < s->n; i++)
        has_moved |=
            fabs(stored[i]) > s->tolerances.smallest_rtol * s->implicit->of_step.slope_terms[i];
    if (!has_moved)
        control->estimate = (sdc_estimate){
            .y = DBL_MIN, .z = control->estimate.y, .speed = control->estimate.speed};
}

/* The slopes of a step over such a jump are no guide to the next one. */
static sdc_fault recover_from_hidden_jump(sdc_control *control) {
    sdc_step *s = control->probe.tools;
    copy(s->slope_0, s->slope_0 + s->n, s->n);
    control->estimator.h_before = 0;
    control->estimate.z = 0;
    return sdc_agree(s, sdc_make_state_consistent(s));
}

static sdc_ruling attempt(sdc_control *control) {
    sdc_step *s = control->probe.tools;
    if (control->nodes != s->M)
        sdc_step_use_nodes(s, control->nodes);
    sdc_fault fault = sdc_attempt_step(s, control->situation.h);
    if (!fault && (sdc_reduces(s) || sdc_controls_z(s) || sdc_needs_all_nodes(s)))
        fault = sdc_share_nodes(s);
    if (fault)
        return sdc_repeat(fault, 0);
    control->estimate = sdc_estimate_error(&control->estimator, &control->probe);
    if (sdc_has_hidden_z(s) && control->estimate.y > 1 &&
        fabs(s->h) <= sdc_instant_of(&control->size, s))
        look_for_hidden_jump(control);
    sdc_ruling ruling = passes_error_test(control)
                            ? sdc_ask_guards(&control->guards, AFTER_ATTEMPT, &control->situation)
                            : sdc_repeat(FAULT_ERROR_TEST, 0);
    return (fault = sdc_agree(s, FAULT_NONE)) ? sdc_repeat(fault, 0) : ruling;
}

/* A crawl is looked into ever more rarely, so that a run with many failures pays little. */
static sdc_ruling check_progress(sdc_control *control) {
    const sdc_step *s = control->probe.step;
    sdc_situation *now = &control->situation;
    if (s->counters.steps + s->counters.rejected_steps >= s->options.max_steps)
        return sdc_stop(sdc_too_many_steps(now));
    if (s->all_trouble < control->next_crawl)
        return sdc_accept();
    control->next_crawl *= 2;
    sdc_ruling ruling = sdc_ask_guards(&control->guards, WHEN_CRAWLING, now);
    bool is_hopeless = (double)s->trouble > hopeless_factor * MUCH_TROUBLE &&
                       sdc_steps_left(now) > hopeless_factor * (double)s->options.max_steps;
    return ruling.action == ACCEPT && is_hopeless ? sdc_stop(sdc_too_many_steps(now)) : ruling;
}

/* Chooses the attempt's end, unless the run cannot go on. */
static sdc_status plan_attempt(sdc_control *control, sdc_time *end) {
    const sdc_step *s = control->probe.step;
    sdc_situation *now = &control->situation;
    sdc_time from = s->clock.now;
    sdc_ruling ruling = check_progress(control);
    while (ruling.action != STOP) {
        *end = sdc_choose_end(&control->size, s);
        now->h = (end->t - from.t) + (end->offset - from.offset);
        if (fabs(now->h) <= 16 * sdc_resolution(from.offset) ||
            now->failures == MAX_FAILURES_IN_A_ROW)
            return sdc_give_up(now);
        if ((ruling = sdc_ask_guards(&control->guards, BEFORE_ATTEMPT, now)).action == ACCEPT)
            return SDC_OK;
        control->size.h = ruling.h;
    }
    return ruling.status;
}

sdc_status sdc_adaptive_step(sdc_control *control, sdc_time *end, sdc_error *error) {
    sdc_step *s = control->probe.tools;
    control->situation.error = error;
    control->situation.failures = 0;
    control->situation.last_fault = FAULT_NONE;
    sdc_fault fault =
        s->implicit && sdc_z_has_jumped(control) ? recover_from_hidden_jump(control) : FAULT_NONE;
    if (fault)
        return sdc_start_failed(s, "after a jump", fault, error);
    size_t unreachable = sdc_tolerances_weigh(&s->tolerances, s->state);
    if (unreachable < s->ny)
        return sdc_tolerance_too_small(s, unreachable, error);
    sdc_status status;
    while ((status = plan_attempt(control, end)) == SDC_OK) {
        sdc_ruling ruling = attempt(control);
        if (ruling.action == ACCEPT)
            accept(control, ruling.h);
        if (ruling.action != REPEAT)
            return ruling.status;
        if (sdc_fault_is_final(ruling.reason))
            return sdc_step_failed(s, ruling.reason, error);
        reject(control, ruling);
    }
    return status;
}
