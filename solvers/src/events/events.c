/* Tells the caller and the problem of each event, and restarts the run where they ask for it. */
#include "base/vector.h"
#include "run/solver.h"

/* Events of one root that are fewer round-offs apart than this, in time or in how far the root got
 * from zero between them, are piling up. The next would be lost. */
static const double distinct_events = 1e4;

/* A run that starts where the last one was stopped is still at that zero. */
void sdc_events_start_run(sdc_solver *s, double t, bool continues) {
    sdc_events *e = &s->events;
    e->pending = e->depend_on_z = false;
    if (continues)
        return;
    e->origin = t;
    for (size_t i = 0; i < e->count; i++)
        e->root[i] = (sdc_root){.wanted = e->root[i].wanted};
}

/* What the callbacks have asked for. */
typedef struct {
    bool restart, stop, fatal;
} wishes;

static void tell_of_event(sdc_solver *s, size_t root, double t, wishes *asked) {
    sdc_events *e = &s->events;
    sdc_event event = {t, root, e->root[root].crossed, e->at_event, e->at_event + s->step.ny};
    s->step.counters.events++;
    if (s->step.options.on_event && s->step.options.on_event(&event, s->step.options.user) != 0)
        asked->stop = true;
    int action = s->step.problem.at_event ? s->step.problem.at_event(&event, s->step.problem.user)
                                          : SDC_GO_ON;
    asked->fatal |= action < 0;
    asked->stop |= action == SDC_STOP;
    asked->restart |=
        action != SDC_GO_ON || memcmp(e->at_event, e->u, s->step.n * sizeof *e->u) != 0;
}

static double time_since_restart(const sdc_root *root, sdc_time at) {
    return fabs((at.t - root->restarted_at.t) + (at.offset - root->restarted_at.offset));
}

/* A root function that jumps has no dead band, and crosses back as soon as the run has turned. */
static bool is_way_back(const sdc_root *root, sdc_time at) {
    return root->has_restarted && root->crossed != root->restart_direction &&
           time_since_restart(root, at) <= root->overshoot;
}

static bool piles_up(const sdc_solver *s, const sdc_root *root, sdc_time at) {
    double least_excursion = (root->shrinking > 2 ? distinct_events : 10) * root->last_change;
    bool is_continuous = root->dead_band >= root->last_change;
    return root->has_restarted && (time_since_restart(root, at) <
                                       distinct_events * sdc_resolution(at.t - s->events.origin) ||
                                   (is_continuous && root->excursion < least_excursion));
}

/* Returns the first root whose events pile up, or their count. */
static size_t note_restart(sdc_solver *s, sdc_time at) {
    sdc_events *e = &s->events;
    for (size_t i = 0; i < e->count; i++) {
        sdc_root *root = &e->root[i];
        if (!root->crossed)
            continue;
        root->shrinking = root->excursion < root->last_excursion ? root->shrinking + 1 : 0;
        root->last_excursion = root->excursion;
        if (piles_up(s, root, at))
            return i;
        root->has_restarted = true;
        root->restarted_at = at;
        root->restart_direction = root->crossed;
        root->overshoot = distinct_events * DBL_EPSILON * s->events.x * fabs(s->step.h);
        root->excursion = 0;
    }
    return e->count;
}

static sdc_status restart(sdc_solver *s, sdc_time at, sdc_error *error) {
    size_t piling = note_restart(s, at);
    s->step.clock.now = at.t == s->step.clock.stop ? (sdc_time){.t = at.t} : at;
    s->step_was_cut = true;
    copy(s->step.state, s->events.at_event, s->step.n);
    s->control.h =
        s->events.x * fabs(s->step.h); /* all that the roots are known to be smooth over */
    s->events.x = 1;
    s->started = false;
    if (piling < s->events.count)
        return sdc_fail(error, SDC_CHATTERING,
                        "the events of root %zu pile up at t = %.15g, and can no longer be told "
                        "apart; let at_event stop the run before that, or change to the motion "
                        "that follows, such as rest",
                        piling, at.t);
    sdc_fault fault = all_finite(s->step.state, s->step.n) ? sdc_begin_piece(s) : FAULT_BAD_START;
    if (!fault)
        fault = sdc_events_take_sides(s);
    if ((fault = sdc_agree(&s->step, fault)))
        return sdc_start_failed(s, "after the event", fault, error);
    s->started = true;
    return SDC_OK;
}

/* Simultaneous events are told in the order of their roots, each with the changes made so far. */
static sdc_status handle_pending(sdc_solver *s, sdc_time at, sdc_error *error) {
    sdc_events *e = &s->events;
    wishes asked = {0};
    e->pending = false;
    copy(e->at_event, e->u, s->step.n);
    for (size_t i = 0; i < e->count; i++)
        if (e->root[i].crossed && !is_way_back(&e->root[i], at))
            tell_of_event(s, i, at.t, &asked);
    sdc_fault wish = asked.fatal ? FAULT_FATAL : asked.stop ? FAULT_STOPPED : FAULT_NONE;
    wish = sdc_agree(&s->step, wish);
    sdc_status status = wish || asked.restart ? restart(s, at, error) : SDC_OK;
    if (status != SDC_OK || !wish)
        return status;
    return sdc_fail(error, sdc_fault_status(wish), "at the event at t = %.15g: %s", at.t,
                    sdc_fault_text(wish));
}

/* Whatever lies beyond the part that was searched may have missed an event. */
static sdc_status search_failed(sdc_solver *s, sdc_fault fault, sdc_error *error) {
    s->step.clock.now = s->step.start;
    copy(s->step.state, s->step.state + s->step.n, s->step.n);
    s->started = s->nodes_valid = false;
    return sdc_fail(error, sdc_fault_status(fault), "looking for events after t = %.15g: %s",
                    s->step.clock.now.t, sdc_fault_text(fault));
}

sdc_status sdc_handle_events(sdc_solver *s, double t, sdc_error *error) {
    sdc_events *e = &s->events;
    sdc_status status = SDC_OK;
    while (status == SDC_OK && (e->pending || e->x < 1)) {
        sdc_fault fault = e->pending ? FAULT_NONE : sdc_agree(&s->step, sdc_find_event(s));
        if (fault)
            return search_failed(s, fault, error);
        sdc_time at = sdc_time_in_step(s, e->x);
        if (!e->pending || sdc_is_before(&s->step.clock, t, at.t))
            break;
        status = handle_pending(s, at, error);
    }
    return status;
}
