/* Tests of the speedups in paper-speedups.csv. */
#include "stages/check/rules.h"

#include "formats/results/analysis.h"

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

bool is_range(const paper_speedup_list *paper) {
    EACH (value, *paper)
        if (!value->nodes_are_stated)
            return true;
    return false;
}

typedef struct {
    yardstick by;
    double band;
    tally *tally;
    buffer misses;
} band_test;

/* Each is a statement of its own, for which no other comparison can speak. */
static void compare_with_band(band_test *test, const estimate *ours, double paper,
                              const char *which) {
    double low = paper / test->band, high = paper * test->band;
    tally t = {0};
    outcome found = test->by == BY_SOLVES ? compare_with(ours, (rule){.is = AT_LEAST}, paper, &t)
                                          : compare_with(ours, (rule){EQUAL, (high - low) / 2, 0},
                                                         (low + high) / 2, &t);
    add_alike(test->tally, &t);
    if (found == FAILED)
        appendf(&test->misses, ", and %s %s, is %s than the paper's %s by a factor of %.2f", which,
                short_number(ours->middle), ours->middle > paper ? "higher" : "lower",
                exact_number(paper), fmax(ours->middle / paper, paper / ours->middle));
}

static void compare_ends(band_test *test, const quantity_list *ours,
                         const paper_speedup_list *paper) {
    extent papers = no_extent;
    EACH (value, *paper)
        extend(&papers, value->speedup);
    estimate least = extreme_of(ours, false), most = extreme_of(ours, true);
    compare_with_band(test, &least, papers.least, "the least,");
    compare_with_band(test, &most, papers.most, "the greatest,");
}

static void compare_stated(band_test *test, const result *r, const estimate *ours,
                           const paper_speedup_list *paper) {
    EACH (value, *paper)
        if (value->scheme.nodes == r->given->nodes)
            compare_with_band(test, ours, value->speedup,
                              textf("that at M = %d,", r->given->nodes));
}

static const char *speedups_found(const evidence *e, yardstick by) {
    static const char *const clocks[] = {"measured", "projected", "counted"};
    buffer found = {0};
    for (size_t i = by == BY_SECONDS ? 0 : 2; i < (by == BY_SECONDS ? 2 : 3); i++)
        if (speedups_on(e, clocks[i]))
            append_item(&found, ", ", textf("%s %s", clocks[i], speedups_on(e, clocks[i])));
    return contents(&found);
}

const char *run_speedups(const evidence *e, yardstick by, const paper_speedup_list *paper,
                         double band, tally *t) {
    band_test test = {by, band, t, {0}};
    quantity_list speedups = {0};
    tally gains = {0};
    EACH (r, e->cases) {
        PUSH(speedups, quantity_of(e->experiment, *r, "speedup", by));
        estimate ours = estimate_of(&LAST(speedups));
        if (by != BY_SOLVES)
            compare_with(&ours, (rule){.is = MORE}, 1, &gains);
        if (!is_range(paper))
            compare_stated(&test, *r, &ours, paper);
    }
    if (is_range(paper))
        compare_ends(&test, &speedups, paper);
    add_alike(t, &gains);
    return textf("%s: %s%s", scheme_name(e->cases.items[0]->given), speedups_found(e, by),
                 contents(&test.misses));
}
