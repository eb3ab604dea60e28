/* Lasting changes of status, numbers and counts, and the words for changes of any kind. */
#include "stages/history/history.h"

#include <math.h>
#include <string.h>

/* Not where round-off decides whether the case converges. */
static bool is_telling(const case_course *course, const sighting *seen) {
    return seen->was_due && (!seen->like || is_ok(seen->like) || !may_diverge(&course->reference));
}

static change change_between(const case_course *course, const result *before, const result *after) {
    change c = {.course = course,
                .what = CASE_MISSING,
                .ratio = NAN,
                .detail = "no row with these settings, or no timing samples"};
    if (before && after)
        c.what = verdict_on_numbers(&course->reference, before, after, &c.detail);
    if (before && after && !is_ok(before) && is_ok(after))
        c.what = CASE_CHANGED;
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
        if (c.what != CASE_SAME_NUMBERS && last_present && current != last_present)
            PUSH(*found, c);
        held = current;
        last_present = current ? current : last_present;
    }
}

/* Each count is held against the last lasting one, so that many small rises add up to a change. */
static void find_count_changes(const track *t, const case_course *course, double threshold,
                               change_list *found) {
    LIST(size_t) runs = {0};
    for (size_t run = 0; run < t->runs.count; run++)
        if (course->runs[run].was_due)
            PUSH(runs, run);
    double held = runs.count > 0 ? course->runs[runs.items[0]].cost : NAN;
    for (size_t i = 1; i + 1 < runs.count; i++) {
        double ratio = course->runs[runs.items[i]].cost / held,
               next = course->runs[runs.items[i + 1]].cost / held;
        if (fmin(ratio, next) < threshold && fmax(ratio, next) > 1 / threshold)
            continue;
        PUSH(*found, (change){t, course, runs.items[i - 1], runs.items[i],
                              ratio > 1 ? CASE_SLOWER : CASE_FASTER, ratio,
                              "by its count of instructions"});
        held *= ratio;
    }
}

const char *name_of_course(const case_course *course) {
    return course->experiment ? textf("%s %s", course->experiment, course->id) : course->id;
}

static int in_order(const void *left, const void *right) {
    const change *a = left, *b = right;
    if (a->run != b->run)
        return a->run < b->run ? -1 : 1;
    if (a->what != b->what)
        return a->what < b->what ? -1 : 1;
    if (is_of_group(a) != is_of_group(b))
        return is_of_group(a) ? 1 : -1;
    double x = fabs(log(a->ratio)), y = fabs(log(b->ratio));
    if (x > y || x < y)
        return x > y ? -1 : 1;
    return strcmp(name_of_course(a->course), name_of_course(b->course));
}

void find_changes(history *h, const thresholds *of_times, double of_counts) {
    EACH (t, h->tracks) {
        change_list found = {0};
        EACH (course, (*t)->cases) {
            if ((*t)->is_of_counts)
                find_count_changes(*t, *course, of_counts, &found);
            else
                find_number_changes(*t, *course, &found);
        }
        if (!(*t)->is_of_counts)
            find_time_changes(*t, of_times, &found);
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

size_t leading_changes(const change *first, size_t count) {
    size_t leading = 0;
    while (leading < count && is_of_group(&first[leading]) == is_of_group(first))
        leading++;
    return leading;
}

static const char *what_changed(const change *first, size_t count) {
    buffer names = {0};
    grouping changed = {0};
    for (const change *c = first; c < first + count; c++)
        add_to_group(&changed, is_of_group(c) ? c->course->id : c->course->problem, c);
    EACH (g, changed.groups)
        append_item(&names, ", ", (*g)->name);
    return is_of_group(first) ? textf("%s (%s)", number_and_noun(count, "group"), contents(&names))
                              : textf("%s of %s", number_and_noun(count, "case"), contents(&names));
}

const char *describe_changes(const change *first, size_t count) {
    const past_run *run = &first->track->runs.items[first->run];
    number_list ratios = {0};
    count = leading_changes(first, count);
    for (const change *c = first; c < first + count; c++)
        if (!isnan(c->ratio))
            PUSH(ratios, c->ratio);
    return textf(
        "%s %s%s from %s on (%s)", what_changed(first, count), case_verdict_names[first->what],
        ratios.count > 0 ? textf(", at %s times the %s,", short_number(spread_of(&ratios).median),
                                 first->track->is_of_counts ? "instructions" : "time")
                         : "",
        run->folder, origin_of(run->manifest));
}

const char *history_summary(const history *h) {
    size_t events = 0;
    grouping machines = {0};
    EACH (t, h->tracks)
        if ((*t)->runs.count > 0 && !(*t)->is_of_counts)
            add_to_group(&machines, hardware_of((*t)->runs.items[0].manifest), *t);
    for (size_t i = 0; i < h->changes.count; i += changes_alike(h, &h->changes.items[i]))
        events++;
    return textf("%s in %s on %s.%s",
                 events > 0 ? number_and_noun(events, "lasting change") : "No lasting change",
                 number_and_noun(h->runs, "run"), number_and_noun(machines.groups.count, "machine"),
                 h->skipped.count > 0
                     ? textf(" Skipped: %s.", number_and_noun(h->skipped.count, "folder"))
                     : "");
}
