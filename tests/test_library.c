/* What the public interface promises. */
#include "small_problems.h"

#include <stdlib.h>

TEST(default_options_integrate_and_make_z_consistent) {
    double u[] = {0, 7};
    outcome result = integrate(wave(NULL), sdc_default_options(), 3, u);
    assert_int_equal(result.status, SDC_OK);
    assert_close(u[0], sin(3), 1e-8);
    assert_close(u[1], cos(3), 1e-8);
    assert_true(result.counters.jacobians < result.counters.node_solves / 2);
}

TEST(the_last_step_ends_exactly_at_the_end) {
    const struct {
        double dt, t_end;
        long steps;
    } cases[] = {{0.1, 0.3, 3},     {0.3, 1, 4},       {0.1, 0.7, 7}, {2, 1, 1},
                 {0.001, 0.03, 30}, {1.0 / 49, 1, 49}, {0.1, 0, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        double u[] = {0, 1};
        outcome result = integrate(wave(NULL), with_dt(cases[i].dt), cases[i].t_end, u);
        assert_int_equal(result.counters.steps, cases[i].steps);
        assert_true(result.t == cases[i].t_end);
        assert_close(u[0], sin(cases[i].t_end), 1e-8);
    }
}

TEST(e_tol_of_zero_makes_k_max_sweeps) {
    sdc_options options = with_dt(0.25);
    options.e_tol = 0;
    options.k_max = 40;
    sdc_counters counters = integrate(wave(NULL), options, 1, (double[]){0, 1}).counters;
    assert_int_equal(counters.sweeps, 160);
    assert_int_equal(counters.steps_at_k_max, 4);
    assert_int_equal(counters.node_solves, 800);
}

TEST(output_at_any_time_is_accurate_and_changes_nothing) {
    sdc_problem problem = wave(NULL);
    sdc_options options = with_tolerance(1e-9);
    double y = 0, z = -3, plain[] = {y, z};
    sdc_solver *solver;
    sdc_error error;
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, NULL), SDC_OK);
    assert_int_equal(sdc_solver_start(solver, 0, 5, &y, &z, NULL), SDC_OK);
    assert_close(z, 1, 1e-15);
    for (int i = 0; i <= 500; i++) {
        assert_int_equal(sdc_solver_advance(solver, i / 100.0, &y, &z, NULL), SDC_OK);
        assert_close(y, sin(i / 100.0), 3e-9);
        assert_close(z, cos(i / 100.0), 3e-9);
    }
    assert_int_equal(integrate(problem, options, 5, plain).counters.steps,
                     sdc_solver_counters(solver).steps);
    assert_true(y == plain[0] && z == plain[1]);
    assert_int_equal(sdc_solver_interpolate(solver, 1, &y, &z, &error), SDC_INVALID);
    assert_contains(error.message, "outside the last step");
    sdc_solver_destroy(solver);
}

static int stop_after_three(const sdc_progress *progress, void *calls) {
    assert_close(progress->y[0], sin(progress->t), 1e-9);
    assert_int_equal(progress->step, ++*(long *)calls);
    return progress->step == 3;
}

TEST(the_step_callback_sees_each_step_and_can_stop) {
    long calls = 0;
    sdc_options options = with_dt(0.25);
    options.on_step = stop_after_three;
    options.user = &calls;
    outcome result = integrate(wave(NULL), options, 9, (double[]){0, 1});
    assert_int_equal(result.status, SDC_STOPPED);
    assert_true(calls == 3 && result.t == 0.75);
}

FUNCTION(two_scales) {
    out[0] = -y[0] / 10;
    out[1] = 1e-9 * 20 * cos(20 * t);
    return SDC_SUCCESS;
}

