/* A pairing for people, in the terminal or as Markdown, and for programs. */
#include "stages/pair/pair.h"

enum { ROWS_SHOWN = 15 }; /* beyond the regressions */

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
        add_text(d, "One build is too old to be a worker, so the two took turns at "
                    "short runs, which is less sensitive.");
}

static void add_cases(account *a, const pairing *p, bool every_row) {
    table *t = new_table("verdict,case,time ratio,interval,clock,old,detail");
    size_t regressions = count_verdicts(&a->judgements, false, 0, CASE_SLOWER);
    EACH (s, p->subjects) {
        const judgement *j = &s->judged;
        if (s->own)
            ADD_ROW(t, case_verdict_names[j->verdict], j->name, ratio_text(j), interval_text(j),
                    s->own->clock, short_seconds(j->old_seconds), j->detail);
    }
    if (t->rows.count > 0)
        PUSH(a->details,
             (passage){.table = t, .most_rows = every_row ? 0 : regressions + ROWS_SHOWN});
}

static json_t *subject_as_json(const subject *s) {
    json_t *object = judgement_as_json(&s->judged);
    json_object_set_new(object, "launches", json_integer((json_int_t)s->launches));
    if (s->own)
        json_object_update(object,
                           json_pack("{ss si so}", "clock", s->own->clock, "ranks", s->own->ranks,
                                     "old_seconds", json_of_number(s->judged.old_seconds)));
    return object;
}

static json_t *pairing_as_json(const pairing *p, const judgement_list *all) {
    json_t *cases = json_array(), *groups = json_array(), *shows_most_in = NULL;
    const judgement *main = main_regression(all);
    EACH (s, p->subjects) {
        json_array_append_new(s->own ? cases : groups, subject_as_json(s));
        shows_most_in = &s->judged == main ? subject_as_json(s) : shows_most_in;
    }
    return json_pack("{sb so? sI ss sI sf so so sO? sO?}", "regression", main != NULL,
                     "shows_most_in", shows_most_in, "undecided", (json_int_t)count_undecided(all),
                     "timed_by", p->by_runs ? "runs" : "workers", "launches",
                     (json_int_t)p->launches, "seconds", p->seconds, "groups", groups, "cases",
                     cases, "old", p->environments[OLD_BUILD], "new", p->environments[NEW_BUILD]);
}

account account_of_pairing(const pairing *p, bool every_row) {
    account a = {.command = "pair"};
    EACH (s, p->subjects)
        PUSH(a.judgements, &s->judged);
    add_builds(&a.details, p);
    add_group_table(&a, true, 0);
    add_group_table(&a, false, 0);
    add_cases(&a, p, every_row);
    a.tallies = tallies_of(&a.judgements);
    a.conclusion = conclusion_of(&a.judgements, ". More --launches decide more");
    a.json = pairing_as_json(p, &a.judgements);
    return a;
}
