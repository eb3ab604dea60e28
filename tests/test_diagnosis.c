/* Faulty models, and runs that must not succeed with a wrong answer. */
#include "testing.h"

#include <sdcdae/sdcdae.h>
#include <stdio.h>

typedef struct {
    sdc_status status;
    sdc_error error;
    char warning[sizeof(sdc_error)];
    sdc_counters work;
} outcome;

static sdc_options options_for(const sdc_problem *problem, double rtol, double dt, bool is_fast) {
    sdc_options options = sdc_default_options();
    options.rtol = rtol;
    options.dt = dt;
    if (is_fast)
        sdc_options_make_fast(&options, problem);
    return options;
}

static outcome run(const sdc_problem *problem, sdc_options options, double t_end, double *u) {
    outcome found = {0};
    sdc_solver *solver;
    assert_int_equal(sdc_solver_create(problem, &options, &solver, &found.error), SDC_OK);
    found.status = sdc_solver_integrate(solver, 0, t_end, u, u + problem->ny, &found.error);
    snprintf(found.warning, sizeof found.warning, "%s",
             sdc_solver_warning(solver) ? sdc_solver_warning(solver) : "");
    found.work = sdc_solver_counters(solver);
    sdc_solver_destroy(solver);
    return found;
}

FUNCTION(exchange_f) {
    out[0] = -4000 * (y[0] - y[1]);
    out[1] = -out[0] - y[1];
    out[2] = y[1] - y[2];
    return SDC_SUCCESS;
}

TEST(a_short_pattern_or_a_narrow_band_is_named) {
    const sdc_problem problems[] = {
        {.ny = 3,
         .f = exchange_f,
         .pattern_count = 5,
         .pattern_rows = (size_t[]){0, 1, 1, 2, 2},
         .pattern_columns = (size_t[]){0, 0, 1, 1, 2}},
        {.ny = 3, .f = exchange_f, .banded = true, .lower_bandwidth = 1}};
    const char *const messages[] = {"pattern lacks the entry (0, 1), df[0]/dy[1], which is 4000",
                                    "band lacks the entry (0, 1)"};
    for (int k = 0; k < 8; k++) {
        const sdc_problem *problem = &problems[k % 2];
        outcome found =
            run(problem, options_for(problem, k < 4 ? 1e-9 : 0, k < 4 ? 0 : 0.05, k / 2 % 2), 20,
                (double[]){1, 1, 2});
        assert_int_not_equal(found.status, SDC_OK);
        assert_contains(found.error.message, messages[k % 2]);
        assert_true(found.work.steps < 500);
        assert_int_equal(sdc_check_jacobian(problem, 0, (double[]){1, 1, 2}, NULL, &found.error),
                         SDC_WRONG_JACOBIAN);
        assert_contains(found.error.message, messages[k % 2]);
    }
}

FUNCTION(tracking_f) {
    out[0] = -50 * (y[0] - cos(t)) - sin(t);
    out[1] = y[0];
    return SDC_SUCCESS;
}

static int tracking_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                             void *factor) {
    *sdc_entry(out, 0, 0) = -50 * *(const double *)factor;
    *sdc_entry(out, 1, 0) = 1;
    return SDC_SUCCESS;
}

TEST(a_wrong_jacobian_gives_way_to_differences_with_a_warning_or_stops_fixed_steps) {
    static const double factors[] = {1, 1e3, 1e6, 1e12};
    for (int k = 0; k < 8; k++) {
        double factor = factors[k / 2], u[] = {1, 0};
        sdc_problem problem = {
            .ny = 2, .f = tracking_f, .jacobian = tracking_jacobian, .user = &factor};
        outcome found = run(&problem, options_for(&problem, 1e-6, 0, k % 2), 5, u);
        assert_int_equal(found.status, SDC_OK);
        assert_close(u[0], cos(5), 1e-5);
        assert_close(u[1], sin(5), 1e-5);
        assert_true(found.work.steps < 500);
        assert_int_equal(strstr(found.warning, "entry (0, 0), df[0]/dy[0]") != NULL, factor != 1);
        found = run(&problem, options_for(&problem, 0, 0.05, k % 2), 5, (double[]){1, 0});
        assert_int_equal(found.status != SDC_OK, factor != 1);
        assert_int_equal(strstr(found.error.message, "but differences give -50") != NULL,
                         factor != 1);
    }
}

