#include "stages/check/claims.h"

#include "formats/results/paper.h"
#include "stages/check/noise.h"
#include "stages/check/rules.h"
#include "support/files.h"

#include <string.h>

const char *const verdict_names[] = {"reproduced",        "supported", "partly",  "not reproduced",
                                     "not testable here", "withheld",  "not run", NULL};

typedef struct {
    archive archive;
    double margin;
    const node *interpreted;
    paper_speedup_list paper;
} court;

/* One claim under one set of conditions. */
typedef struct {
    court *court;
    claim *claim;
    int conditions;
    yardstick by;
    bool times_only;
    tally tally;
    size_t untestable; /* tests whose times belong to an interpreter */
    size_t unrefuted;  /* comparisons among them that the counted bound allows */
    bool counts_time;  /* which only a measurement can reproduce */
    buffer found;
} hearing;

static bool is_speedup_test(const node *test) {
    return !child(test, "value");
}

static settings scheme_of(const node *test) {
    settings s = default_settings();
    const node *of = required_child(test, "of");
    set_setting(&s, SET_METHOD, scalar_of(required_child(of, "method")));
    set_setting(&s, SET_PRECONDITIONER, scalar_of(required_child(of, "preconditioner")));
    return s;
}

static extent papers_extent(const court *c, const char *id, const node *test) {
    settings scheme = scheme_of(test);
    extent paper = no_extent;
    EACH (value, c->paper)
        if (strcmp(value->claim, id) == 0 && same_scheme(&value->scheme, &scheme))
            extend(&paper, value->speedup);
    if (isnan(paper.least))
        refuse(test, "paper-speedups.csv has no value for this test");
    return paper;
}

static bool is_interpreted(const court *c, const node *test) {
    node names = as_list(required_child(test, "in"));
    EACH (name, c->interpreted->children)
        if (names.children.count > 0 && same_name(name->text, names.children.items[0].text))
            return true;
    return false;
}

