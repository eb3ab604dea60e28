#include "stages/check/claims.h"

#include "stages/check/claims_file.h"
#include "stages/check/rules.h"

#include <string.h>

const char *const verdict_names[] = {"reproduced",        "supported", "partly",  "not reproduced",
                                     "not testable here", "withheld",  "not run", NULL};

typedef struct {
    archive archive;
    claim_standards standards;
} court;

/* One claim under one set of conditions. */
typedef struct {
    court *court;
    claim *claim;
    int conditions;
    yardstick by;
    bool times_only;
    tally tally;
    size_t untestable;  /* tests that need times in NumPy, which the folder lacks */
    size_t unrefuted;   /* comparisons among them that counted node solves allow */
    bool counts_time;   /* in Newton iterations, which only a measurement can reproduce */
    bool has_stand_ins; /* for the cases of a figure of the paper */
    buffer found;
    text_list to_sample;
} hearing;

static const char *run_test(hearing *h, const evidence *e, yardstick by, tally *t) {
    if (!is_speedup_test(e->test))
        return run_comparisons(e, by, t);
    paper_speedup_list paper = papers_values_for(&h->court->standards, h->claim->id, e->test);
    return run_speedups(e, by, &paper, h->court->standards.band, t);
}

/* With node solves of equal cost nothing beats the counted speedup, so that can refute a time which
 * it cannot confirm. */
static const char *run_bound(hearing *h, const evidence *e) {
    tally t = {0};
    const char *found = run_test(h, e, BY_SOLVES, &t);
    h->untestable++;
    if (is_speedup_test(e->test) || child(e->test, "bounded")) {
        h->tally.failed += t.failed;
        h->unrefuted += t.held;
    }
    return is_speedup_test(e->test) ? found : textf("by counted node solves, %s", found);
}

static void note_experiment(claim *c, const char *name) {
    EACH (known, c->experiments)
        if (strcmp(*known, name) == 0)
            return;
    PUSH(c->experiments, name);
}

static void note_speedups(const char **list, const evidence *e, const char *clock) {
    const char *found = speedups_on(e, clock);
    if (found)
        *list = textf("%s%s%s %s", *list, **list ? "; " : "", scheme_name(e->cases.items[0]->given),
                      found);
}

static void note_evidence(hearing *h, const evidence *e, bool is_bound) {
    for (size_t i = h->to_sample.count; i < h->tally.to_sample.count; i++)
        PUSH(h->to_sample, textf("%s %s", e->name, h->tally.to_sample.items[i]->test->id));
    h->has_stand_ins |= e->stands_in;
    if (h->conditions != CONDITIONS_AUTHORS || !is_speedup_test(e->test))
        return;
    note_speedups(&h->claim->counted, e, "counted");
    if (!is_bound) {
        note_speedups(&h->claim->projected, e, "projected");
        note_speedups(&h->claim->measured, e, "measured");
    }
}

/* Returns NULL, or why the folder cannot decide the test. A direct solve in NumPy has no Newton
 * iterations to count, so it is always judged by seconds. */
static const char *hear_test(hearing *h, const node *test) {
    bool is_time = is_about_time(value_name(test));
    bool needs_numpy = is_time && h->conditions == CONDITIONS_AUTHORS &&
                       needs_interpreter(&h->court->standards, test);
    if (child(test, "aside") || (h->times_only && (!is_time || needs_numpy)))
        return NULL;
    evidence e;
    archive *all = &h->court->archive;
    const char *obstacle =
        gather_evidence(all, test, is_time ? h->conditions : CONDITIONS_RANKS, &e);
    bool is_bound = needs_numpy && (obstacle || !is_interpreted(e.cases.items[0]));
    if (is_bound)
        obstacle = gather_evidence(all, test, CONDITIONS_RANKS, &e);
    note_experiment(h->claim, e.name);
    if (obstacle)
        return obstacle;
    yardstick by = needs_numpy ? BY_SECONDS : h->by;
    append_item(&h->found, "; ", is_bound ? run_bound(h, &e) : run_test(h, &e, by, &h->tally));
    h->counts_time |= is_time && by != BY_SECONDS;
    note_evidence(h, &e, is_bound);
    return NULL;
}

/* That of the decided comparisons. No undecided one could change `partly`. */
static claim_verdict verdict_of(const hearing *h) {
    const tally *t = &h->tally;
    if (t->held + h->unrefuted > 0 && t->failed > 0)
        return PARTLY;
    if (t->too_few_decided)
        return WITHHELD;
    if (t->failed > 0)
        return NOT_REPRODUCED;
    if (t->held == 0 || h->untestable > 0)
        return NOT_TESTABLE;
    return t->projected.all > 0 || h->counts_time ? SUPPORTED : REPRODUCED;
}

static const char *reason_of(const hearing *h) {
    const tally *t = &h->tally;
    size_t all = t->held + t->failed + t->undecided;
    buffer reason = {0};
    if (h->unrefuted > 0)
        appendf(&reason, "counted node solves allow %zu of %zu comparisons", h->unrefuted,
                h->unrefuted + all);
    else if (all > 0)
        appendf(&reason, "%zu of %zu comparisons hold", t->held, all);
    if (t->undecided > 0)
        appendf(&reason, ", and %zu %s within the noise of the samples", t->undecided,
                t->undecided == 1 ? "lies" : "lie");
    if (t->measured.all + t->projected.all > 0)
        appendf(&reason, "; %zu measured and %zu projected", t->measured.all, t->projected.all);
    if (t->failed_as_projected > 0)
        appendf(&reason, "; %zu of those that fail are projected", t->failed_as_projected);
    if (verdict_of(h) == WITHHELD)
        appendf(&reason, "; too few are decided: %s", remedy_for(t->doubt));
    if (h->counts_time)
        append(&reason, "; times are counted in Newton iterations on the critical path");
    if (h->has_stand_ins)
        append(&reason, "; judged at the Newton tolerance of the authors' code, as the folder "
                        "lacks the paper's");
    if (h->untestable > 0)
        append_item(
            &reason, "; ",
            "the paper's times for the linear problem need node solves in NumPy, which this "
            "run lacks, and counts of node solves can at most refute a speedup");
    return contents(&reason);
}