TEST(tolerances_per_component_and_dt_max_are_kept) {
    sdc_problem problem = {.ny = 2, .f = two_scales};
    sdc_options options = with_tolerance(1e-6);
    double blind[] = {1, 0}, seeing[] = {1, 0};
    integrate(problem, options, 10, blind);
    options.atols = (double[]){1e-6, 1e-16};
    integrate(problem, options, 10, seeing);
    assert_true(fabs(blind[1] - 1e-9 * sin(200)) > 1e-11);
    assert_close(seeing[1], 1e-9 * sin(200), 1e-14);
    options = with_tolerance(1e-3);
    options.dt_max = 0.1;
    assert_true(integrate(problem, options, 10, (double[]){1, 0}).counters.steps >= 100);
}

TEST(rtol_alone_copes_with_a_zero_start) {
    sdc_options options = sdc_default_options();
    double u[] = {0, 1};
    options.rtol = 1e-8;
    assert_int_equal(integrate(wave(NULL), options, 1, u).status, SDC_OK);
    assert_close(u[0], sin(1), 1e-7);
}

FUNCTION(robertson_f) {
    out[0] = -0.04 * y[0] + 1e4 * y[1] * z[0];
    out[1] = 0.04 * y[0] - 1e4 * y[1] * z[0] - 3e7 * y[1] * y[1];
    return SDC_SUCCESS;
}

FUNCTION(robertson_g) {
    out[0] = y[0] + y[1] + z[0] - 1;
    return SDC_SUCCESS;
}

TEST(differences_suffice_for_a_badly_scaled_stiff_problem) {
    sdc_problem problem = {.ny = 2, .nz = 1, .f = robertson_f, .g = robertson_g};
    for (int fast = 0; fast <= 1; fast++) {
        sdc_options options = with_tolerance(1e-10);
        double u[] = {1, 0, 0.5};
        options.atol = 1e-14;
        if (fast)
            sdc_options_make_fast(&options, &problem);
        outcome result = integrate(problem, options, 1e11, u);
        assert_int_equal(result.status, SDC_OK);
        assert_close(u[0] / 0.2083340149701255e-7, 1, 1e-5);
        assert_true(result.counters.steps < 1000);
    }
}

/* Each has dg/dz near 1, but terms that swallow a small difference in z. */
FUNCTION(coarse_g) {
    const double forms[] = {exp(z[0]) - 1 - y[0], (z[0] + 300) - (300 + y[0]), z[0] - 1e6 * y[0],
                            atan(z[0] - y[0])};
    out[0] = forms[*(int *)user];
    return SDC_SUCCESS;
}

FUNCTION(decay_f) {
    out[0] = *(int *)user == 2 ? -z[0] / 1e6 : -z[0];
    return SDC_SUCCESS;
}

TEST(round_off_in_g_is_not_taken_for_a_higher_index) {
    static const double starts[][2] = {{1, 0}, {0, 0.1}, {0, 1e-12}, {0, 1.5}};
    for (int i = 0; i < 4 * 4 * 3; i++) {
        int form = i % 4, mode = i / 16;
        double u[] = {starts[i / 4 % 4][0], starts[i / 4 % 4][1]};
        if (mode == 2 && u[1] == 1e-12)
            u[1] = 0; /* fixed steps have no atol to say that so small a state is noise */
        sdc_problem problem = {1, 1, decay_f, coarse_g, &form};
        sdc_options options = mode == 2 ? with_dt(0.5) : sdc_default_options();
        if (mode == 1)
            sdc_options_make_fast(&options, &problem);
        outcome result = integrate(problem, options, 40, u);
        if (result.status != SDC_OK)
            fail_test("case %d: %s", i, result.error.message);
        assert_close(u[0], 0, 1e-10);
    }
}

enum { CELLS = 20 };

FUNCTION(chain_f) {
    for (int i = 0; i < CELLS; i++)
        out[i] = 50 * ((i > 0 ? y[i - 1] : 0) - y[i]) - z[i];
    return SDC_SUCCESS;
}

