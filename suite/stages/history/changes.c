/* Lasting changes of status and numbers, and the words for changes of any kind. */
#include "stages/history/history.h"

#include <math.h>
#include <string.h>

/* Not where round-off decides whether the case converges. */
static bool is_telling(const case_course *course, const sighting *seen) {
    return seen->was_due && (!seen->like || is_ok(seen->like) || !may_diverge(&course->reference));
}

static change change_between(const case_course *course, const result *before, const result *after) {
    change c = {.course = course, .what = CASE_CHANGED, .ratio = NAN};
    if (!after) {
        c.what = CASE_MISSING;
        c.detail = "no row with these settings, or no timing samples";
    } else if (before && how_matrices_differ(before->given, after->given)) {
        c.what = is_ok(before) && !is_ok(after) ? CASE_DIVERGED : CASE_CHANGED;
        c.detail = how_matrices_differ(before->given, after->given);
    } else if (!is_ok(after)) {
        c.what = CASE_DIVERGED;
        c.detail = cell(after->row, "message");
    } else {
        c.detail = is_ok(before) ? numbers_that_differ(&course->reference, before, after)
                                 : "no longer diverges";
    }
    return c;
}

/* These have no noise, so a change lasts if the next run does not undo it. */
static void find_number_changes(const track *t, const case_course *course, change_list *found) {
    LIST(const sighting *) seen = {0};
    for (size_t run = 0; run < t->runs.count; run++)
        if (is_telling(course, &course->runs[run]))
            PUSH(seen, &course->runs[run]);
    const result *held = seen.count > 0 ? seen.items[0]->like : NULL, *last_present = held;
    for (size_t i = 1; i + 1 < seen.count; i++) {
        const result *current = seen.items[i]->like;
        if (current == held || seen.items[i + 1]->like == held)
            continue;
        change c = change_between(course, last_present, current);
        c.track = t;
        c.run_before = (size_t)(seen.items[i - 1] - course->runs);
        c.run = (size_t)(seen.items[i] - course->runs);
        if (c.detail && last_present && current != last_present)
            PUSH(*found, c);
        held = current;
        last_present = current ? current : last_present;
    }
}

static int in_order(const void *left, const void *right) {
    const change *a = left, *b = right;
    if (a->run != b->run)
        return a->run < b->run ? -1 : 1;
    if (a->what != b->what)
        return a->what < b->what ? -1 : 1;
    double x = fabs(log(a->ratio)), y = fabs(log(b->ratio));
    if (x > y || x < y)
        return x > y ? -1 : 1;
    int order = strcmp(a->course->experiment, b->course->experiment);
    return order != 0 ? order : strcmp(a->course->first->test->id, b->course->first->test->id);
}

void find_changes(history *h, double threshold) {
    EACH (t, h->tracks) {
        change_list found = {0};
        EACH (course, (*t)->cases)
            find_number_changes(*t, *course, &found);
        find_time_changes(*t, threshold, &found);
        SORT(found, in_order);
        EACH (c, found)
            PUSH(h->changes, *c);
    }
}

size_t changes_alike(const history *h, const change *first) {
    const change *c = first, *end = h->changes.items + h->changes.count;
    while (c != end && c->track == first->track && c->run == first->run && c->what == first->what)
        c++;
    return (size_t)(c - first);
}

const char *describe_changes(const change *first, size_t count) {
    const past_run *run = &first->track->runs.items[first->run];
    number_list ratios = {0};
    buffer problems = {0};
    map seen = {0};
    for (const change *c = first; c < first + count; c++) {
        if (!isnan(c->ratio))
            PUSH(ratios, c->ratio);
        if (!map_get(&seen, c->course->problem))
            append_item(&problems, ", ", c->course->problem);
        map_put(&seen, c->course->problem, c);
    }
    return textf("%s of %s %s%s from %s on (%s)", number_and_noun(count, "case"),
                 contents(&problems), case_verdict_names[first->what],
                 ratios.count > 0
                     ? textf(", at %s times the time,", short_number(spread_of(&ratios).median))
                     : "",
                 run->folder, origin_of(run->manifest));
}

const char *history_summary(const history *h) {
    size_t machines = 0, groups = 0;
    map seen = {0};
    EACH (t, h->tracks) {
        if ((*t)->runs.count == 0)
            continue;
        const char *hardware = hardware_of((*t)->runs.items[0].manifest);
        machines += !map_get(&seen, hardware);
        map_put(&seen, hardware, t);
    }
    for (size_t i = 0; i < h->changes.count; i += changes_alike(h, &h->changes.items[i]))
        groups++;
    return textf("%s in %s on %s.%s",
                 groups > 0 ? number_and_noun(groups, "lasting change") : "No lasting change",
                 number_and_noun(h->runs, "run"), number_and_noun(machines, "machine"),
                 h->skipped.count > 0
                     ? textf(" Skipped: %s.", number_and_noun(h->skipped.count, "folder"))
                     : "");
}