static const char *run_test(hearing *h, const evidence *e, yardstick by, tally *t) {
    if (!is_speedup_test(e->test))
        return run_comparisons(e, by, t);
    return run_speedups(e, by, papers_extent(h->court, h->claim->id, e->test),
                        by == BY_SOLVES ? 0 : h->court->margin, t);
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
    return is_speedup_test(e->test) ? found : textf("counted only, %s", found);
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

/* Returns NULL, or why the folder cannot decide the test. */
static const char *hear_test(hearing *h, const node *test) {
    bool is_time = is_about_time(value_name(test)),
         as_authors = h->conditions == CONDITIONS_AUTHORS;
    bool is_bound = is_time && as_authors && is_interpreted(h->court, test);
    if (h->times_only && (!is_time || is_bound))
        return NULL;
    evidence e;
    const char *obstacle = gather_evidence(
        &h->court->archive, test, is_time && !is_bound ? h->conditions : CONDITIONS_RANKS, &e);
    note_experiment(h->claim, e.name);
    if (obstacle)
        return obstacle;
    append_item(&h->found, "; ", is_bound ? run_bound(h, &e) : run_test(h, &e, h->by, &h->tally));
    h->counts_time |= is_time && h->by != BY_SECONDS;
    if (as_authors && is_speedup_test(test))
        note_speedups(&h->claim->counted, &e, "counted");
    if (as_authors && is_speedup_test(test) && !is_bound) {
        note_speedups(&h->claim->projected, &e, "projected");
        note_speedups(&h->claim->measured, &e, "measured");
    }
    return NULL;
}

/* Only a verdict that no open comparison could change. */
static claim_verdict verdict_of(const hearing *h) {
    const tally *t = &h->tally;
    if (t->held + h->unrefuted > 0 && t->failed > 0)
        return PARTLY;
    if (t->open > 0)
        return WITHHELD;
    if (t->held == 0)
        return t->failed > 0 ? NOT_REPRODUCED : NOT_TESTABLE;
    return t->projected > 0 || h->untestable > 0 || h->counts_time ? SUPPORTED : REPRODUCED;
}

static const char *reason_of(const hearing *h) {
    const tally *t = &h->tally;
    size_t all = t->held + t->failed + t->open;
    buffer reason = {0};
    if (h->unrefuted > 0)
        appendf(&reason, "the counted bound allows %zu of %zu comparisons", h->unrefuted,
                h->unrefuted + all);
    else if (all > 0)
        appendf(&reason, "%zu of %zu comparisons hold", t->held, all);
    if (t->open > 0)
        appendf(&reason, ", and %zu lie within the noise of the samples", t->open);
    if (t->measured + t->projected > 0)
        appendf(&reason, "; %zu measured and %zu projected", t->measured, t->projected);
    if (t->failed_as_projected > 0)
        appendf(&reason, "; %zu of those that fail are projected", t->failed_as_projected);
    if (all > 0 && h->by == BY_ITERATIONS)
        append(&reason, "; times are counted in Newton iterations on the critical path");
    if (h->untestable > 0)
        append_item(&reason, "; ",
                    "the authors' times for the linear problem belong to an interpreter, so they "
                    "are not tested, and their counts can at most refute a speedup");
    return contents(&reason);
}

static finding hear(hearing h, const node *tests) {
    const char *obstacle = NULL;
    EACH (test, tests->children) {
        const char *found = hear_test(&h, test);
        obstacle = obstacle ? obstacle : found;
    }
    if (obstacle)
        return (finding){NOT_RUN, "", textf("not run: %s", obstacle)};
    const char *unfit = why_times_are_unfit(h.court->archive.folder->manifest, &h.tally.timed);
    return (finding){unfit ? WITHHELD : verdict_of(&h), contents(&h.found),
                     unfit ? unfit : reason_of(&h)};
}

static const char *papers_values(const court *c, const node *entry, const char *id) {
    static const char *const keys[] = {"in",    "of",  "value", "is",      "against", "than",
                                       "times", "tie", "pool",  "bounded", "called",  NULL};
    buffer text = {0};
    EACH (test, required_child(entry, "tests")->children) {
        require_known_keys(test, keys);
        if (!is_speedup_test(test))
            continue;
        settings scheme = scheme_of(test);
        append_item(&text, "; ",
                    textf("%s %s", scheme_name(&scheme),
                          extent_text(papers_extent(c, id, test), exact_number)));
    }
    return child_text(entry, "paper", contents(&text));
}

static claim read_claim(const court *c, const node *entry) {
    static const char *const keys[] = {"id",  "says",     "paper",         "stored", "by",
                                       "why", "why_in_c", "conclusion_on", "tests",  NULL};
    require_known_keys(entry, keys);
    const node *stored = child(entry, "stored");
    int index = stored ? find_name(scalar_of(stored), verdict_names) : NOT_RUN;
    if (index < 0)
        refuse(stored, "%s", unknown_name("verdict", stored->text, verdict_names));
    const char *id = scalar_of(required_child(entry, "id"));
    claim made = {.id = id,
                  .says = trimmed(scalar_of(required_child(entry, "says"))),
                  .paper = papers_values(c, entry, id),
                  .why = child_text(entry, "why", ""),
                  .why_in_c = child_text(entry, "why_in_c", ""),
                  .conclusion_on = child_text(entry, "conclusion_on", NULL),
                  .has_stored = stored,
                  .stored = (claim_verdict)index,
                  .in_seconds = "",
                  .counted = "",
                  .projected = "",
                  .measured = ""};
    EACH (test, required_child(entry, "tests")->children)
        made.is_about_time |= is_about_time(value_name(test));
    return made;
}

static claim judge(court *c, const node *entry) {
    claim made = read_claim(c, entry);
    const node *tests = required_child(entry, "tests");
    bool counts = same_name(child_text(entry, "by", "seconds"), "iterations");
    hearing h = {.court = c, .claim = &made, .conditions = CONDITIONS_AUTHORS};
    h.by = counts ? BY_ITERATIONS : BY_SECONDS;
    made.judged = hear(h, tests);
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

node read_claims_file(void) {
    return read_tree(data_file("reference-data/claims.yaml"));
}

claim_list judge_claims(const result_folder *folder) {
    node file = read_claims_file();
    court c = {{.folder = folder},
               number_of(required_child(&file, "speedup_margin")),
               required_child(&file, "interpreted"),
               papers_speedups()};
    claim_list claims = {0};
    EACH (entry, required_child(&file, "claims")->children)
        PUSH(claims, judge(&c, entry));
    return claims;
}

bool contradicts_stored(const claim *c) {
    return c->has_stored && c->judged.verdict != NOT_RUN && c->judged.verdict != c->stored;
}