TEST(the_check_sees_an_error_of_one_per_cent) {
    double factor = 1, u[] = {1, 0};
    sdc_problem problem = {
        .ny = 2, .f = tracking_f, .jacobian = tracking_jacobian, .user = &factor};
    sdc_error error;
    assert_int_equal(sdc_check_jacobian(&problem, 0, u, NULL, &error), SDC_OK);
    factor = 1.01;
    assert_int_equal(sdc_check_jacobian(&problem, 0, u, NULL, &error), SDC_WRONG_JACOBIAN);
    assert_contains(error.message, "is -50.5 at t = 0, but differences give -50");
    assert_int_equal(sdc_check_jacobian(&problem, 0, NULL, NULL, &error), SDC_INVALID);
}

FUNCTION(rotor_f) {
    out[0] = sin(y[0]);
    return SDC_SUCCESS;
}

static int rotor_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                          void *user) {
    *sdc_entry(out, 0, 0) = *(const double *)user * cos(y[0]);
    return SDC_SUCCESS;
}

/* A move by a part of its size may span whole turns. */
TEST(an_angle_of_many_turns_is_no_alarm) {
    double factor = 1;
    sdc_problem problem = {.ny = 1, .f = rotor_f, .jacobian = rotor_jacobian, .user = &factor};
    for (int k = 0; k < 2000; k++) {
        double angle = 1e4 * pow(1.004, k);
        assert_int_equal(sdc_check_jacobian(&problem, 0, &angle, NULL, NULL), SDC_OK);
    }
    factor = 2;
    assert_int_equal(sdc_check_jacobian(&problem, 0, &(double){1e3}, NULL, NULL),
                     SDC_WRONG_JACOBIAN);
}

FUNCTION(diode_f) {
    out[0] = 1 - exp(y[0]);
    return SDC_SUCCESS;
}

static int diode_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                          void *user) {
    *sdc_entry(out, 0, 0) = -exp(y[0]);
    return SDC_SUCCESS;
}

TEST(a_move_that_is_lost_in_round_off_is_no_alarm) {
    sdc_problem problem = {.ny = 1, .f = diode_f, .jacobian = diode_jacobian};
    for (int k = 0; k < 2000; k++)
        assert_int_equal(sdc_check_jacobian(&problem, 0, &(double){pow(0.98, k)}, NULL, NULL),
                         SDC_OK);
}

enum { CHAIN = 5000 };

FUNCTION(chain_f) {
    for (size_t i = 0; i < CHAIN; i++)
        out[i] =
            (i > 0 ? y[i - 1] : 0) - y[i] * y[i] + (i == 4321 ? *(const double *)user * y[17] : 0);
    return SDC_SUCCESS;
}

TEST(it_finds_one_missing_entry_among_millions) {
    static double y[CHAIN];
    double coupling = 0;
    sdc_problem problem = {
        .ny = CHAIN, .f = chain_f, .user = &coupling, .banded = true, .lower_bandwidth = 1};
    sdc_error error;
    assert_int_equal(sdc_check_jacobian(&problem, 0, y, NULL, &error), SDC_OK);
    coupling = 3;
    assert_int_equal(sdc_check_jacobian(&problem, 0, y, NULL, &error), SDC_WRONG_JACOBIAN);
    assert_contains(error.message, "(4321, 17)");
}

FUNCTION(minus_z) {
    out[0] = -z[0];
    return SDC_SUCCESS;
}

/* The fourth repeats the second. */
FUNCTION(twice_stated_g) {
    const double values[] = {z[0] - y[0], z[1] - 2 * z[0], z[2] - z[1], 4 * z[0] - 2 * z[1],
                             z[3] - 1};
    memcpy(out, values, sizeof values);
    return SDC_SUCCESS;
}

TEST(a_singular_dg_dz_names_its_equations_and_unknowns) {
    sdc_problem problem = {1, 5, minus_z, twice_stated_g};
    for (int k = 0; k < 3; k++) {
        outcome found =
            run(&problem, options_for(&problem, k < 2 ? 1e-6 : 0, k < 2 ? 0 : 0.1, k == 1), 1,
                (double[6]){1});
        assert_int_equal(found.status, SDC_NOT_INDEX_1);
        assert_contains(found.error.message,
                        "g[1], g[3] are linearly dependent in z; g does not determine z[4];");
    }
}

FUNCTION(decay_f) {
    out[0] = -*(const double *)user * y[0];
    return SDC_SUCCESS;
}

