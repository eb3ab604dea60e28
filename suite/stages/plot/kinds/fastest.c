/* The fastest case of a grid for each accuracy. */
#include "stages/plot/kinds/scans.h"

#include <math.h>

#define CHOICES (SCHEME | ONLY(SET_NODES) | ONLY(SET_DT))

/* NULL if none reaches the target. `other_than` may be NULL, and else its scheme is left out. */
static const result *fastest_of(const result_list *results, double target, const result *other_than,
                                bool measured) {
    const result *best = NULL;
    double least = HUGE_VAL;
    EACH (r, *results) {
        if (!(newer_value_of(*r, "linf_error") <= target) || (measured && !is_measured(*r)) ||
            (other_than && same_scheme((*r)->given, other_than->given)))
            continue;
        double seconds = calm_seconds(*r).median;
        if (seconds < least) {
            least = seconds;
            best = *r;
        }
    }
    return best;
}

static const char *described(const result *r) {
    return r ? textf("%s, M = %s, dt = %s", scheme_name(r->given), cell(r->row, "nodes"),
                     short_value(r, "dt"))
             : "";
}

static const char *seconds_of(const result *r) {
    return r ? short_number(calm_seconds(r).median) : "";
}

static void add_fastest(table *t, const char *variant, const result_list *results, double target) {
    const result *best = fastest_of(results, target, NULL, false);
    const result *next = best ? fastest_of(results, target, best, false) : NULL;
    const result *measured =
        best && !is_measured(best) ? fastest_of(results, target, NULL, true) : NULL;
    ADD_ROW(t, variant, short_number(target), best ? described(best) : "none reaches it",
            best ? short_value(best, "linf_error") : "", seconds_of(best),
            best ? cell(best->row, "clock") : "", described(next),
            next ? textf("%.2f", calm_seconds(next).median / calm_seconds(best).median) : "",
            described(measured), seconds_of(measured));
}

table *tabulate_fastest(const experiment *e) {
    table *t = new_table(
        "problem,target,fastest,L∞ error,seconds,clock,next best,its time over the fastest,"
        "fastest measured,its seconds");
    static const double usual[] = {1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12};
    number_list targets = targets_or(e->descriptor, usual, COUNT_OF(usual));
    result_list present = present_results(e);
    group_list variants = variants_of(e, CHOICES);
    bool problem_says_all = group_by(&present, ONLY(SET_PROBLEM)).count == variants.count;
    EACH (results, variants) {
        const result *first = results->items[0];
        const char *problem = cell(first->row, "problem");
        const char *variant = problem_says_all
                                  ? problem
                                  : variant_title(e, first, CHOICES | ONLY(SET_PROBLEM), problem);
        EACH (target, targets)
            add_fastest(t, variant, results, *target);
    }
    return t;
}
