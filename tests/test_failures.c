/* A run that cannot go on ends soon, names the cause and keeps the last good state. */
#include "small_problems.h"

static void assert_ends(outcome result, sdc_status status, const char *cause) {
    assert_contains(result.error.message, cause);
    assert_int_equal(result.status, status);
    assert_true(result.counters.steps + result.counters.rejected_steps < 2000);
}

TEST(nan_with_fixed_steps_names_the_step_and_node) {
    double u[] = {0, 1};
    outcome result = integrate(wave(&(sabotage){0.6, 0, -1}), with_dt(0.25), 1, u);
    assert_ends(result, SDC_DIVERGED, "step 3, node 3 (from t = 0.5): f returned NaN");
    assert_true(result.error.step == 3 && result.error.node == 3 && result.t == 0.5);
    assert_close(u[0], sin(0.5), 1e-10);
}

TEST(nan_with_adaptive_steps_gets_as_far_as_it_can) {
    double u[] = {0, 1};
    outcome result = integrate(wave(&(sabotage){0.6, 0, -1}), with_tolerance(1e-8), 1, u);
    assert_ends(result, SDC_DIVERGED, "f returned NaN");
    assert_close(result.t, 0.6, 1e-12);
    assert_close(u[0], sin(0.6), 1e-8);
}

TEST(a_recoverable_failure_is_retried_and_a_fatal_one_is_not) {
    double u[] = {0, 1};
    outcome result =
        integrate(wave(&(sabotage){0.6, SDC_RECOVERABLE, 3}), with_tolerance(1e-8), 1, u);
    assert_true(result.status == SDC_OK && result.counters.rejected_steps >= 3);
    assert_close(u[0], sin(1), 1e-8);
    result =
        integrate(wave(&(sabotage){0.6, SDC_FATAL, 1}), with_tolerance(1e-8), 1, (double[]){0, 1});
    assert_ends(result, SDC_CALLBACK_FAILED, "fatal");
}

FUNCTION(index_2) {
    out[0] = y[0] - sin(t);
    return SDC_SUCCESS;
}

FUNCTION(dependent_rows) {
    out[0] = z[0] + 0.3 * z[1] - 1.3;
    out[1] = 0.7 * (z[0] + 0.3 * z[1] - 1.3) + y[0] - sin(t);
    return SDC_SUCCESS;
}

TEST(a_singular_dg_dz_is_not_index_1) {
    for (int i = 0; i < 4; i++) {
        sdc_problem problem = {
            .ny = 1, .nz = i < 2 ? 1 : 2, .f = wave_f, .g = i < 2 ? index_2 : dependent_rows};
        double u[] = {0, 1, 1};
        assert_ends(integrate(problem, i % 2 ? with_dt(0.1) : with_tolerance(1e-6), 1, u),
                    SDC_NOT_INDEX_1, "not index 1");
        assert_true(u[0] == 0 && u[1] == 1);
    }
}

FUNCTION(square) {
    out[0] = z[0] - y[0] * y[0];
    return SDC_SUCCESS;
}

TEST(a_blow_up_is_named) {
    sdc_problem problem = {.ny = 1, .nz = 1, .f = wave_f, .g = square};
    for (int digits = 4; digits <= 10; digits += 3) {
        double u[] = {1, 1};
        outcome result = integrate(problem, with_tolerance(pow(10, -digits)), 2, u);
        assert_ends(result, SDC_STEP_TOO_SMALL, "blows up");
        assert_close(result.t, 1, 1e-3);
        assert_true(u[0] > 1e6 && isfinite(u[0]) && isfinite(u[1]));
    }
}

TEST(an_unreachable_tolerance_is_named) {
    double u[] = {0, 1};
    outcome result = integrate(wave(NULL), with_tolerance(1e-20), 1, u);
    assert_ends(result, SDC_TOLERANCE_TOO_SMALL, "tolerance cannot be reached");
    assert_close(u[0], sin(result.t), 1e-15);
}

