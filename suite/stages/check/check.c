#include "stages/check/check.h"

#include "stages/check/references.h"

#include <math.h>

/* Round-off decides when the last sweeps of a step fall below e_tol. */
enum { SWEEP_COUNT_SLACK = 2 };

typedef struct {
    const experiment *experiment;
    const result *result;
    case_reference reference;
    check_outcome *outcome;
} examination;

static void miss(examination *x, const char *what) {
    PUSH(x->outcome->misses,
         textf("%s %s: %s", x->experiment->descriptor->name, x->result->test->id, what));
}

/* An empty tolerance means that round-off decides the value. */
static void compare(examination *x, const char *what, double expected, double found,
                    double tolerance) {
    if (isnan(tolerance))
        return;
    x->outcome->comparisons++;
    if (!(fabs(found - expected) <= tolerance))
        miss(x, textf("%s: expected %s, found %s, tolerance %.3g", what, exact_number(expected),
                      isnan(found) ? "NaN" : exact_number(found), tolerance));
}

static void check_run(examination *x) {
    const row *run = x->reference.run;
    double error_tolerance = number_in(run, "error_tolerance") + x->reference.unsolved;
    double sweeps_tolerance = x->reference.ends_early ? NAN : number_in(run, "sweeps_tolerance");
    if (isnan(error_tolerance) && isnan(sweeps_tolerance))
        return;
    if (!is_ok(x->result))
        miss(x, "status: expected ok, found diverged");
    if (x->reference.same_error)
        compare(x, "error", number_in(run, "error"), value_of(x->result, "error"), error_tolerance);
    compare(x, "sweeps", number_in(run, "sweeps"), value_of(x->result, "sweeps"), sweeps_tolerance);
    compare(x, "steps", number_in(run, "steps"), value_of(x->result, "steps"), 0);
}

static void check_final_state(examination *x) {
    text_list expected = split(cell(x->reference.state, "values"), ' ');
    double tolerance = number_in(x->reference.run, "error_tolerance") + x->reference.unsolved;
    const row_list *found = &x->result->states;
    for (size_t i = 0; i < expected.count; i++) {
        double value = NAN;
        parse_number(expected.items[i], &value);
        compare(x, textf("final state, value %zu", i + 1), value,
                i < found->count ? number_in(found->items[i], "value") : NAN,
                tolerance * state_scale(&x->reference, i, value));
    }
}

static void check_sweeps(examination *x) {
    const row_list *expected = &x->reference.sweeps, *found = &x->result->sweeps;
    if (!is_ok(x->result) && !x->reference.run)
        miss(x, "status: expected ok, found diverged");
    compare(x, "sweeps of the step", (double)expected->count, (double)found->count,
            x->reference.ends_early ? NAN : (double)SWEEP_COUNT_SLACK);
    size_t common = expected->count < found->count ? expected->count : found->count;
    for (size_t k = x->reference.lags && common > 0 ? common - 1 : 0; k < common; k++)
        compare(x, textf("error after sweep %zu", k + 1), number_in(expected->items[k], "error"),
                number_in(found->items[k], "error"),
                number_in(expected->items[k], "error_tolerance") + x->reference.unsolved);
}

/* A default that has drifted would otherwise leave its cases without a reference. */
static void check_defaults(examination *x) {
    static const setting_id defaults[] = {SET_T_END, SET_E_TOL, SET_K_MAX};
    const result *r = x->result;
    for (size_t i = 0; i < (is_adaptive_row(r->row) ? 1 : COUNT_OF(defaults)); i++) {
        const char *key = setting_table[defaults[i]].key;
        double expected = number_in(x->reference.problem, key);
        if (!is_given(r->given, defaults[i]) && !(fabs(value_of(r, key) / expected - 1) < 1e-12))
            miss(x, textf("the default %s: expected %s, found %s", key, exact_number(expected),
                          cell(r->row, key)));
    }
}

static void examine(examination *x) {
    const result *r = x->result;
    if (!r->row) {
        miss(x, "expected a row in cases.csv, found none");
        return;
    }
    if (times_one_step(x->experiment->descriptor->kind) && is_ok(r) &&
        value_of(r, "step_sweeps") != (double)r->sweeps.count)
        miss(x, textf("expected %s rows in sweeps.csv, found %zu", cell(r->row, "step_sweeps"),
                      r->sweeps.count));
    if (x->reference.problem)
        check_defaults(x);
    if (x->reference.run)
        check_run(x);
    if (x->reference.run && x->reference.state && is_ok(r))
        check_final_state(x);
    if (x->reference.sweeps.count > 0)
        check_sweeps(x);
}

static check_outcome check_experiment(const references *all, const experiment *e) {
    check_outcome outcome = {0};
    EACH (r, e->results) {
        size_t misses = outcome.misses.count, comparisons = outcome.comparisons;
        examine(&(examination){e, r, reference_for(all, e, r), &outcome});
        if (outcome.misses.count > misses)
            outcome.missed++;
        else if (outcome.comparisons > comparisons)
            outcome.passed++;
        else
            PUSH(outcome.unchecked_cases, r->test->id);
    }
    outcome.unchecked = outcome.unchecked_cases.count;
    return outcome;
}

check_outcome *check_results(const result_folder *folder) {
    references all = load_references();
    check_outcome *outcomes = NEW(check_outcome, folder->experiments.count);
    for (size_t i = 0; i < folder->experiments.count; i++)
        outcomes[i] = check_experiment(&all, &folder->experiments.items[i]);
    return outcomes;
}

const char *totals_in_words(const result_folder *folder, const check_outcome *outcomes) {
    check_outcome total = {0};
    for (size_t i = 0; i < folder->experiments.count; i++) {
        total.passed += outcomes[i].passed;
        total.missed += outcomes[i].missed;
        total.unchecked += outcomes[i].unchecked;
    }
    return textf("Cases against the stored references: %zu agree, %zu miss, %zu have none.",
                 total.passed, total.missed, total.unchecked);
}
