#include "stages/report/fastest.h"

#include "formats/results/analysis.h"
#include "formats/results/paper_figures.h"

#include <math.h>

/* Errors within this factor cannot be told apart in the paper's figures. */
static const double alike_errors = 2;

static bool is_parallel(const result *r) {
    return value_of(r, "ranks") > 1;
}

static const result *fastest_of(const result_list *cases, bool parallel, double error) {
    const result *best = NULL;
    EACH (r, *cases)
        if (is_ok(*r) && is_parallel(*r) == parallel && value_of(*r, "error") <= error &&
            calm_seconds(*r).median < (best ? calm_seconds(best).median : INFINITY))
            best = *r;
    return best;
}

static const result *most_accurate(const result_list *cases, bool only_measured) {
    const result *best = NULL;
    EACH (r, *cases)
        if (is_ok(*r) && is_parallel(*r) && (is_measured(*r) || !only_measured) &&
            !(value_of(*r, "error") >= value_of(best, "error")))
            best = *r;
    return best;
}

/* Where sweeps stop on the error, all cases aim at e_tol. Otherwise M decides the accuracy, and the
 * aim is the best that any M gives. */
static double accuracy_of(const result_list *cases) {
    const result *best = most_accurate(cases, false);
    return alike_errors *
           value_of(best, best && same_name(cell(best->row, "stop"), "error") ? "e_tol" : "error");
}

static fastest_cases fastest_in(const experiment *e, const claim *conclusion) {
    result_list authors = results_in_figure(e), present = present_results(e), tuned = {0};
    EACH (r, present)
        if ((*r)->given->conditions == CONDITIONS_RANKS)
            PUSH(tuned, *r);
    double error = accuracy_of(&authors);
    const result *measured = most_accurate(&authors, true);
    return (fastest_cases){conclusion, fastest_of(&authors, true, error),
                           fastest_of(&tuned, false, error), fastest_of(&tuned, true, error),
                           value_of(measured, "error") > error ? measured : NULL};
}

fastest_list find_fastest_cases(const result_folder *folder, const claim_list *claims) {
    fastest_list all = {0};
    EACH (c, *claims) {
        if (!c->conclusion_on || c->judged.measured + c->judged.projected == 0)
            continue;
        fastest_cases found = fastest_in(find_experiment(folder, c->experiments.items[0]), c);
        if (found.authors_parallel)
            PUSH(all, found);
    }
    return all;
}

static void add_case(table *t, const char *kind, const result *r) {
    if (r)
        ADD_ROW(t, cell(r->row, "problem"), kind, scheme_name(r->given), cell(r->row, "nodes"),
                short_number(value_of(r, "error")), short_number(calm_seconds(r).median),
                cell(r->row, "clock"));
}

table *fastest_table(const fastest_list *all) {
    table *t = new_table("problem,fastest case,scheme,M,error,seconds,clock");
    EACH (found, *all) {
        add_case(t, "parallel, authors' conditions", found->authors_parallel);
        add_case(t, "parallel, tuned C", found->tuned_parallel);
        add_case(t, "serial, tuned C", found->tuned_serial);
    }
    return t;
}
