/* A test's rule in words. They are made from its keys, so that they cannot say another rule. */
#include "stages/check/rules.h"

static const char *noun_for(const char *name) {
    static const char *const nouns[][2] = {
        {"sweeps", "the number of sweeps"},
        {"step_sweeps", "the number of sweeps in the step"},
        {"step_error", "the step's final error"},
        {"error_after_1", "the error after one sweep"},
        {"error_after_2", "the error after two sweeps"},
        {"error_after_2m_1", "the error after 2M - 1 sweeps"},
        {"sweeps_at_turns", "the mean number of sweeps at turning points"},
        {"time_at_turns", "the mean time of a step at turning points"},
        {"time_elsewhere", "that of the other steps"},
        {"time_to_1e-4", "the time to an error of 1e-4"},
        {"share_to_1e-4", "the share of the step's time that an error of 1e-4 takes"},
        {"reversals_1", "the number of reversals of the first unknown"},
        {"reversals_2", "the number of reversals of the second unknown"},
        {"stiff_limit", "the spectral radius of a sweep in the stiff limit"},
        {"nonstiff_limit", "the spectral radius of Q - Q_delta"},
        {"diverged", "the number of divergences"},
        {"has_diverged", "it diverges"},
        {"imbalance", "the work of each sweep's busiest process over the mean work"},
        {"steps_at_k_max", "the number of steps that stop at k_max"},
        {"iterations_a_node", "the number of Newton iterations in a node solve"},
        {"order_y", "the fitted order in y"},
        {"order_z", "the fitted order in z"},
        {"expected_order", "the order that its nodes, start and sweeps allow"},
        {"order_y_is_unsettled", "its slope is still rising where the error nears round-off"},
        {"order_z_is_unsettled", "its slope is still rising where the error nears round-off"},
        {"e_tol", "e_tol"}};
    double number;
    for (size_t i = 0; i < COUNT_OF(nouns); i++)
        if (same_name(name, nouns[i][0]))
            return nouns[i][1];
    return parse_number(name, &number) ? name : textf("the %s", name);
}

static const char *selection_text(const node *selection) {
    buffer text = {0};
    EACH (entry, selection->children) {
        buffer values = {0};
        node list = as_list(entry);
        EACH (value, list.children)
            append_item(&values, value == &LAST(list.children) ? " or " : ", ",
                        replaced(scalar_of(value), "..", " to "));
        const char *key = same_name(entry->key, "nodes") ? "M" : entry->key;
        append_item(&text, " and ", textf("%s = %s", key, contents(&values)));
    }
    return contents(&text);
}

static const char *subject_of(const node *test) {
    const char *noun = noun_for(value_name(test)), *pool = child_text(test, "pool", "");
    if (same_name(pool, "trend"))
        return textf(
            "the factor by which %s changes from the least M to the greatest, by a fit for "
            "each scheme,",
            noun);
    if (same_name(pool, "all"))
        return textf("%s, in the mean over all cases,", noun);
    if (same_name(pool, "best"))
        return textf("%s, at each scheme's best M,", noun);
    return *pool ? textf("%s, in each scheme's mean over M,", noun)
                 : textf("%s of each case", noun);
}

static const char *bound_of(const node *test) {
    const node *against = child(test, "against"), *times = child(test, "times");
    return textf("%s%s", times ? textf("%s times ", scalar_of(times)) : "",
                 against ? textf("that with %s", selection_text(against))
                         : noun_for(scalar_of(required_child(test, "than"))));
}

static const char *experiments_of(const node *test) {
    buffer text = {0};
    node names = as_list(required_child(test, "in"));
    EACH (name, names.children)
        append_item(&text, " or else ", scalar_of(name));
    return contents(&text);
}

const char *comparisons_rule(const node *test) {
    static const char *const relations[] = {"above", "below", "at least", "at most", "equal to"};
    const char *cases = selection_text(required_child(test, "of"));
    const node *tie = child(test, "tie"), *unless = child(test, "unless");
    return textf("%s %s%s, %s is %s %s%s%s",
                 child(test, "aside") ? "Not for the verdict: in" : "In", experiments_of(test),
                 *cases ? textf(" with %s", cases) : "", subject_of(test),
                 relations[relation_of(test)], bound_of(test),
                 tie ? textf(", where a difference of up to %s is a tie", scalar_of(tie)) : "",
                 unless ? textf(", unless %s", noun_for(scalar_of(unless))) : "");
}

const char *speedups_rule(const paper_speedup_list *paper, double band) {
    return textf(
        "In %s, each speedup of %s is above 1, and %s within a factor of %s of the paper's",
        paper->items[0].experiment, scheme_name(&paper->items[0].scheme),
        is_range(paper) ? "the least and the greatest over M are"
                        : "at each M that the paper names it is",
        exact_number(band));
}
