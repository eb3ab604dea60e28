/* The two rules that decide claims. reference-data/claims.yaml explains their keys. */
#include "check/claims.h"

#include "results/analysis.h"

#include <math.h>
#include <string.h>

typedef struct {
    double least, most;
} extent;

static const extent nothing = {NAN, NAN};

static void extend(extent *e, double value) {
    *e = (extent){fmin(e->least, value), fmax(e->most, value)};
}

static const char *extent_text(extent e, const char *(*format)(double)) {
    const char *least = format(e.least), *most = format(e.most);
    return isnan(e.least)             ? "none"
           : strcmp(least, most) == 0 ? least
                                      : textf("%s to %s", least, most);
}

static claim_verdict verdict_of(size_t held, size_t all) {
    return held == all ? REPRODUCED : held > 0 ? PARTLY : NOT_REPRODUCED;
}

/* Comparisons */

typedef struct {
    size_t held, tied, all;
    extent values, others;
    double value_sum, other_sum;
} tally;

static double tie_width(const node *test, double other) {
    const node *tie = child(test, "tie");
    if (!tie)
        return 0;
    const char *text = scalar_of(tie);
    node number = {.text = copy_of(text, strcspn(text, "%")), .place = tie->place};
    return number_of(&number) * (ends_with(text, "%") ? fabs(other) / 100 : 1);
}

static void compare_values(const node *test, double value, double other, tally *t) {
    static const char *const relations[] = {"more", "less", "at-least", "at-most", "equal", NULL};
    const node *is = required_child(test, "is");
    int relation = find_name(scalar_of(is), relations);
    if (relation < 0)
        refuse(is, "%s", unknown_name("relation", is->text, relations));
    double bound = other * (child(test, "times") ? number_of(child(test, "times")) : 1);
    bool tie = fabs(value - bound) <= tie_width(test, bound);
    bool more = !tie && value > bound, less = !tie && value < bound;
    const bool holds[] = {more, less, more || tie, less || tie, tie};
    t->all++;
    t->held += holds[relation];
    t->tied += tie && !holds[relation];
    extend(&t->values, value);
    extend(&t->others, other);
    t->value_sum += value;
    t->other_sum += other;
}

/* A case that diverged supports nothing. */
static double value_for(const evidence *e, const result *r, const char *name) {
    return is_ok(r) ? named_value(e->experiment, r, name) : NAN;
}

static tally run_test(const evidence *e) {
    tally t = {.values = nothing, .others = nothing};
    const char *name = scalar_of(required_child(e->test, "value"));
    EACH (r, e->cases) {
        double value = value_for(e, *r, name), other;
        settings_list partners = partners_of(e, *r);
        EACH (partner, partners)
            compare_values(e->test, value, value_for(e, find_result(e->experiment, partner), name),
                           &t);
        if (partners.count > 0)
            continue;
        const char *than = scalar_of(required_child(e->test, "than"));
        compare_values(e->test, value, parse_number(than, &other) ? other : value_for(e, *r, than),
                       &t);
    }
    if (!same_name(child_text(e->test, "total", "false"), "true"))
        return t;
    tally total = {.values = nothing, .others = nothing};
    compare_values(e->test, t.value_sum, t.other_sum, &total);
    return total;
}

void judge_comparisons(claim *c, const evidence_list *tests) {
    buffer found = {0};
    size_t held = 0, all = 0;
    EACH (e, *tests) {
        tally t = run_test(e);
        held += t.held;
        all += t.all;
        append_item(&found, "; ",
                    textf("%s: in %zu of %zu%s (%s against %s)",
                          scalar_of(required_child(e->test, "called")), t.held, t.all,
                          t.tied > 0 ? textf(", %zu tied", t.tied) : "",
                          extent_text(t.values, short_number),
                          extent_text(t.others, short_number)));
    }
    c->verdict = verdict_of(held, all);
    c->found = contents(&found);
    c->reason = textf("%zu of %zu comparisons hold", held, all);
}

/* Speedups */

static extent papers_extent(const node *test) {
    extent paper = nothing;
    node values = as_list(required_child(test, "paper"));
    EACH (value, values.children)
        extend(&paper, number_of(value));
    return paper;
}

const char *papers_speedup(const node *test) {
    return textf("%s %s%s", scalar_of(required_child(test, "called")),
                 child(test, "is") ? "above " : "", extent_text(papers_extent(test), exact_number));
}

typedef struct {
    buffer counted, projected, measured;
    size_t held, decided, open; /* conditions */
    double most_ranks;
} speedup_findings;

static void add_finding(buffer *text, const node *test, extent found, extent nodes) {
    if (!isnan(found.least))
        append_item(text, "; ",
                    textf("%s %s (M = %s)", child(test, "called")->text,
                          extent_text(found, short_number), extent_text(nodes, short_number)));
}

/* Every M must reach the paper's least value, and the best M its greatest. */
static void run_speedup_test(const evidence *e, double margin, speedup_findings *f) {
    extent paper = papers_extent(e->test), counted = nothing, projected = nothing,
           measured = nothing;
    double share = child(e->test, "is") ? 1 : 1 - margin;
    extent all_nodes = nothing, measured_nodes = nothing, other_nodes = nothing;
    size_t open = 0;
    EACH (r, e->cases) {
        settings_list partners = partners_of(e, *r);
        if (partners.count != 1)
            refuse(e->test, "a speedup is against one reference");
        speedup s = speedup_over(find_result(e->experiment, partners.items), *r);
        bool is_real = same_name(s.clock, "measured") && !isnan(s.timed.median);
        extend(&counted, s.counted);
        extend(is_real ? &measured : &projected,
               same_name(s.clock, "shared") ? NAN : s.timed.median);
        f->decided += is_real;
        f->held += is_real && s.timed.median > fmax(1, share * paper.least);
        extend(&all_nodes, value_of(*r, "nodes"));
        extend(is_real ? &measured_nodes : &other_nodes, value_of(*r, "nodes"));
        open += !is_real;
    }
    if (open == 0 && paper.most > paper.least) {
        f->decided++;
        f->held += measured.most >= share * paper.most;
    }
    f->open += open;
    f->most_ranks = fmax(f->most_ranks, all_nodes.most);
    add_finding(&f->counted, e->test, counted, all_nodes);
    add_finding(&f->projected, e->test, projected, other_nodes);
    add_finding(&f->measured, e->test, measured, measured_nodes);
}

static const char *or_none(const buffer *text) {
    return text->length > 0 ? contents(text) : "none";
}

/* Measurements can refute a range that they cover in part, but cannot confirm it. */
void judge_speedups(claim *c, const evidence_list *tests, double margin) {
    speedup_findings f = {0};
    EACH (e, *tests)
        run_speedup_test(e, margin, &f);
    c->counted = or_none(&f.counted);
    c->projected = or_none(&f.projected);
    c->measured = or_none(&f.measured);
    c->found =
        textf("measured: %s | projected: %s | counted: %s", c->measured, c->projected, c->counted);
    c->verdict = f.open > 0 && f.held == f.decided ? NOT_TESTABLE : verdict_of(f.held, f.decided);
    buffer reason = {0};
    if (f.decided > 0)
        appendf(&reason, "%zu of %zu measured conditions hold", f.held, f.decided);
    if (f.open > 0)
        append_item(
            &reason, "; ",
            textf("%zu cases were not measured, which takes %.0f ranks on cores of their own",
                  f.open, f.most_ranks));
    c->reason = contents(&reason);
}
