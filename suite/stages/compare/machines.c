/* Between two machines every time differs. What tells of a fault is a case that differs by another
 * factor than the rest. */
#include "stages/compare/compare.h"

#include <string.h>

/* Beyond both the drift of a noisy machine and what processors of one kind differ by. */
static const double standing_out = 2;

static void add_scheme(machine_comparison *m, const named_group *g) {
    const result *first = ((const case_comparison *)g->cases.items[0])->before;
    PUSH(m->schemes, (scheme_ratios){cell(first->row, "problem"), scheme_name(first->given), {0}});
    EACH (c, g->cases)
        PUSH(LAST(m->schemes).ratios, ((const case_comparison *)*c)->ratio.median);
}

static int by_name(const void *left, const void *right) {
    const scheme_ratios *a = left, *b = right;
    int order = strcmp(a->problem, b->problem);
    return order != 0 ? order : strcmp(a->scheme, b->scheme);
}

static int largest_first(const void *left, const void *right) {
    double a = (*(const case_comparison *const *)left)->ratio.median;
    double b = (*(const case_comparison *const *)right)->ratio.median;
    return (a < b) - (a > b);
}

static int smallest_first(const void *left, const void *right) {
    return -largest_first(left, right);
}

void compare_machines(comparison *all) {
    machine_comparison *m = &all->machines;
    number_list ratios = {0};
    grouping schemes = {0};
    EACH (c, all->cases) {
        if (!c->is_timed_alike)
            continue;
        PUSH(ratios, c->ratio.median);
        add_to_group(
            &schemes,
            textf("%s\n%s", cell(c->before->row, "problem"), scheme_name(c->before->given)), c);
    }
    EACH (g, schemes.groups)
        add_scheme(m, *g);
    m->cases = ratios.count;
    m->typical_ratio = spread_of(&ratios).median;
    EACH (c, all->cases) {
        bool is_slower = c->ratio.low > standing_out * m->typical_ratio;
        c->stands_out =
            c->is_timed_alike && (is_slower || c->ratio.high < m->typical_ratio / standing_out);
        if (c->stands_out)
            PUSH(*(is_slower ? &m->slower : &m->faster), c);
    }
    SORT(m->schemes, by_name);
    SORT(m->slower, largest_first);
    SORT(m->faster, smallest_first);
}

static const char *trait_of(const case_comparison *c, const char *column) {
    if (same_name(column, "ranks"))
        return value_of(c->after, column) > 1 ? "more than one" : "1";
    return cell(c->after->row, column);
}

static bool sets_apart(const comparison *all, const compared_list *cases, const char *column) {
    const char *value = trait_of(cases->items[0], column);
    size_t alike = 0;
    EACH (c, *cases)
        if (!same_name(trait_of(*c, column), value))
            return false;
    EACH (c, all->cases)
        alike += c->is_timed_alike && same_name(trait_of(c, column), value);
    return *value && 2 * (alike - cases->count) < all->machines.cases - cases->count;
}

const char *common_traits(const comparison *all, const compared_list *cases) {
    static const char *const columns[] = {"problem", "method",   "preconditioner", "node_solver",
                                          "ranks",   "exchange", "batch",          "mode"};
    buffer traits = {0};
    for (size_t i = 0; cases->count > 1 && i < COUNT_OF(columns); i++)
        if (sets_apart(all, cases, columns[i]))
            append_item(&traits, ", ",
                        textf("%s = %s", columns[i], trait_of(cases->items[0], columns[i])));
    return contents(&traits);
}
