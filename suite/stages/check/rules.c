#include "stages/check/rules.h"

#include "formats/results/analysis.h"

#include <string.h>

enum { MORE, LESS, AT_LEAST, AT_MOST, EQUAL };
enum { BELOW = 1, TIED = 2, ABOVE = 4 };

static const char *const relations[] = {"more", "less", "at-least", "at-most", "equal", NULL};
static const unsigned sides_that_hold[] = {ABOVE, BELOW, ABOVE | TIED, BELOW | TIED, TIED};

typedef struct {
    int relation;
    double factor;
    double tie, relative_tie;
} rule;

void extend(extent *e, double value) {
    *e = (extent){fmin(e->least, value), fmax(e->most, value)};
}

const char *extent_text(extent e, const char *(*format)(double)) {
    const char *least = format(e.least), *most = format(e.most);
    return isnan(e.least)             ? "none"
           : strcmp(least, most) == 0 ? least
                                      : textf("%s to %s", least, most);
}

static rule rule_of(const node *test) {
    const node *is = required_child(test, "is"), *tie = child(test, "tie");
    rule r = {find_name(scalar_of(is), relations),
              child(test, "times") ? number_of(child(test, "times")) : 1, 0, 0};
    if (r.relation < 0)
        refuse(is, "%s", unknown_name("relation", is->text, relations));
    if (!tie)
        return r;
    const char *text = scalar_of(tie);
    double width =
        number_of(&(node){.text = copy_of(text, strcspn(text, "%")), .place = tie->place});
    *(ends_with(text, "%") ? &r.relative_tie : &r.tie) = ends_with(text, "%") ? width / 100 : width;
    return r;
}

/* The sides of the bound on which the value may lie; none if a case diverged. */
static unsigned possible_sides(const rule *r, const quantity *value, const quantity *other) {
    quantity ratio = ratio_of(value, other);
    extent own = bounds_of(ratio.is_timed ? &ratio : value);
    double bound = r->factor * (ratio.is_timed ? 1 : middle_of(other));
    double width = r->tie + r->relative_tie * fabs(bound);
    return (bound - own.least > width ? BELOW : 0U) | (own.most - bound > width ? ABOVE : 0U) |
           (own.least - bound <= width && bound - own.most <= width ? TIED : 0U);
}

/* Returns whether it failed by a tie. */
static bool compare(const rule *r, const quantity *value, const quantity *other, tally *t) {
    unsigned sides = possible_sides(r, value, other),
             holding = sides & sides_that_hold[r->relation];
    quantity both = ratio_of(value, other);
    ++*(holding == 0 ? &t->failed : holding == sides ? &t->held : &t->open);
    if (both.is_timed)
        ++*(both.is_projected ? &t->projected : &t->measured);
    t->failed_as_projected += holding == 0 && both.is_projected;
    EACH (source, both.sources)
        PUSH(t->timed, *source);
    return holding == 0 && sides == TIED;
}

typedef struct {
    const evidence *evidence;
    yardstick by;
    rule rule;
    tally *tally;
    size_t tied;
    extent values, others, ratios;
} test_run;

static void compare_and_note(test_run *run, const quantity *value, const quantity *other) {
    quantity ratio = ratio_of(value, other);
    run->tied += compare(&run->rule, value, other, run->tally);
    extend(&run->values, middle_of(value));
    extend(&run->others, middle_of(other));
    extend(&run->ratios, middle_of(&ratio));
}

static quantity own_value(const test_run *run, const result *r) {
    return quantity_of(run->evidence->experiment, r, value_name(run->evidence->test), run->by);
}

static void add_others(const test_run *run, const result *r, quantity_list *others) {
    const evidence *e = run->evidence;
    result_list partners = partners_of(e, r);
    EACH (partner, partners)
        PUSH(*others, own_value(run, *partner));
    if (partners.count > 0)
        return;
    const char *than = scalar_of(required_child(e->test, "than"));
    double number;
    PUSH(*others, parse_number(than, &number) ? exact_quantity(number)
                                              : quantity_of(e->experiment, r, than, run->by));
}

