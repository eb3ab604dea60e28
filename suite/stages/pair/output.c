/* A pairing for people, in the terminal or as Markdown, and for programs. */
#include "stages/pair/pair.h"

#include "stages/compare/junit_report.h"
#include "support/document.h"

#include <math.h>
#include <stdio.h>

enum { ROWS_SHOWN = 15 }; /* beyond the regressions */

static const char *ratio_text(double logarithm) {
    return isnan(logarithm) ? "-" : textf("%.3f", exp(logarithm));
}

static const char *interval_text(const subject *s) {
    const estimate *e = &s->estimate;
    return isnan(e->value) ? "-" : textf("%s to %s", ratio_text(e->low), ratio_text(e->high));
}

static const char *detail_of(const subject *s) {
    const paired_case *c = s->is_group ? NULL : s->cases.items[0];
    if (c && c->detail)
        return c->detail;
    if (s->suspicion != CASE_INCONCLUSIVE)
        return textf("%s, but not confirmed", case_verdict_names[s->suspicion]);
    if (c && fabs(c->sweeps[OLD_BUILD] - c->sweeps[NEW_BUILD]) > 0)
        return textf("sweeps %.0f -> %.0f", c->sweeps[OLD_BUILD], c->sweeps[NEW_BUILD]);
    return s->is_small_change ? "a change, but below the threshold" : "";
}

typedef struct {
    size_t verdicts[CASE_VERDICTS], regressions;
} subject_counts;

static subject_counts count_subjects(const pairing *p, bool of_groups) {
    subject_counts counts = {0};
    EACH (s, p->subjects) {
        counts.verdicts[s->verdict] += s->is_group == of_groups;
        counts.regressions += s->is_group == of_groups && s->verdict <= CASE_SLOWER;
    }
    return counts;
}

static bool decides_any(const pairing *p) {
    EACH (s, p->subjects)
        if (s->verdict == CASE_UNCHANGED || s->verdict == CASE_FASTER || s->is_small_change)
            return true;
    return false;
}

static const char *conclusion_of(const pairing *p) {
    const subject *main = main_regression(p);
    if (!main)
        return decides_any(p) ? "No regression."
                              : "No regression was shown, and none ruled out; try more --launches.";
    return textf("REGRESSION in %s and %s. It shows most in %s, %s.",
                 number_and_noun(count_subjects(p, false).regressions, "case"),
                 number_and_noun(count_subjects(p, true).regressions, "group"), main->name,
                 main->verdict == CASE_SLOWER
                     ? textf("at %s times the time", ratio_text(main->estimate.value))
                     : case_verdict_names[main->verdict]);
}

static const char *tallies_of(const pairing *p) {
    buffer text = {0};
    for (int of_groups = 0; of_groups <= 1; of_groups++) {
        subject_counts counts = count_subjects(p, of_groups);
        if (*tally_of(counts.verdicts))
            append_item(
                &text, " ",
                textf("%s: %s.", of_groups ? "Groups" : "Cases", tally_of(counts.verdicts)));
    }
    return contents(&text);
}

static void add_builds(document *d, const pairing *p) {
    passage builds = {.text = textf("%zu launches in %.0f s on %s:", p->launches, p->seconds,
                                    manifest_text(p->environments[NEW_BUILD], "machine.cpu"))};
    for (build_side side = 0; side < BUILDS; side++)
        PUSH(builds.items,
             textf("%s: %s, commit %s", side == OLD_BUILD ? "old" : "new",
                   p->request.programs[side], manifest_text(p->environments[side], "commit")));
    difference_list differences =
        environment_differences(p->environments[OLD_BUILD], p->environments[NEW_BUILD]);
    EACH (each, differences)
        if (!same_name(each->what, "commit") && !same_name(each->what, "build"))
            PUSH(builds.items, textf("%s: %s -> %s", each->what, each->before, each->after));
    PUSH(*d, builds);
    if (p->by_runs)
        PUSH(*d, (passage){.text = "One build is too old to be a worker, so the two took turns at "
                                   "short runs, which is less sensitive."});
}