FUNCTION(chain_g) {
    for (int i = 0; i < CELLS; i++)
        out[i] = z[i] * z[i] * z[i] + z[i] - y[i];
    return SDC_SUCCESS;
}

static int chain_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                          void *user) {
    for (size_t i = 0; i < CELLS; i++) {
        if (i > 0)
            *sdc_entry(out, i, i - 1) = 50;
        *sdc_entry(out, i, i) = -50;
        *sdc_entry(out, i, CELLS + i) = *sdc_entry(out, CELLS + i, i) = -1;
        *sdc_entry(out, CELLS + i, CELLS + i) = 3 * z[i] * z[i] + 1;
    }
    return SDC_SUCCESS;
}

TEST(a_band_gives_the_dense_result_for_fewer_evaluations) {
    size_t position[2 * CELLS];
    double u[3][2 * CELLS] = {{0}};
    sdc_counters counters[3];
    for (size_t i = 0; i < CELLS; i++) {
        position[i] = 2 * i;
        position[CELLS + i] = 2 * i + 1;
        u[0][i] = u[1][i] = u[2][i] = 1 + sin((double)i);
    }
    for (int k = 0; k < 3; k++) {
        sdc_problem problem = {CELLS,
                               CELLS,
                               chain_f,
                               chain_g,
                               NULL,
                               k == 2 ? chain_jacobian : NULL,
                               .banded = k > 0,
                               .lower_bandwidth = 2,
                               .upper_bandwidth = 1,
                               .band_position = position};
        outcome result = integrate(problem, with_dt(0.02), 0.2, u[k]);
        assert_int_equal(result.status, SDC_OK);
        counters[k] = result.counters;
        for (int i = 0; i < 2 * CELLS; i++)
            assert_close(u[k][i], u[0][i], 1e-12);
    }
    assert_true(counters[1].f_evaluations < counters[0].f_evaluations / 4);
    assert_true(counters[2].node_iterations <= counters[0].node_iterations * 11 / 10);
}

/* Heap blocks of the old sizes let AddressSanitizer see any access beyond them. */
TEST(callers_built_against_smaller_structures_work) {
    size_t options_size = offsetof(sdc_options, dt_max),
           problem_size = offsetof(sdc_problem, jacobian);
    sdc_options *options = malloc(options_size);
    sdc_problem full = wave(NULL), *problem = memcpy(malloc(problem_size), &full, problem_size);
    sdc_counters counters = {.sweeps = -1};
    sdc_solver *solver;
    double y = 0, z = 1;
    sdc_options_init_sized(options, options_size);
    sdc_options_make_fast_sized(options, problem, problem_size);
    assert_int_equal(sdc_solver_create_sized(problem, problem_size, options, &solver, NULL),
                     SDC_OK);
    assert_int_equal(sdc_solver_integrate(solver, 0, 1, &y, &z, NULL), SDC_OK);
    assert_close(y, sin(1), 1e-8);
    sdc_solver_counters_sized(solver, &counters, sizeof counters.steps);
    assert_true(counters.steps > 0 && counters.sweeps == -1);
    sdc_solver_destroy(solver);
    free(options);
    free(problem);
}

int main(void) {
    return RUN_TESTS(T(default_options_integrate_and_make_z_consistent),
                     T(the_last_step_ends_exactly_at_the_end), T(e_tol_of_zero_makes_k_max_sweeps),
                     T(output_at_any_time_is_accurate_and_changes_nothing),
                     T(the_step_callback_sees_each_step_and_can_stop),
                     T(tolerances_per_component_and_dt_max_are_kept),
                     T(rtol_alone_copes_with_a_zero_start),
                     T(differences_suffice_for_a_badly_scaled_stiff_problem),
                     T(round_off_in_g_is_not_taken_for_a_higher_index),
                     T(a_band_gives_the_dense_result_for_fewer_evaluations),
                     T(callers_built_against_smaller_structures_work));
}