static void compare_each(test_run *run) {
    EACH (r, run->evidence->cases) {
        quantity value = own_value(run, *r);
        quantity_list others = {0};
        add_others(run, *r, &others);
        EACH (other, others)
            compare_and_note(run, &value, other);
    }
}

static void compare_pooled(test_run *run, const node *pool) {
    enum { MEAN, BEST, ALL };
    static const char *const names[] = {"mean", "best", "all", NULL};
    int how = find_name(scalar_of(pool), names);
    if (how < 0)
        refuse(pool, "%s", unknown_name("pool", pool->text, names));
    quantity (*merge)(const quantity_list *) = how == BEST ? largest_quantity : mean_quantity;
    group_list groups = group_by(&run->evidence->cases, how == ALL ? 0 : SCHEME);
    EACH (group, groups) {
        quantity_list values = {0}, others = {0};
        EACH (r, *group) {
            PUSH(values, own_value(run, *r));
            add_others(run, *r, &others);
        }
        quantity value = merge(&values), other = merge(&others);
        compare_and_note(run, &value, &other);
    }
}

static const char *counts_since(const tally *before, const tally *t, size_t tied) {
    size_t held = t->held - before->held, open = t->open - before->open;
    return textf("in %zu of %zu%s%s", held, held + open + t->failed - before->failed,
                 tied > 0 ? textf(", %zu tied", tied) : "",
                 open > 0 ? textf(", %zu within the noise", open) : "");
}

const char *run_comparisons(const evidence *e, yardstick by, tally *t) {
    test_run run = {e, by, rule_of(e->test), t, 0, no_extent, no_extent, no_extent};
    tally before = *t;
    if (child(e->test, "pool"))
        compare_pooled(&run, child(e->test, "pool"));
    else
        compare_each(&run);
    bool is_time = strncmp(value_name(e->test), "time", strlen("time")) == 0;
    return textf("%s: %s (%s)", scalar_of(required_child(e->test, "called")),
                 counts_since(&before, t, run.tied),
                 is_time ? textf("ratio %s", extent_text(run.ratios, short_number))
                         : textf("%s against %s", extent_text(run.values, short_number),
                                 extent_text(run.others, short_number)));
}

const char *speedups_on(const evidence *e, const char *clock) {
    bool counted = same_name(clock, "counted");
    extent found = no_extent, nodes = no_extent;
    EACH (r, e->cases) {
        speedup s = speedup_over(baseline_of(e->experiment, *r, 0), *r);
        if (!counted && !same_name(s.clock, clock))
            continue;
        extend(&found, counted ? s.counted : s.timed.median);
        extend(&nodes, value_of(*r, "nodes"));
    }
    return isnan(found.least) ? NULL
                              : textf("%s (M = %s)", extent_text(found, short_number),
                                      extent_text(nodes, short_number));
}

const char *run_speedups(const evidence *e, yardstick by, extent paper, double margin, tally *t) {
    const rule reaches = {AT_LEAST, 1, 0, 0};
    quantity least = exact_quantity(fmax(1, (1 - margin) * paper.least));
    quantity most = exact_quantity((1 - margin) * paper.most);
    quantity_list speedups = {0};
    EACH (r, e->cases) {
        PUSH(speedups, quantity_of(e->experiment, *r, "speedup", by));
        compare(&reaches, &LAST(speedups), &least, t);
    }
    quantity best = largest_quantity(&speedups);
    if (paper.most > paper.least)
        compare(&reaches, &best, &most, t);
    static const char *const clocks[] = {"measured", "projected", "counted"};
    buffer found = {0};
    for (size_t i = by == BY_SECONDS ? 0 : 2; i < (by == BY_SECONDS ? 2 : 3); i++)
        if (speedups_on(e, clocks[i]))
            append_item(&found, ", ", textf("%s %s", clocks[i], speedups_on(e, clocks[i])));
    return textf("%s: %s", scheme_name(e->cases.items[0]->given), contents(&found));
}