FUNCTION(no_root) {
    out[0] = exp(z[0]) + z[0] * z[0] + 1;
    return SDC_SUCCESS;
}

TEST(a_constraint_without_a_root_is_reported) {
    sdc_problem problem = {.ny = 1, .nz = 1, .f = wave_f, .g = no_root};
    outcome result = integrate(problem, with_tolerance(1e-6), 1, (double[]){0, 1});
    assert_int_not_equal(result.status, SDC_OK);
    assert_contains(result.error.message, "at the start");
    assert_contains(result.error.message, "guess for z");
}

TEST(the_step_limit_holds) {
    sdc_options options = with_tolerance(1e-10);
    options.max_steps = 5;
    assert_ends(integrate(wave(NULL), options, 100, (double[]){0, 1}), SDC_TOO_MANY_STEPS,
                "max_steps");
}

/* The preconditioner, the limit on dt and z each get the advice that fits. */
TEST(the_step_limit_names_a_remedy_that_applies) {
    sdc_options options = with_tolerance(1e-10);
    options.max_steps = 5;
    assert_null(strstr(integrate(wave(NULL), options, 100, (double[]){0, 1}).error.message, "LU"));
    options.preconditioner = SDC_MIN_SR_NS;
    assert_ends(integrate(wave(NULL), options, 100, (double[]){0, 1}), SDC_TOO_MANY_STEPS,
                "use LU");
    options.dt_max = 1e-9;
    assert_ends(integrate(wave(NULL), options, 100, (double[]){0, 1}), SDC_TOO_MANY_STEPS,
                "raise dt_max");
}

TEST(an_unknown_at_zero_is_offered_atol_alone) {
    sdc_options options = with_tolerance(1e-6);
    options.atols = (double[]){0, 0};
    outcome result = integrate(wave(NULL), options, 1, (double[]){0, 1});
    assert_ends(result, SDC_TOLERANCE_TOO_SMALL, "positive atol");
    assert_null(strstr(result.error.message, "rtol"));
}

FUNCTION(towards_zero) {
    out[0] = y[0] > 0 ? -1 : y[0] < 0;
    return SDC_SUCCESS;
}

/* A mass on a spring, which dry friction brings to rest at t = 2 pi. z is the friction. */
FUNCTION(spring) {
    out[0] = y[1];
    out[1] = -y[0] + z[0];
    return SDC_SUCCESS;
}

FUNCTION(dry_friction) {
    out[0] = z[0] + (y[1] > 0 ? 0.22 : -0.22);
    return SDC_SUCCESS;
}

TEST(chattering_ends_soon_and_is_named) {
    for (int i = 0; i < 2 * 2 * 4; i++) {
        bool has_friction = i % 2;
        sdc_problem problem = has_friction ? (sdc_problem){2, 1, spring, dry_friction}
                                           : (sdc_problem){1, 0, towards_zero};
        sdc_options options = sdc_default_options();
        int digits = 3 + i / 4 * 2;
        options.rtol = pow(10, -digits);
        if (i / 2 % 2)
            sdc_options_make_fast(&options, &problem);
        outcome result = integrate(problem, options, 20, (double[]){1, 0, 0});
        assert_ends(result, SDC_CHATTERING, has_friction ? "y[1] jumps" : "y[0] jumps");
        assert_close(result.t, has_friction ? 2 * M_PI : 1, 0.1);
    }
}

FUNCTION(falling) {
    out[0] = -1;
    return SDC_SUCCESS;
}

FUNCTION(s_curve) {
    out[0] = z[0] * z[0] * z[0] / 3 - z[0] - y[0];
    return SDC_SUCCESS;
}

