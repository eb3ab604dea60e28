#include "stages/check/rules.h"

#include "formats/results/analysis.h"

#include <string.h>

void extend(extent *e, double value) {
    *e = (extent){fmin(e->least, value), fmax(e->most, value)};
}

const char *extent_text(extent e, const char *(*format)(double)) {
    const char *least = format(e.least), *most = format(e.most);
    return isnan(e.least)             ? "none"
           : strcmp(least, most) == 0 ? least
                                      : textf("%s to %s", least, most);
}

relation relation_of(const node *test) {
    static const char *const relations[] = {"more", "less", "at-least", "at-most", "equal", NULL};
    const node *is = required_child(test, "is");
    int index = find_name(scalar_of(is), relations);
    if (index < 0)
        refuse(is, "%s", unknown_name("relation", is->text, relations));
    return (relation)index;
}

static rule rule_of(const node *test) {
    const node *tie = child(test, "tie");
    rule r = {relation_of(test), 0, 0};
    if (!tie)
        return r;
    const char *text = scalar_of(tie);
    double width =
        number_of(&(node){.text = copy_of(text, strcspn(text, "%")), .place = tie->place});
    *(ends_with(text, "%") ? &r.relative_tie : &r.tie) = ends_with(text, "%") ? width / 100 : width;
    return r;
}

/* To a trend. */
typedef struct {
    const char *scheme, *steps;
} exception;

typedef struct {
    const evidence *evidence;
    yardstick by;
    rule rule;
    double factor;
    tally tally;
    size_t left_out;
    extent values, others, ratios;
    LIST(exception) exceptions;
} test_run;

/* Times are compared by their ratio, which has less noise than either. */
static void compare_and_note(test_run *run, const quantity *value, const quantity *other) {
    quantity ratio = ratio_of(value, other);
    estimate own = estimate_of(ratio.is_timed ? &ratio : value);
    compare_with(&own, run->rule, run->factor * (ratio.is_timed ? 1 : middle_of(other)),
                 &run->tally);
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
    const char *unless = child_text(run->evidence->test, "unless", NULL);
    EACH (r, run->evidence->cases) {
        if (unless && named_value(run->evidence->experiment, *r, unless) == 1) {
            run->left_out++;
            continue;
        }
        quantity value = own_value(run, *r);
        quantity_list others = {0};
        add_others(run, *r, &others);
        EACH (other, others)
            compare_and_note(run, &value, other);
    }
}

static void compare_merged(test_run *run, const result_list *cases,
                           quantity (*merge)(const quantity_list *)) {
    quantity_list values = {0}, others = {0};
    EACH (r, *cases) {
        PUSH(values, own_value(run, *r));
        add_others(run, *r, &others);
    }
    quantity value = merge(&values), other = merge(&others);
    compare_and_note(run, &value, &other);
}

/* The steps from one M to the next that go against the trend which the test wants. */
static void note_exceptions(test_run *run, const result_list *curve, const quantity_list *values) {
    bool should_rise = run->rule.is == MORE || run->rule.is == AT_LEAST;
    buffer steps = {0};
    for (size_t i = 1; i < curve->count; i++) {
        double change = middle_of(&values->items[i]) - middle_of(&values->items[i - 1]);
        if (should_rise ? change < 0 : change > 0)
            append_item(&steps, ", ", textf("%d", curve->items[i]->given->nodes));
    }
    if (steps.length > 0)
        PUSH(run->exceptions,
             (exception){scheme_name(curve->items[0]->given),
                         textf("%s at M = %s", should_rise ? "falls" : "rises", contents(&steps))});
}

static const char *exceptions_of(const test_run *run) {
    buffer text = {0};
    bool are_all_alike =
        run->exceptions.count == run->tally.held + run->tally.failed + run->tally.undecided;
    EACH (each, run->exceptions) {
        append_item(&text, ", and ", textf("%s %s", each->scheme, each->steps));
        are_all_alike &= strcmp(each->steps, run->exceptions.items[0].steps) == 0;
    }
    if (run->exceptions.count == 0)
        return "";
    return are_all_alike ? textf(", though each %s", run->exceptions.items[0].steps)
                         : textf(", though %s", contents(&text));
}

static void compare_trend(test_run *run, const result_list *curve) {
    quantity_list values = {0}, others = {0};
    number_list nodes = {0};
    EACH (r, *curve) {
        PUSH(values, own_value(run, *r));
        PUSH(nodes, value_of(*r, "nodes"));
    }
    add_others(run, curve->items[0], &others);
    quantity trend = trend_quantity(&values, &nodes);
    compare_and_note(run, &trend, others.items);
    note_exceptions(run, curve, &values);
}

static void compare_pooled(test_run *run, const node *pool) {
    enum { MEAN, BEST, ALL, TREND };
    static const char *const names[] = {"mean", "best", "all", "trend", NULL};
    int how = find_name(scalar_of(pool), names);
    if (how < 0)
        refuse(pool, "%s", unknown_name("pool", pool->text, names));
    group_list groups = group_by(&run->evidence->cases, how == ALL ? 0 : SCHEME);
    EACH (group, groups) {
        if (how == TREND)
            compare_trend(run, group);
        else
            compare_merged(run, group, how == BEST ? largest_quantity : mean_quantity);
    }
}

static const char *counts_of(const test_run *run) {
    const tally *t = &run->tally;
    return textf("true in %zu of %zu%s%s%s", t->held, t->held + t->failed + t->undecided,
                 t->tied > 0 ? textf(", %zu tied", t->tied) : "",
                 t->undecided > 0 ? textf(", %zu within the noise", t->undecided) : "",
                 run->left_out > 0 ? textf(", with %zu left out", run->left_out) : "");
}

static const char *values_of(const test_run *run) {
    static const char *const units[] = {
        [BY_SECONDS] = "times", [BY_ITERATIONS] = "Newton iterations", [BY_SOLVES] = "node solves"};
    const node *test = run->evidence->test;
    if (same_name(child_text(test, "pool", ""), "trend"))
        return textf("by a factor of %s", extent_text(run->values, short_number));
    if (strncmp(value_name(test), "time", strlen("time")) == 0)
        return textf("ratio of %s %s", units[run->by], extent_text(run->ratios, short_number));
    return textf("%s against %s", extent_text(run->values, short_number),
                 extent_text(run->others, short_number));
}

const char *run_comparisons(const evidence *e, yardstick by, tally *t) {
    const node *times = child(e->test, "times");
    test_run run = {e,
                    by,
                    rule_of(e->test),
                    times ? number_of(times) : 1,
                    .values = no_extent,
                    .others = no_extent,
                    .ratios = no_extent};
    if (child(e->test, "pool"))
        compare_pooled(&run, child(e->test, "pool"));
    else
        compare_each(&run);
    add_alike(t, &run.tally);
    return textf("%s: %s (%s)%s", scalar_of(required_child(e->test, "called")), counts_of(&run),
                 values_of(&run), exceptions_of(&run));
}
