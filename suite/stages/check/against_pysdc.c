/* The runs and steps that the authors' own code has made. */
#include "stages/check/examination.h"

#include <math.h>

/* Round-off decides when the last sweeps of a step fall below e_tol. */
enum { SWEEP_COUNT_SLACK = 2 };

static void check_run(examination *x) {
    const row *run = x->reference.run;
    double error_tolerance = number_in(run, "error_tolerance") + x->reference.unsolved;
    double sweeps_tolerance = x->reference.ends_early ? NAN : number_in(run, "sweeps_tolerance");
    if (x->reference.same_error)
        compare_value(x, "error, by pySDC", number_in(run, "error"), value_of(x->result, "error"),
                      error_tolerance);
    compare_value(x, "sweeps, by pySDC", number_in(run, "sweeps"), value_of(x->result, "sweeps"),
                  sweeps_tolerance);
}

static void check_sweeps(examination *x) {
    const row_list *expected = &x->reference.sweeps, *found = &x->result->sweeps;
    compare_value(x, "sweeps of the step, by pySDC", (double)expected->count, (double)found->count,
                  x->reference.ends_early ? NAN : (double)SWEEP_COUNT_SLACK);
    size_t common = expected->count < found->count ? expected->count : found->count;
    for (size_t k = x->reference.lags && common > 0 ? common - 1 : 0; k < common; k++)
        compare_value(x, textf("error after sweep %zu, by pySDC", k + 1),
                      number_in(expected->items[k], "error"), number_in(found->items[k], "error"),
                      number_in(expected->items[k], "error_tolerance") + x->reference.unsolved);
}

/* A default that has drifted would otherwise leave its cases without these references. */
static void check_defaults(examination *x) {
    static const setting_id defaults[] = {SET_T_END, SET_E_TOL, SET_K_MAX};
    const result *r = x->result;
    for (size_t i = 0; i < (is_adaptive_row(r->row) ? 1 : COUNT_OF(defaults)); i++) {
        const char *key = setting_table[defaults[i]].key;
        double expected = number_in(x->reference.problem, key);
        if (!is_given(r->given, defaults[i]) && !(fabs(value_of(r, key) / expected - 1) < 1e-12))
            miss(x, "the default %s: expected %s, found %s", key, exact_number(expected),
                 cell(r->row, key));
    }
}

void check_against_pysdc(examination *x) {
    if (x->reference.problem)
        check_defaults(x);
    if (x->reference.run)
        check_run(x);
    if (x->reference.sweeps.count > 0)
        check_sweeps(x);
}
