/* The generator of the references against the numbers that come from elsewhere. */
#include "cases.h"

#include <collocation.h>
#include <outcome.h>

static size_t misses;

static const double *stored_min_sr_s(int nodes) {
    double *diagonal = NEW(double, GENERATOR_MAX_NODES);
    const table *t = reference_data("min-sr-s.csv");
    EACH (r, t->rows)
        if (number_in(r, "nodes") == nodes)
            diagonal[(int)number_in(r, "row") - 1] = number_in(r, "value");
    return diagonal;
}

/* pysdc-sweeps.csv leaves the stopping rule to the problem's defaults. */
static generator_case case_in(const row *r) {
    const char *name = cell(r, "problem");
    bool andrews = same_name(name, "andrews"), linear = same_name(name, "linear");
    bool si = same_name(cell(r, "method"), "si-sdc"), has_rule = has_column(r->owner, "stop");
    return (generator_case){.problem = {name, linear || andrews ? 0 : 256, .published = true},
                            .method = si ? SI_SDC : SDC_C,
                            .start = si ? FROM_ZERO : FROM_SLOPE,
                            .preconditioner = cell(r, "preconditioner"),
                            .min_sr_s = stored_min_sr_s((int)number_in(r, "nodes")),
                            .nodes = (int)number_in(r, "nodes"),
                            .k_max = has_rule  ? (int)number_in(r, "k_max")
                                     : linear  ? 12
                                     : andrews ? 20
                                               : 25,
                            .dt = number_in(r, "dt"),
                            .t_end = !has_rule && !andrews ? number_in(r, "dt")
                                     : linear              ? 1
                                     : andrews             ? 0.03
                                                           : 0.25,
                            .e_tol = has_rule  ? number_in(r, "e_tol")
                                     : andrews ? 1e-9
                                               : 1e-12,
                            .stop = has_rule && same_name(cell(r, "stop"), "error") ? ON_ERROR
                                                                                    : ON_INCREMENT};
}

/* Goes on after a miss, so that a failure lists them all. */
static void expect(const row *r, const char *column, double found) {
    double tolerance = number_in(r, textf("%s_tolerance", column));
    if (isnan(tolerance) || fabs(found - number_in(r, column)) <= tolerance)
        return;
    print_error("MISS %s:%zu: %s is %.17g, expected %s within %g\n", r->owner->path, r->line,
                column, found, cell(r, column), tolerance);
    misses++;
}

static size_t match_runs(const char *file, double authors_tolerance) {
    const table *runs = reference_data(file);
    EACH (r, runs->rows) {
        if (!*cell(r, "error_tolerance"))
            continue;
        workspace memory = {0};
        generator_case c = case_in(r);
        c.authors_tolerance = authors_tolerance;
        outcome exact = run_in_extended(&c, (disturbed_by){0}, &memory);
        assert_true(exact.ok);
        assert_close((double)exact.steps, number_in(r, "steps"), 0);
        expect(r, "error", (double)exact.quantities[QUANTITY_ERROR].value);
        expect(r, "sweeps", (double)run_in_double(&c, (disturbed_by){0}, &memory).sweeps);
        free_workspace(&memory);
    }
    return runs->rows.count;
}

/* Round-off prolongs the sweeps, so their number is compared in pySDC's own precision. */
TEST(whole_runs_match_pysdc) {
    misses = 0;
    assert_int_equal(match_runs("pysdc-runs.csv", 0), 384);
    assert_int_equal(misses, 0);
}

TEST(the_authors_rule_matches_its_stored_runs) {
    misses = 0;
    assert_int_equal(match_runs("authors-runs.csv", 1e-14), 4);
    assert_int_equal(misses, 0);
}

TEST(each_sweep_matches_pysdc) {
    const table *sweeps = reference_data("pysdc-sweeps.csv");
    workspace memory = {0};
    step_outcome step = {0};
    misses = 0;
    EACH (r, sweeps->rows) {
        int sweep = (int)number_in(r, "sweep");
        if (sweep == 1) {
            generator_case c = case_in(r);
            free_workspace(&memory);
            step = run_in_extended(&c, (disturbed_by){0}, &memory).last_step;
        }
        /* A step that has ended stays where it is. */
        int made = sweep < step.sweeps ? sweep : step.sweeps;
        expect(r, "error", made > 0 ? (double)step.errors[made - 1].value : NAN);
    }
    free_workspace(&memory);
    assert_int_equal(sweeps->rows.count, 1462);
    assert_int_equal(misses, 0);
}

static long double coefficient_for(const row *r, const collocation *rule) {
    int m = (int)number_in(r, "row") - 1, j = (int)number_in(r, "col") - 1;
    const char *kind = cell(r, "kind");
    if (same_name(kind, "nodes"))
        return rule->c[m];
    if (same_name(kind, "weights"))
        return rule->b[m];
    if (same_name(kind, "Q"))
        return rule->q[m][j];
    node_matrix d;
    generator_case c = {.preconditioner = kind, .nodes = rule->M};
    c.min_sr_s = same_name(kind, "MIN-SR-S") ? stored_min_sr_s(rule->M) : NULL;
    fill_preconditioner(&c, rule, 1, d);
    return d[m][j];
}

TEST(coefficients_match_qmat) {
    const table *t = reference_data("qmat-coefficients.csv");
    collocation rule = {0};
    EACH (r, t->rows) {
        if (rule.M != number_in(r, "nodes"))
            set_up_collocation(&rule, RADAU, (int)number_in(r, "nodes"));
        assert_close((double)coefficient_for(r, &rule), number_in(r, "value"),
                     same_name(cell(r, "kind"), "MIN-SR-S") ? 3e-12 : 3e-15);
    }
}

TEST(min_sr_s_must_have_its_defining_property) {
    for (int nodes = 2; nodes <= 16; nodes++) {
        double *diagonal = (double *)stored_min_sr_s(nodes);
        generator_case c = {
            {"linear"}, .preconditioner = "MIN-SR-S", diagonal, .nodes = nodes, .k_max = 1, .dt = 1,
            .t_end = 1};
        generated_reference made;
        assert_null(generate_reference(&c, &made));
        free_generated_reference(&made);
        diagonal[nodes / 2] *= 1 + 1e-11;
        assert_non_null(generate_reference(&c, &made));
    }
}

/* A moment before each stored row, the solution has been carried on from the row before. */
TEST(andrews_solution_leads_from_each_refined_state_to_the_next) {
    enum { ANGLES = 7, UNKNOWNS = 27 };
    static const double tolerance[] = {4e-15,
                                       5e-13}; /* for angles up to 16, and speeds up to 1500 */
    const table *t = reference_data("andrews-refined.csv");
    for (size_t k = 1; k < t->rows.count; k++) {
        double u[UNKNOWNS], before = number_in(&t->rows.items[k], "t") - 1e-13;
        long double moment = (long double)k / 1000 - before;
        assert_true(generator_solution(&(generator_problem){"andrews"}, before, u, UNKNOWNS));
        for (size_t i = 0; i < ANGLES + ANGLES; i++)
            assert_close((double)(u[i] + moment * u[ANGLES + i]),
                         number_in(&t->rows.items[k], t->columns.items[i + 1]),
                         tolerance[i / ANGLES]);
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(coefficients_match_qmat), T(min_sr_s_must_have_its_defining_property),
                     T(andrews_solution_leads_from_each_refined_state_to_the_next),
                     T(whole_runs_match_pysdc), T(the_authors_rule_matches_its_stored_runs),
                     T(each_sweep_matches_pysdc));
}
