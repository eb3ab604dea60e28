/* Every row of the pySDC references, read independently of `sdcdae check`. */
#include "cases.h"

static const char *settings_in(const row *r, const char *columns) {
    buffer text = {0};
    text_list names = split(columns, ' ');
    EACH (name, names)
        append_item(&text, " ", textf("%s=%s", *name, cell(r, *name)));
    return contents(&text);
}

static size_t misses;

/* Goes on after a miss, so that a failure lists them all. */
static void expect(const char *which, const row *r, const char *column, double found) {
    double tolerance = number_in(r, textf("%s_tolerance", column));
    if (isnan(tolerance) || fabs(found - number_in(r, column)) <= tolerance)
        return;
    print_error("MISS %s: %s is %.17g, expected %s within %g\n", which, column, found,
                cell(r, column), tolerance);
    misses++;
}

/* Dense Newton on the PDAE would take hours; test_problems covers it at a small nx. */
static bool is_affordable(const row *r, const char *solver) {
    return same_name(solver, "structured") || !same_name(cell(r, "problem"), "reaction-diffusion");
}

static size_t match_runs(const char *solver) {
    size_t count = misses = 0;
    const table *runs = reference_data("pysdc-runs.csv");
    EACH (r, runs->rows) {
        if (!is_affordable(r, solver))
            continue;
        const char *which = textf(
            "%s node_solver=%s",
            settings_in(r, "problem method preconditioner nodes dt stop e_tol k_max"), solver);
        trace t = run_with(which, (trace_request){0});
        expect(which, r, "error", t.error.all);
        expect(which, r, "sweeps", (double)t.counters.sweeps);
        if (t.ok)
            assert_close((double)t.counters.steps, number_in(r, "steps"), 0);
        count++;
    }
    return count;
}

static size_t match_sweeps(const char *solver) {
    size_t count = 0;
    const table *sweeps = reference_data("pysdc-sweeps.csv");
    number_list errors = {0};
    EACH (r, sweeps->rows) {
        if (!is_affordable(r, solver))
            continue;
        const char *which = textf("%s node_solver=%s",
                                  settings_in(r, "problem method preconditioner nodes dt"), solver);
        size_t sweep = (size_t)number_in(r, "sweep");
        if (sweep == 1) {
            trace t = run_with(which,
                               (trace_request){.keep = number_in(r, "step") > 1 ? KEEP_LAST_STEP
                                                                                : KEEP_FIRST_STEP});
            assert_true(t.ok);
            errors = t.steps.items[0].sweep_errors;
        }
        /* Round-off moves the end of Andrews' last step by up to two sweeps. */
        assert_true(sweep <= errors.count + (same_name(cell(r, "problem"), "andrews") ? 2 : 0));
        if (errors.items && sweep <= errors.count)
            expect(which, r, "error", errors.items[sweep - 1]);
        count++;
    }
    return count;
}

TEST(whole_runs_match_pysdc) {
    assert_int_equal(match_runs("structured"), 384);
    assert_int_equal(misses, 0);
}

TEST(whole_runs_match_pysdc_with_newton) {
    assert_int_equal(match_runs("newton"), 290);
    assert_int_equal(misses, 0);
}

TEST(each_sweep_matches_pysdc) {
    misses = 0;
    assert_int_equal(match_sweeps("structured"), 1462);
    assert_int_equal(match_sweeps("newton"), 1151);
    assert_int_equal(misses, 0);
}

TEST(andrews_reaches_the_refined_reference) {
    for (int i = 0; i < 20; i++) {
        trace t = run(textf(
            "problem=andrews reference=refined nodes=12 method=%s node_solver=%s preconditioner=%s",
            setting_table[SET_METHOD].names[i % 2], setting_table[SET_NODE_SOLVER].names[i / 2 % 2],
            setting_table[SET_PRECONDITIONER].names[i / 4]));
        assert_close(t.error.all, 0, 5e-11);
    }
}

TEST(min_sr_s_turns_unstable_at_13_and_14_nodes) {
    for (int nodes = 2; nodes <= 16; nodes++) {
        for (int si = 0; si <= 1; si++) {
            trace t =
                run(textf("problem=heat-modes preconditioner=MIN-SR-S e_tol=0 nodes=%d method=%s",
                          nodes, si ? "si-sdc" : "sdc-c"));
            double amplification = 0;
            for (size_t k = 0; k < 128; k++)
                amplification = fmax(amplification, fabs(t.u[k]));
            assert_int_equal(amplification > 1, nodes >= (si ? 13 : 14));
        }
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(whole_runs_match_pysdc), T(whole_runs_match_pysdc_with_newton),
                     T(each_sweep_matches_pysdc), T(andrews_reaches_the_refined_reference),
                     T(min_sr_s_turns_unstable_at_13_and_14_nodes));
}