static const char *why_times_are_unfit(const json_t *manifest, const result_list *cases) {
    EACH (r, *cases)
        if (same_name(cell((*r)->row, "clock"), "shared"))
            return textf("nothing was measured, because %s",
                         manifest_text(manifest, "shared_cores"));
    EACH (r, *cases)
        if (value_of(*r, "ranks") > 1 && !has_exchange_cost(manifest))
            return "without two ranks on cores of their own, exchanges could not be timed";
    return NULL;
}

static finding hear(hearing h, const node *tests) {
    const char *obstacle = NULL;
    EACH (test, tests->children) {
        const char *found = hear_test(&h, test);
        obstacle = obstacle ? obstacle : found;
    }
    if (obstacle)
        return (finding){NOT_RUN, "", .reason = textf("not run: %s", obstacle)};
    const char *unfit = why_times_are_unfit(h.court->archive.folder->manifest, &h.tally.timed);
    if (unfit)
        return (finding){WITHHELD, contents(&h.found), .reason = unfit};
    return (finding){verdict_of(&h),       contents(&h.found),    reason_of(&h),
                     h.tally.measured.all, h.tally.projected.all, h.to_sample,
                     h.has_stand_ins};
}

/* Findings that the paper did not look for. One whose cases were not run is left out. */
static const char *hear_asides(hearing h, const node *tests) {
    EACH (test, tests->children) {
        evidence e;
        if (!child(test, "aside") ||
            gather_evidence(&h.court->archive, test,
                            is_about_time(value_name(test)) ? CONDITIONS_AUTHORS : CONDITIONS_RANKS,
                            &e))
            continue;
        note_experiment(h.claim, e.name);
        append_item(&h.found, "; ", run_comparisons(&e, h.by, &h.tally));
    }
    return contents(&h.found);
}

static claim judge(court *c, const node *entry) {
    claim made = read_claim(&c->standards, entry);
    const node *tests = required_child(entry, "tests");
    bool counts = same_name(child_text(entry, "by", "seconds"), "iterations");
    hearing h = {.court = c, .claim = &made, .conditions = CONDITIONS_AUTHORS};
    h.by = counts ? BY_ITERATIONS : BY_SECONDS;
    made.judged = hear(h, tests);
    made.aside = hear_asides(h, tests);
    if (!made.is_about_time)
        return made;
    h.by = BY_SECONDS;
    h.times_only = true;
    if (counts)
        made.in_seconds = hear(h, tests).found;
    h.conditions = CONDITIONS_RANKS;
    made.on_ranks = hear(h, tests);
    h.conditions = CONDITIONS_LANES;
    made.in_lanes = hear(h, tests);
    return made;
}

static void renew_claim(claim *c) {
    const char **texts[] = {&c->id,      &c->says,       &c->paper,    &c->rule,
                            &c->section, &c->why,        &c->why_in_c, &c->conclusion_on,
                            &c->aside,   &c->in_seconds, &c->counted,  &c->projected,
                            &c->measured};
    finding *findings[] = {&c->judged, &c->on_ranks, &c->in_lanes};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        renew_text(texts[i]);
    for (size_t i = 0; i < COUNT_OF(findings); i++) {
        renew_text(&findings[i]->found);
        renew_text(&findings[i]->reason);
        renew_texts(&findings[i]->to_sample);
    }
    renew_texts(&c->experiments);
}

/* Judging takes far more memory than its result, so each claim gives that back. */
claim_list judge_claims(const result_folder *folder) {
    node file = read_claims_file();
    claim_standards standards = standards_in(&file);
    claim_list claims = {0};
    EACH (entry, required_child(&file, "claims")->children) {
        pool_mark before = pool_now();
        claim made = judge(&(court){{.folder = folder}, standards}, entry);
        pool_mark after = pool_now();
        renew_claim(&made);
        PUSH(claims, made);
        pool_release_between(before, after);
    }
    return claims;
}

bool contradicts_stored(const claim *c) {
    return c->has_stored && c->judged.verdict != NOT_RUN && !c->judged.has_stand_ins &&
           c->judged.verdict != c->stored;
}

static void add_keys(map *keys, const finding *f) {
    EACH (key, f->to_sample)
        map_put(keys, *key, *key);
}

/* Tuned C is the lesser question, so it gets samples only after that of the paper, and where its
 * verdict is withheld. */
map undecided_cases(const claim_list *claims) {
    map keys = {0};
    EACH (c, *claims) {
        if (c->judged.verdict != PARTLY)
            add_keys(&keys, &c->judged);
    }
    if (keys.entries)
        return keys;
    EACH (c, *claims) {
        if (c->on_ranks.verdict == WITHHELD)
            add_keys(&keys, &c->on_ranks);
        if (c->in_lanes.verdict == WITHHELD)
            add_keys(&keys, &c->in_lanes);
    }
    return keys;
}