TEST(diverging_sweeps_fail_and_those_that_are_cut_short_do_not) {
    double rate = 2000, y = 1;
    sdc_problem problem = {.ny = 1, .f = decay_f, .user = &rate};
    sdc_options options = options_for(&problem, 0, 0.1, false);
    options.preconditioner = SDC_MIN_SR_NS;
    outcome found = run(&problem, options, 0.1, &y);
    assert_int_equal(found.status, SDC_DIVERGED);
    assert_contains(found.error.message, "step 1 (from t = 0): the sweeps diverge");
    assert_close(y, 1, 0);
    options.e_tol = 0;
    assert_int_equal(run(&problem, options, 0.1, &y).status, SDC_OK);
    options.e_tol = 1e-12;
    options.k_max = 5; /* too few to tell within a step */
    y = 1;
    assert_int_equal(run(&problem, options, 1, &y).status, SDC_DIVERGED);
    rate = y = 1;
    options.k_max = 3;
    found = run(&problem, options, 1, &y);
    assert_int_equal(found.status, SDC_OK);
    assert_int_equal(found.work.steps_at_k_max, 10);
    assert_close(y, exp(-1), 1e-5);
}

FUNCTION(stiff_f) {
    out[0] = -1e9 * (y[0] - cos(t));
    return SDC_SUCCESS;
}

TEST(a_run_that_crawls_is_stopped_early_with_its_cause) {
    sdc_problem problem = {.ny = 1, .f = stiff_f};
    sdc_options options = options_for(&problem, 1e-6, 0, false);
    options.preconditioner = SDC_PICARD;
    outcome found = run(&problem, options, 10, (double[]){1});
    assert_int_equal(found.status, SDC_TOO_MANY_STEPS);
    assert_contains(found.error.message, "use LU if the problem is stiff");
    assert_true(found.work.steps < 100000);
}

/* A drug is cleared at the given rate, and infused from t = 700 to 700 + width. */
typedef struct {
    double clearance, width;
} infusion;

FUNCTION(infusion_f) {
    const infusion *dose = user;
    out[0] = (t > 700 && t < 700 + dose->width) - dose->clearance * y[0];
    return SDC_SUCCESS;
}

TEST(a_pulse_after_a_long_quiet_is_found) {
    static const infusion doses[] = {{0.01, 0.6}, {0.01, 3}, {1, 0.6}, {0.001, 11}};
    for (int k = 0; k < 16; k++) {
        infusion dose = doses[k % 4];
        sdc_problem problem = {.ny = 1, .f = infusion_f, .user = &dose};
        double rtol = k < 8 ? 1e-4 : 1e-8, y_start = k % 4 == 3, y = y_start, c = dose.clearance,
               t_end = k % 4 == 2 ? 702 : 1000;
        assert_int_equal(run(&problem, options_for(&problem, rtol, 0, k / 4 % 2), t_end, &y).status,
                         SDC_OK);
        double right =
            y_start * exp(-c * t_end) + expm1(c * dose.width) / c * exp(-c * (t_end - 700));
        assert_close(y, right, 100 * rtol * right);
    }
}

FUNCTION(relay_f) {
    out[0] = *(const double *)user;
    return SDC_SUCCESS;
}

FUNCTION(level) {
    out[0] = y[0];
    return SDC_SUCCESS;
}

static int oppose(const sdc_event *event, void *slope) {
    *(double *)slope = -event->direction;
    return SDC_RESTART;
}

static int speed_up(const sdc_event *event, void *slope) {
    *(double *)slope *= 2;
    return SDC_RESTART;
}

TEST(a_relay_that_would_slide_is_a_failure_or_without_its_direction_a_warning) {
    for (int k = 0; k < 8; k++) {
        bool slides = k % 2, is_declared = k / 2 % 2;
        double slope = -1, y = 1;
        sdc_problem problem = {.ny = 1,
                               .f = relay_f,
                               .user = &slope,
                               .root_count = 1,
                               .roots = level,
                               .root_directions = (int[]){is_declared ? SDC_RELAY : 0},
                               .at_event = slides ? oppose : speed_up};
        outcome found = run(&problem, options_for(&problem, 1e-6, 0, k >= 4), 3, &y);
        assert_int_equal(found.status, slides && is_declared ? SDC_CHATTERING : SDC_OK);
        assert_close(y, !slides ? -4 : is_declared ? 0 : 2, 1e-6);
        assert_int_equal(strstr(found.warning, "root 0 turned back") != NULL,
                         slides && !is_declared);
    }
}

