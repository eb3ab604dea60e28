/* Errors, sweeps, work and states, which must agree between any two machines. A case with a stored
 * reference has that reference's tolerances, and any other the general ones of docs/compare.md. */
#include "formats/descriptor/coefficients.h"
#include "stages/compare/compare.h"

#include "execution/model/counters.h"

#include <math.h>

typedef struct {
    double error;  /* absolute; NaN where round-off decides */
    double sweeps; /* as a fraction, likewise */
} tolerances;

/* Round-off moves the count of inner iterations more than that of sweeps. */
static const double inner_work_slack = 0.25;
/* It also decides whether a node solve falls back on Newton's method, of up to so many iterations.
 */
static const double work_of_a_fallback = 50;

static double round_off_of(const case_reference *reference) {
    return reference->problem ? number_in(reference->problem, "round_off") : 1e-11;
}

/* How many times the error's tolerance the `index`th value of a final state may be off. */
static double state_scale(const case_reference *reference, size_t index, double value) {
    text_list scales =
        split(reference->problem ? cell(reference->problem, "state_scales") : "", ' ');
    double scale;
    if (scales.count > 0 &&
        parse_number(index < scales.count ? scales.items[index] : LAST(scales), &scale))
        return scale;
    return fmax(1, fabs(value));
}

static tolerances usual_tolerances(const case_reference *reference, const result *r) {
    double error = fmax(value_of(r, "error"), 0), round_off = round_off_of(reference);
    bool by_increment = same_name(cell(r->row, "stop"), "increment");
    round_off += reference->unsolved;
    if (reference->run && reference->unsolved == 0) {
        /* A run that stops on the error stays below e_tol, whatever round-off does. */
        double stored = number_in(reference->run, "error_tolerance");
        return (tolerances){isnan(stored) && !by_increment ? value_of(r, "e_tol") : stored,
                            number_in(reference->run, "sweeps_tolerance") / value_of(r, "sweeps")};
    }
    if (is_adaptive_row(r->row)) /* one step chosen differently changes all later ones */
        return (tolerances){
            round_off + 3 * error + 10 * (value_of(r, "rtol") + value_of(r, "atol")), 0.25};
    return (tolerances){round_off + 1e-3 * error + (by_increment ? value_of(r, "e_tol") : 0),
                        reference->ends_early ? NAN : 0.15};
}

/* Where the generator finds more round-off than usual, either run may be off by that much. */
static tolerances tolerances_for(const case_reference *reference, const result *r) {
    tolerances usual = usual_tolerances(reference, r);
    const generated_reference *generated = reference->generated;
    if (!generated || reference->run)
        return usual;
    if (generated->status != EXPECT_OK)
        return (tolerances){NAN, NAN};
    double sweeps =
        (double)(generated->sweeps.most - generated->sweeps.least) / value_of(r, "sweeps");
    return (tolerances){fmax(usual.error, 2 * generated->quantities[QUANTITY_ERROR].tolerance),
                        sweeps > usual.sweeps ? sweeps : usual.sweeps};
}

/* Those whose reference has no tolerance, and never reached e_tol, or that the generator saw
 * diverge. */
bool may_diverge(const case_reference *reference) {
    const row *run = reference->run;
    if (reference->generated && reference->generated->status != EXPECT_OK)
        return true;
    return run && isnan(number_in(run, "error_tolerance")) &&
           number_in(run, "steps_at_k_max") == number_in(run, "steps");
}

static void compare(buffer *found, const char *what, double before, double after,
                    double tolerance) {
    if (isnan(tolerance) || isnan(before) || fabs(after - before) <= tolerance * (1 + 1e-12))
        return;
    if (found->length < 200)
        append_item(found, "; ",
                    textf("%s %.10g -> %.10g (tolerance %.3g)", what, before, after, tolerance));
}

static void compare_count(buffer *found, const char *column, const result *before,
                          const result *after, double fraction, double slack) {
    double count = newer_value_of(before, column);
    if (has_column(after->row->owner, column))
        compare(found, column, count, value_of(after, column), fraction * count + slack);
}

