/* Every number of a case with fixed steps, against the generator's. */
#include "stages/check/examination.h"

#include <math.h>

static void compare_expected(examination *x, const char *what, expected_value expected,
                             double found) {
    compare_value(x, what, expected.value, found, expected.tolerance + x->reference.allowance);
}

/* What a node solve leaves can end the sweeps sooner, once it is near e_tol. */
static void compare_count(examination *x, const char *what, expected_count expected, double found) {
    const double near = 1e-3;
    if (expected.most == 0 || x->reference.allowance > near * value_of(x->result, "e_tol"))
        return;
    x->comparisons++;
    if (!(found >= (double)expected.least && found <= (double)expected.most))
        miss(x, "%s: expected %ld%s, found %s", what, expected.least,
             expected.most > expected.least ? textf(" to %ld", expected.most) : "",
             short_number(found));
}

/* Where the measure has stopped falling just above e_tol, it is round-off, and each further sweep
 * ends the step by chance. No range can bound such a wait, so those sweeps are taken off a count
 * that is too high. An exact count says that round-off plays no part. */
static size_t sweeps_but_for_chance(const examination *x, expected_count expected) {
    const double just_above = 4, least_fall = 0.5;
    const row_list *found = &x->result->sweeps;
    size_t count = found->count;
    for (; expected.least < expected.most && count > (size_t)expected.most && count > 2; count--) {
        double last = number_in(found->items[count - 2], "measure");
        if (!(last < just_above * value_of(x->result, "e_tol") &&
              last > least_fall * number_in(found->items[count - 3], "measure")))
            break;
    }
    return count;
}

/* Round-off may add sweeps after the reference's last, and they change less than e_tol. */
static void check_step(examination *x, const expected_step *step) {
    const row_list *found = &x->result->sweeps;
    size_t stored = step->errors.count;
    compare_count(x, "sweeps of the step", step->sweeps,
                  (double)sweeps_but_for_chance(x, step->sweeps));
    for (size_t k = 0; stored > 0 && k < found->count; k++) {
        expected_value expected = step->errors.items[k < stored ? k : stored - 1];
        expected.tolerance += k < stored ? 0 : value_of(x->result, "e_tol");
        compare_expected(x, textf("error after sweep %zu", k + 1), expected,
                         number_in(found->items[k], "error"));
    }
}

static void check_final_state(examination *x, const expected_values *state) {
    const row_list *found = &x->result->states;
    for (size_t i = 0; i < state->count; i++)
        compare_expected(x, textf("final state, value %zu", i + 1), state->items[i],
                         i < found->count ? number_in(found->items[i], "value") : NAN);
}

/* Older folders have none of the columns from lte on. An amplification is the difference of two
 * runs, over a change of 2^-16. */
static void check_quantity(examination *x, generator_quantity which) {
    const char *column = quantity_columns[which];
    const table *cases = x->result->row->owner;
    expected_value expected = x->reference.generated->quantities[which];
    if (which == QUANTITY_AMPLIFICATION)
        expected.tolerance += 2 * x->reference.allowance / 0x1p-16;
    if (has_column(cases, column) || has_column(cases, "worst_t"))
        compare_expected(x, column, expected, value_of(x->result, column));
}

void check_against_generator(examination *x) {
    const generated_reference *expected = x->reference.generated;
    const descriptor *d = x->experiment->descriptor;
    bool ok = is_ok(x->result);
    if (expected->status != EXPECT_EITHER) {
        x->comparisons++;
        if (ok != (expected->status == EXPECT_OK))
            miss(x, "status: expected %s, found %s", ok ? "diverged" : "ok",
                 cell(x->result->row, "status"));
    }
    if (expected->status != EXPECT_EITHER || value_of(x->result, "steps") > 0)
        check_quantity(x, QUANTITY_LTE);
    if (!ok)
        return;
    if (times_one_step(d->kind))
        check_step(x, d->last_step ? &expected->last_step : &expected->first_step);
    for (generator_quantity which = 0; which < QUANTITY_COUNT; which++)
        if (which != QUANTITY_LTE &&
            (which > QUANTITY_ERROR_Z || !is_scored_at_nodes(x->experiment, x->result)))
            check_quantity(x, which);
    compare_value(x, "steps", (double)expected->steps, value_of(x->result, "steps"), 0);
    compare_count(x, "sweeps", expected->sweeps, value_of(x->result, "sweeps"));
    check_final_state(x, &expected->final_state);
}