/* A follower with the gain 1e5 or more that saturates at 1, and its load. */
FUNCTION(load_f) {
    out[0] = 1e3 * (z[0] - y[0]);
    return SDC_SUCCESS;
}

FUNCTION(op_amp_g) {
    const double *gain_and_feedback = user;
    out[0] = z[0] - tanh(gain_and_feedback[0] *
                         (1.5 * sin(100 * t) - (gain_and_feedback[1] ? y[0] : z[0])));
    return SDC_SUCCESS;
}

TEST(an_op_amp_goes_into_saturation_and_out_of_it_at_a_loose_tolerance) {
    for (int k = 0; k < 16; k++) {
        double values[] = {k % 2 ? 1e6 : 1e5, k / 2 % 2}, u[2] = {0}, right[2] = {0};
        sdc_problem problem = {1, 1, load_f, op_amp_g, values};
        outcome found =
            run(&problem, options_for(&problem, k < 8 ? 1e-4 : 1e-3, 0, k / 4 % 2), 0.13, u);
        if (found.status != SDC_OK)
            fail_test("run %d: %s", k, found.error.message);
        right[0] = values[1] ? 1.5 * sin(13) : 1.5 * (sin(13) - 0.1 * cos(13)) / 1.01;
        assert_close(u[0], right[0], 1e-3);
    }
}

/* From t = 1 on, the second repeats the first. */
FUNCTION(opening_g) {
    out[0] = z[0] + 3 * z[1] - 4 * y[0];
    out[1] = t < 1 ? z[0] - z[1] : 0.1 * z[0] + 0.3 * z[1] - 0.4 * y[0];
    return SDC_SUCCESS;
}

static int opening_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                            void *user) {
    const double rows[][3] = {{-1, 0, 0}, {-4, 1, 3}, {0, 1, -1}, {-0.4, 0.1, 0.3}};
    for (size_t k = 0; k < 9; k++)
        *sdc_entry(out, k / 3, k % 3) = rows[k / 3 + (k >= 6 && t >= 1)][k % 3];
    return SDC_SUCCESS;
}

TEST(a_z_that_is_left_open_in_mid_run_is_named_in_a_failure_or_a_warning) {
    for (int k = 0; k < 2 * 2 * 7; k++) {
        sdc_problem problem = {
            1, 2, decay_f, opening_g, &(double){1}, .jacobian = k % 2 ? opening_jacobian : NULL};
        int digits = 3 + k / 4;
        sdc_options options = options_for(&problem, pow(0.1, digits), 0, k / 2 % 2);
        outcome found = run(&problem, options, 0.9, (double[]){1, 1, 1});
        assert_true(found.status == SDC_OK && !*found.warning);
        found = run(&problem, options, 3, (double[]){1, 1, 1});
        assert_contains(found.status ? found.error.message : found.warning,
                        "g[0], g[1] are linearly dependent");
    }
    sdc_problem problem = {1, 2, decay_f, opening_g, &(double){1}};
    outcome found = run(&problem, options_for(&problem, 0, 0.01, false), 3, (double[]){1, 1, 1});
    assert_contains(found.error.message, "g[0], g[1] are linearly dependent");
}

int main(void) {
    return RUN_TESTS(
        T(a_short_pattern_or_a_narrow_band_is_named),
        T(a_wrong_jacobian_gives_way_to_differences_with_a_warning_or_stops_fixed_steps),
        T(the_check_sees_an_error_of_one_per_cent),
        T(a_z_that_is_left_open_in_mid_run_is_named_in_a_failure_or_a_warning),
        T(an_angle_of_many_turns_is_no_alarm), T(a_move_that_is_lost_in_round_off_is_no_alarm),
        T(it_finds_one_missing_entry_among_millions),
        T(a_singular_dg_dz_names_its_equations_and_unknowns),
        T(diverging_sweeps_fail_and_those_that_are_cut_short_do_not),
        T(a_run_that_crawls_is_stopped_early_with_its_cause),
        T(a_pulse_after_a_long_quiet_is_found),
        T(a_relay_that_would_slide_is_a_failure_or_without_its_direction_a_warning),
        T(an_op_amp_goes_into_saturation_and_out_of_it_at_a_loose_tolerance));
}