static void compare_work(buffer *found, const result *before, const result *after,
                         double fraction) {
    bool adaptive = is_adaptive_row(before->row);
    double steps = value_of(before, "steps"), slack = adaptive ? 5 : 0;
    compare_count(found, "steps", before, after, adaptive ? fraction : 0, slack);
    compare_count(found, "sweeps", before, after, fraction, 10 * slack);
    compare_count(found, "node_solves", before, after, fraction, 100 * slack);
    double fallbacks =
        fabs(value_of(after, "newton_fallbacks") - value_of(before, "newton_fallbacks"));
    for (size_t i = 0; i < WORK_COUNTERS; i++) {
        const char *name = work_counters[i].name;
        double of_fallbacks =
            same_name(name, "newton_fallbacks") ? 0 : work_of_a_fallback * fallbacks;
        /* Rejections and steps at k_max are few, and hang on round-off one by one. */
        if (!same_name(name, "node_solves"))
            compare_count(found, name, before, after, fraction + inner_work_slack,
                          work_counters[i].per_rank ? 5 + 100 * slack + of_fallbacks
                                                    : 2 + steps / 2);
    }
}

static double value_in_row(const row_list *rows, size_t index, const char *column) {
    return index < rows->count ? number_in(rows->items[index], column) : NAN;
}

static void compare_sweeps(buffer *found, const case_reference *reference, const result *before,
                           const result *after, double otherwise) {
    compare(found, "sweeps of the step", (double)before->sweeps.count, (double)after->sweeps.count,
            isnan(otherwise) || reference->ends_early
                ? NAN
                : 2 + (reference->sweeps.count > 0 ? 0 : 0.2 * (double)before->sweeps.count));
    for (size_t k = 0; k < before->sweeps.count && k < after->sweeps.count; k++) {
        double error = value_in_row(&before->sweeps, k, "error");
        compare(found, textf("error after sweep %zu", k + 1), error,
                value_in_row(&after->sweeps, k, "error"),
                k < reference->sweeps.count
                    ? value_in_row(&reference->sweeps, k, "error_tolerance") + reference->unsolved
                    : otherwise + 1e-3 * error);
    }
}

static const char *numbers_that_differ(const case_reference *reference, const result *before,
                                       const result *after) {
    buffer found = {0};
    tolerances allowed = tolerances_for(reference, before);
    compare(&found, "error", value_of(before, "error"), value_of(after, "error"), allowed.error);
    if (!isnan(newer_value_of(after, "lte")))
        compare(&found, "lte", newer_value_of(before, "lte"), value_of(after, "lte"),
                allowed.error);
    compare_work(&found, before, after, allowed.sweeps);
    compare_sweeps(&found, reference, before, after, allowed.error);
    /* The error may score only some unknowns, and adaptive steps leave the others freer. */
    double state_tolerance = allowed.error * (is_adaptive_row(before->row) ? 30 : 1);
    for (size_t i = 0; i < before->states.count; i++) {
        double value = value_in_row(&before->states, i, "value");
        compare(&found, textf("final state, value %zu", i + 1), value,
                value_in_row(&after->states, i, "value"),
                state_tolerance * state_scale(reference, i, value));
    }
    return contents(&found);
}

case_verdict verdict_on_numbers(const case_reference *reference, const result *before,
                                const result *after, const char **detail) {
    bool has_diverged = is_ok(before) && !is_ok(after);
    if ((*detail = how_matrices_differ(before->given, after->given)))
        return has_diverged ? CASE_DIVERGED : CASE_CHANGED;
    if (has_diverged) {
        *detail = may_diverge(reference) ? "diverged, which round-off decides for this case"
                                         : cell(after->row, "message");
        return may_diverge(reference) ? CASE_SAME_NUMBERS : CASE_DIVERGED;
    }
    *detail = is_ok(before)  ? numbers_that_differ(reference, before, after)
              : is_ok(after) ? "no longer diverges"
                             : "diverged in both";
    return is_ok(before) && **detail ? CASE_CHANGED : CASE_SAME_NUMBERS;
}