TEST(z_does_not_leave_its_branch_at_a_fold) {
    for (int i = 0; i < 2 * 9; i++) {
        sdc_problem problem = {1, 1, falling, s_curve};
        int digits = 3 + i / 2;
        sdc_options options = with_tolerance(pow(10, -digits));
        if (i % 2)
            sdc_options_make_fast(&options, &problem);
        double u[] = {2.0 / 3, 2};
        outcome result = integrate(problem, options, 3, u);
        assert_int_not_equal(result.status, SDC_OK);
        assert_contains(result.error.message, "root z");
        assert_close(result.t, 4.0 / 3, 10 * options.rtol + 1e-6);
        assert_close(u[1], 1, 0.05);
    }
}

FUNCTION(tangent) {
    out[0] = tan(t);
    return SDC_SUCCESS;
}

TEST(a_pole_between_two_doubles_is_not_passed) {
    for (int digits = 2; digits <= 10; digits += 2) {
        outcome result = integrate((sdc_problem){1, 0, tangent}, with_tolerance(pow(10, -digits)),
                                   2, (double[]){0});
        assert_ends(result, SDC_STEP_TOO_SMALL, "pole");
        assert_close(result.t, M_PI / 2, 1e-12);
    }
}

TEST(bad_events_and_breakpoints_are_quoted) {
    double u[] = {0, 1};
    sdc_problem problem = wave(NULL);
    problem.root_count = 1;
    assert_ends(integrate(problem, with_dt(0.1), 1, u), SDC_INVALID, "roots is NULL");
    problem.roots = falling;
    problem.root_directions = (int[]){3};
    assert_ends(integrate(problem, with_dt(0.1), 1, u), SDC_INVALID, "root_directions[0] is 3");
    problem.root_directions = NULL;
    problem.breakpoint_count = 2;
    assert_ends(integrate(problem, with_dt(0.1), 1, u), SDC_INVALID, "breakpoints is NULL");
    problem.breakpoints = (double[]){0.5, NAN};
    assert_ends(integrate(problem, with_dt(0.1), 1, u), SDC_INVALID, "breakpoints[1] is nan");
}

TEST(bad_input_is_quoted) {
    double u[] = {0, 1};
    sdc_problem huge = wave(NULL), shuffled = wave(NULL);
    huge.ny = 100000;
    shuffled.banded = true;
    shuffled.band_position = (size_t[]){1, 1};
    assert_ends(integrate(wave(NULL), with_dt(-1), 1, u), SDC_INVALID, "dt is -1");
    assert_ends(integrate(wave(NULL), with_dt(1e-30), 1, u), SDC_INVALID, "above the limit");
    assert_ends(integrate(wave(NULL), with_dt(0.1), NAN, u), SDC_INVALID, "to nan");
    assert_ends(integrate(wave(NULL), (sdc_options){.nodes = 3}, 1, u), SDC_INVALID,
                "sdc_default_options");
    assert_ends(integrate(huge, with_dt(0.1), 1, u), SDC_INVALID, "dense Newton is limited");
    assert_ends(integrate(shuffled, with_dt(0.1), 1, u), SDC_INVALID, "band_position[1]");
    assert_ends(integrate((sdc_problem){.ny = 1}, with_dt(0.1), 1, u), SDC_INVALID, "no f");
    assert_ends(integrate(wave(NULL), with_dt(0.1), 1, (double[]){NAN, 1}), SDC_INVALID,
                "initial value");
}

int main(void) {
    return RUN_TESTS(
        T(nan_with_fixed_steps_names_the_step_and_node),
        T(nan_with_adaptive_steps_gets_as_far_as_it_can),
        T(a_recoverable_failure_is_retried_and_a_fatal_one_is_not),
        T(a_singular_dg_dz_is_not_index_1), T(a_blow_up_is_named),
        T(an_unreachable_tolerance_is_named), T(a_constraint_without_a_root_is_reported),
        T(the_step_limit_holds), T(the_step_limit_names_a_remedy_that_applies),
        T(an_unknown_at_zero_is_offered_atol_alone), T(chattering_ends_soon_and_is_named),
        T(z_does_not_leave_its_branch_at_a_fold), T(a_pole_between_two_doubles_is_not_passed),
        T(bad_events_and_breakpoints_are_quoted), T(bad_input_is_quoted));
}
