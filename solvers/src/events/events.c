#include "events/events.h"

#include "base/vector.h"

#include <stdlib.h>

/* Events of one root that are fewer round-offs apart than this, in time or in how far the root got
 * from zero between them, are piling up. The next would be lost. */
static const double distinct_events = 1e4;

/* A run that starts where the last one was stopped is still at that zero. */
void sdc_events_start_run(sdc_events *e, double t, bool continues) {
    e->pending = e->depend_on_z = false;
    e->turned_back = 0;
    if (continues)
        return;
    e->origin = t;
    for (size_t i = 0; i < e->count; i++)
        e->root[i] = (sdc_root){.wanted = e->root[i].wanted};
}

static void tell_of_event(sdc_events *e, size_t root, double t, sdc_wishes *asked) {
    sdc_event event = {t, root, e->root[root].crossed, e->at_event, e->at_event + e->step->ny};
    e->step->counters.events++;
    if (e->step->options.on_event && e->step->options.on_event(&event, e->step->options.user) != 0)
        asked->stop = true;
    int action = e->step->problem.at_event
                     ? e->step->problem.at_event(&event, e->step->problem.user)
                     : SDC_GO_ON;
    asked->fatal |= action < 0;
    asked->stop |= action == SDC_STOP;
    asked->restart |=
        action != SDC_GO_ON || memcmp(e->at_event, e->u, e->step->n * sizeof *e->u) != 0;
}

static double time_since_restart(const sdc_root *root, sdc_time at) {
    return fabs((at.t - root->restarted_at.t) + (at.offset - root->restarted_at.offset));
}

/* A root function that jumps has no dead band, and crosses back as soon as the run has turned. */
static bool is_way_back(const sdc_root *root, sdc_time at) {
    return root->has_restarted && root->crossed != root->restart_direction &&
           time_since_restart(root, at) <= root->overshoot;
}

static bool piles_up(const sdc_events *e, const sdc_root *root, sdc_time at) {
    double least_excursion = (root->shrinking > 2 ? distinct_events : 10) * root->last_change;
    bool is_continuous = root->dead_band >= root->last_change;
    return root->has_restarted &&
           (time_since_restart(root, at) < distinct_events * sdc_resolution(at.t - e->origin) ||
            (is_continuous && root->excursion < least_excursion));
}

size_t sdc_note_restart(sdc_events *e, sdc_time at) {
    for (size_t i = 0; i < e->count; i++) {
        sdc_root *root = &e->root[i];
        if (!root->crossed)
            continue;
        root->shrinking = root->excursion < root->last_excursion ? root->shrinking + 1 : 0;
        root->last_excursion = root->excursion;
        if (piles_up(e, root, at))
            return i;
        root->has_restarted = true;
        root->restarted_at = at;
        root->restart_direction = root->crossed;
        root->overshoot = distinct_events * DBL_EPSILON * e->x * fabs(e->step->h);
        root->excursion = 0;
        root->is_leaving_switch =
            abs(root->wanted) != 1 && memcmp(e->at_event, e->u, e->step->ny * sizeof *e->u) == 0;
    }
    return e->count;
}

/* Simultaneous events are told in the order of their roots, each with the changes made so far. */
sdc_wishes sdc_tell_of_events(sdc_events *e, sdc_time at) {
    sdc_wishes asked = {0};
    e->pending = false;
    copy(e->at_event, e->u, e->step->n);
    for (size_t i = 0; i < e->count; i++)
        if (e->root[i].crossed && !is_way_back(&e->root[i], at))
            tell_of_event(e, i, at.t, &asked);
    return asked;
}
