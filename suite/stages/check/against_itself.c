/* Numbers of one case that must agree with each other, whatever round-off does. */
#include "formats/descriptor/coefficients.h"
#include "stages/check/examination.h"

#include <math.h>

static void require_equal(examination *x, const char *what, double value, const char *other,
                          double expected) {
    if (!(fabs(value - expected) <= 2 * SAVED_PRECISION * fabs(expected)))
        miss(x, "%s is %s, but %s is %s", what, short_number(value), other, short_number(expected));
}

static void check_step(examination *x) {
    const result *r = x->result;
    if (value_of(r, "step_sweeps") != (double)r->sweeps.count || r->sweeps.count == 0) {
        miss(x, "expected %s rows in sweeps.csv, found %zu", cell(r->row, "step_sweeps"),
             r->sweeps.count);
        return;
    }
    double last = number_in(LAST(r->sweeps), "error"), lte = newer_value_of(r, "lte");
    if (!isnan(last))
        require_equal(x, "step_error", value_of(r, "step_error"), "the last error in sweeps.csv",
                      last);
    if (!isnan(lte) && !x->experiment->descriptor->last_step)
        require_equal(x, "lte", lte, "the last error in sweeps.csv", last);
}

/* FULL solves no nodes, and an event takes solves of its own, as a user's problem may have. */
static bool solves_each_node_once_a_sweep(const result *r) {
    return !is_adaptive_row(r->row) && !same_name(cell(r->row, "preconditioner"), "FULL") &&
           !is_code_file(r->given->problem) && !same_name(cell(r->row, "problem"), "switching");
}

void check_against_itself(examination *x) {
    const result *r = x->result;
    if (!is_ok(r))
        return;
    EACH (state, r->states)
        if (!isfinite(number_in(*state, "value")))
            miss(x, "the final state has the value '%s'", cell(*state, "value"));
    if (times_one_step(x->experiment->descriptor->kind))
        check_step(x);
    if (solves_each_node_once_a_sweep(r))
        require_equal(x, "node_solves", value_of(r, "node_solves"), "what the sweeps need",
                      (value_of(r, "nodes") - idle_nodes(r->given)) *
                          (value_of(r, "sweeps") +
                           (r->given->start == SDC_START_EULER ? value_of(r, "steps") : 0)));
    if (newer_value_of(r, "linf_error") <
        fmax(newer_value_of(r, "lte"),
             x->experiment->descriptor->kind->compares_solvers ? 0 : value_of(r, "error")))
        miss(x, "linf_error is %s, which is below lte or error", cell(r->row, "linf_error"));
    if (!isnan(value_of(r, "digits")))
        require_equal(x, "digits", value_of(r, "digits"), "-log10(error)",
                      -log10(value_of(r, "error")));
}