static void add_tables(document *d, const pairing *p, bool every_row) {
    table *groups = new_table("verdict,group,time ratio,interval,cases,detail");
    table *cases = new_table("verdict,case,time ratio,interval,clock,old,detail");
    EACH (s, p->subjects) {
        const char *verdict = case_verdict_names[s->verdict],
                   *ratio = ratio_text(s->estimate.value);
        if (s->is_group)
            ADD_ROW(groups, verdict, s->name, ratio, interval_text(s), textf("%zu", s->cases.count),
                    detail_of(s));
        else
            ADD_ROW(cases, verdict, s->name, ratio, interval_text(s), s->cases.items[0]->clock,
                    short_seconds(old_seconds(p, s)), detail_of(s));
    }
    if (groups->rows.count > 0)
        PUSH(*d, (passage){.table = groups});
    if (cases->rows.count > 0)
        PUSH(*d, (passage){.table = cases,
                           .most_rows =
                               every_row ? 0 : count_subjects(p, false).regressions + ROWS_SHOWN});
}

void print_pairing(const pairing *p, bool every_row) {
    document d = {0};
    add_builds(&d, p);
    add_tables(&d, p, every_row);
    print_document(&d);
    printf("\n%s\n%s\n", tallies_of(p), printable(conclusion_of(p)));
}

const char *pairing_as_markdown(const pairing *p, bool every_row) {
    document d = {0};
    PUSH(d, (passage){.text = tallies_of(p)});
    add_builds(&d, p);
    add_tables(&d, p, every_row);
    return document_as_markdown(&d, textf("sdcdae pair: %s", conclusion_of(p)));
}

static junit_test as_junit_test(const pairing *p, const subject *s) {
    buffer account = {0};
    append(&account, case_verdict_names[s->verdict]);
    if (!isnan(s->estimate.value))
        appendf(&account, ": %s times, %s", ratio_text(s->estimate.value), interval_text(s));
    if (*detail_of(s))
        append_item(&account, "; ", detail_of(s));
    const paired_case *c = s->is_group ? NULL : s->cases.items[0];
    return (junit_test){c ? c->descriptor->name : GROUPS_SUITE, c ? c->test->id : s->name,
                        old_seconds(p, s) * exp(s->estimate.value), s->verdict, contents(&account)};
}

const char *pairing_as_junit(const pairing *p) {
    junit_report report = {0};
    EACH (s, p->subjects)
        add_junit_test(&report, as_junit_test(p, s));
    return junit_as_xml(&report, "sdcdae pair");
}

static json_t *subject_as_json(const pairing *p, const subject *s) {
    const estimate *e = &s->estimate;
    json_t *object =
        json_pack("{so so so so ss sb sI so}", "name", json_of_text(s->name), "ratio",
                  json_of_number(exp(e->value)), "low", json_of_number(exp(e->low)), "high",
                  json_of_number(exp(e->high)), "verdict", case_verdict_names[s->verdict],
                  "regression", s->verdict <= CASE_SLOWER, "launches", (json_int_t)e->launches,
                  "detail", json_of_text(detail_of(s)));
    const paired_case *c = s->is_group ? NULL : s->cases.items[0];
    json_object_update(
        object, c ? json_pack("{so so ss si so}", "experiment", json_of_text(c->descriptor->name),
                              "case", json_of_text(c->test->id), "clock", c->clock, "ranks",
                              c->ranks, "old_seconds", json_of_number(old_seconds(p, s)))
                  : json_pack("{sI}", "size", (json_int_t)s->cases.count));
    return object;
}

json_t *pairing_as_json(const pairing *p) {
    json_t *cases = json_array(), *groups = json_array();
    EACH (s, p->subjects)
        json_array_append_new(s->is_group ? groups : cases, subject_as_json(p, s));
    const subject *main = main_regression(p);
    return json_pack("{sb so? ss sI sf so so sO? sO?}", "regression", main != NULL, "shows_most_in",
                     main ? subject_as_json(p, main) : NULL, "timed_by",
                     p->by_runs ? "runs" : "workers", "launches", (json_int_t)p->launches,
                     "seconds", p->seconds, "groups", groups, "cases", cases, "old",
                     p->environments[OLD_BUILD], "new", p->environments[NEW_BUILD]);
}
