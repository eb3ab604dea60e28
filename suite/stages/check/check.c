#include "stages/check/check.h"

#include "stages/check/examination.h"
#include "stages/check/own_references.h"

#define NO_REFERENCE                                                                               \
    "there is no reference for these settings, and check --make-references makes one"

/* The keys of the cases that the experiment of this name has as it is shipped. */
static map shipped_cases(const descriptor *d) {
    map keys = {0};
    descriptor_list variants = shipped_variants(d->name);
    EACH (variant, variants)
        EACH (c, (*variant)->cases)
            if ((*variant)->kind == d->kind && (*variant)->last_step == d->last_step)
                map_put(&keys, c->key, c);
    return keys;
}

/* Returns NULL, or why the case remains unchecked. Agreeing with itself does not count. */
static const char *examine(examination *x, bool is_shipped) {
    const result *r = x->result;
    check_against_itself(x);
    if (x->reference.generated)
        check_against_generator(x);
    check_against_pysdc(x);
    if (is_shipped && is_adaptive_row(r->row) && !is_peer(r->given))
        check_against_tolerance(x);
    size_t of_scheme = x->comparisons;
    const char *no_solution = check_against_solution(x);
    if (x->reference.lacks_generated)
        return NO_REFERENCE;
    if (x->reference.generated)
        return of_scheme > 0 ? NULL
                             : "the node solver or round-off decides whether it diverges, and it "
                               "has no first step to compare";
    /* Even if its error is right, that says little of its LTE and its other numbers. */
    if (!is_adaptive_row(r->row) && x->reference.refusal)
        return x->reference.refusal;
    return x->comparisons > 0 ? NULL : no_solution;
}

static checked_case check_case_of(const references *stored, const experiment *e, const result *r,
                                  bool is_shipped, bool strict) {
    examination x = {
        .stored = stored, .experiment = e, .result = r, .reference = reference_for(stored, e, r)};
    checked_case c = {.id = r->test->id, .lacks_reference = x.reference.lacks_generated};
    if (r->row)
        c.reason = examine(&x, is_shipped);
    else
        miss(&x, "expected a row in cases.csv, found none");
    if (is_shipped && r->row && !is_adaptive_row(r->row) &&
        (c.lacks_reference || x.reference.refusal))
        miss(&x, "this shipped case has no reference in reference-data/generated");
    else if (strict && c.lacks_reference)
        miss(&x, NO_REFERENCE);
    const generated_reference *generated = x.reference.generated;
    c.is_bounded = generated && round_off_decides(generated->quantities[QUANTITY_ERROR]);
    c.outcome = x.misses.count > 0 ? CASE_MISSED : c.reason ? CASE_SKIPPED : CASE_PASSED;
    c.comparisons = x.comparisons;
    c.misses = x.misses;
    return c;
}

static check_outcome check_experiment(const references *stored, const experiment *e, bool strict) {
    check_outcome outcome = {0};
    pool_mark before_shipped = pool_now();
    map shipped = shipped_cases(e->descriptor);
    pool_mark after_shipped = pool_now();
    EACH (r, e->results) {
        pool_mark before = pool_now();
        checked_case c = check_case_of(stored, e, r, map_get(&shipped, r->test->key), strict);
        pool_mark after = pool_now();
        renew_text(&c.reason);
        renew_texts(&c.misses);
        pool_release_between(before, after);
        outcome.passed += c.outcome == CASE_PASSED;
        outcome.missed += c.outcome == CASE_MISSED;
        outcome.unchecked += c.outcome == CASE_SKIPPED;
        PUSH(outcome.cases, c);
    }
    pool_release_between(before_shipped, after_shipped);
    return outcome;
}

check_outcome *check_results(const result_folder *folder, check_request request) {
    references stored = load_references();
    add_own_references(&stored, folder, request.makes_references);
    check_outcome *outcomes = NEW(check_outcome, folder->experiments.count);
    for (size_t i = 0; i < folder->experiments.count; i++)
        outcomes[i] = check_experiment(&stored, &folder->experiments.items[i], request.strict);
    return outcomes;
}
