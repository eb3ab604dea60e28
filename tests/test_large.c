/* The linear solvers of large problems: that each is right, and which one is chosen. */
#include "grid_problem.h"
#include "known_solutions.h"

static const double RTOL = 1e-6, T_END = 0.5;

typedef struct {
    sdc_status status;
    char message[sizeof(sdc_error)]; /* of the failure or the warning */
    double off;                      /* in tolerances, at the end and at an output before it */
    sdc_counters work;
    sdc_options options;
} grid_run;

static sdc_options solved_by(sdc_linear_solver solver) {
    sdc_options options = sdc_default_options();
    options.rtol = options.atol = RTOL;
    options.linear_solver = solver;
    options.max_steps = 200;
    return options;
}

static grid_run run_on(grid *g, sdc_options options, bool is_fast) {
    if (is_fast)
        sdc_options_make_fast(&options, &g->problem);
    grid_run run = {.options = options};
    sdc_solver *solver;
    sdc_error error;
    double *u = g->values;
    grid_solution(g, 0, u);
    for (size_t i = g->cells; i < g->n; i++)
        u[i] += 0.1;
    assert_int_equal(sdc_solver_create(&g->problem, &options, &solver, &error), SDC_OK);
    run.status = sdc_solver_start(solver, 0, T_END, u, u + g->cells, &error);
    for (int k = 2; run.status == SDC_OK && k <= 3; k++) {
        run.status = sdc_solver_advance(solver, T_END * k / 3, u, u + g->cells, &error);
        grid_solution(g, T_END * k / 3, g->exact);
        for (size_t i = 0; i < g->n; i++)
            run.off = fabs(u[i] - g->exact[i]) / RTOL <= run.off ? run.off
                                                                 : fabs(u[i] - g->exact[i]) / RTOL;
    }
    const char *message = run.status ? error.message : sdc_solver_warning(solver);
    snprintf(run.message, sizeof run.message, "%s", message ? message : "");
    run.work = sdc_solver_counters(solver);
    sdc_solver_destroy(solver);
    printf("%.2g tolerances off, %ld steps, %ld of f, %ld iterations, %ld factorizations. %s\n",
           run.off, run.work.steps, run.work.f_evaluations, run.work.krylov_iterations,
           run.work.factorizations, run.message);
    return run;
}

static grid_run right_run(grid *g, sdc_options options, bool is_fast) {
    grid_run run = run_on(g, options, is_fast);
    assert_int_equal(run.status, SDC_OK);
    assert_true(run.off < 2);
    return run;
}

TEST(krylov_solves_need_no_matrix_in_either_method_with_any_steps) {
    for (int k = 0; k < 9; k++) {
        grid g = {6, (constraint)(k % 3), 0.1};
        complete_grid(&g);
        g.problem.pattern_count = 0;
        sdc_options options = solved_by(SDC_KRYLOV);
        options.method = k / 3 == 1 ? SDC_METHOD_SI : SDC_METHOD_C;
        if (k / 3 == 2) {
            options.rtol = options.atol = 0;
            options.dt = T_END / 6;
        }
        grid_run run = right_run(&g, options, false);
        assert_true(run.work.krylov_iterations > 0 && run.work.jacobians == 0);
        assert_string_equal(run.message, "");
        free_grid(&g);
    }
}

TEST(costly_factors_outlast_many_steps_in_both_modes) {
    grid g = {52, NO_Z, 0.1};
    complete_grid(&g);
    for (int is_fast = 0; is_fast < 2; is_fast++) {
        grid_run run = right_run(&g, solved_by(is_fast ? SDC_DIRECT : SDC_LINEAR_DEFAULT), is_fast);
        assert_in_range(run.work.factorizations, 1, run.work.steps - 1);
    }
    free_grid(&g);
}

/* These have enough fill for SuperLU, if the build has it. */
TEST(direct_solves_are_right_with_much_fill) {
    grid g = {34, ELLIPTIC_Z, 0.1};
    complete_grid(&g);
    sdc_options options = solved_by(SDC_DIRECT);
    options.rtol = options.atol = 0;
    options.dt = T_END / 3;
    options.e_tol = 1e-8;
    options.reuse_jacobian = true;
    assert_int_equal(right_run(&g, options, false).work.krylov_iterations, 0);
    assert_true(right_run(&g, solved_by(SDC_DIRECT), true).work.krylov_iterations > 0);
    free_grid(&g);
}

/* Only with still more does FULL take SuperLU. The pattern couples each cell to some far ones. */
TEST(so_is_full) {
    grid g = {30, NO_Z, 0.1};
    uint64_t seed = 1;
    complete_grid(&g);
    for (size_t k = 0; k < 5 * g.cells; k++)
        add_to_pattern(&g, k % g.cells, random_bits(&seed) % g.cells);
    sdc_options options = solved_by(SDC_DIRECT);
    options.preconditioner = SDC_FULL;
    assert_in_range(right_run(&g, options, false).work.sweeps, 1, 30);
    free_grid(&g);
}

TEST(the_fast_mode_takes_full_for_little_fill_and_factors_only_when_they_pay) {
    grid small = {8, NO_Z, 0.01}, mild = {52, NO_Z, 0.001}, stiff = {52, NO_Z, 3};
    complete_grid(&small);
    complete_grid(&mild);
    complete_grid(&stiff);
    sdc_options options = solved_by(SDC_LINEAR_DEFAULT);
    assert_int_equal(right_run(&small, options, true).options.preconditioner, SDC_FULL);
    assert_int_equal(right_run(&mild, options, true).work.factorizations, 0);
    grid_run run = right_run(&stiff, options, true);
    assert_int_equal(run.options.linear_solver, SDC_AUTOMATIC);
    assert_true(run.work.factorizations > 0 &&
                run.work.krylov_iterations < 8 * run.work.node_solves);
    free_grid(&small);
    free_grid(&mild);
    free_grid(&stiff);
}

TEST(a_dense_row_takes_no_difference_for_each_unknown) {
    grid g = {32, MEAN_Z, 0.1};
    complete_grid(&g);
    grid_run run = right_run(&g, solved_by(SDC_DIRECT), false);
    assert_true(run.work.jacobians > 0 && run.work.f_evaluations < (long)g.n);
    free_grid(&g);
}

static enum { JACOBI, NEGATED, RANDOM, HALF_BLIND, ZERO, NOT_FINITE, FLAW_COUNT } flaw;
static double a_of_slot[SDC_MAX_SLOTS];

static int note_set_up(const sdc_linear_system *system, void *user) {
    a_of_slot[system->slot] = system->a;
    return SDC_SUCCESS;
}

static int flawed_jacobi(const sdc_linear_system *system, const double *b, double *x, void *user) {
    const grid *g = user;
    static uint64_t seed;
    double a = a_of_slot[system->slot], stiffness = 4 * (double)g->cells;
    assert_true(fabs(a - system->a) <= 0.5 * a);
    for (size_t i = 0; i < g->n; i++) {
        const double factors[] = {1, -1e3, random_signed(&seed), (double)(i % 2), 0, NAN};
        x[i] =
            factors[flaw] * b[i] / (i < g->cells ? 1 + a * g->diffusion * stiffness : -stiffness);
    }
    return SDC_SUCCESS;
}

TEST(a_wrong_preconditioner_costs_time_or_fails_clearly) {
    for (int k = 0; k < 2 * FLAW_COUNT; k++) {
        grid g = {5, k % 2 ? ELLIPTIC_Z : NO_Z, 0.1};
        complete_grid(&g);
        g.problem.precondition = flawed_jacobi;
        g.problem.set_up_preconditioner = note_set_up;
        flaw = k / 2;
        grid_run run = run_on(&g, solved_by(SDC_KRYLOV), true);
        if (flaw <= NEGATED || run.status == SDC_OK)
            assert_true(run.status == SDC_OK && run.off < 2);
        else
            assert_contains(run.message, "preconditioner");
        assert_true(flaw < ZERO || run.status != SDC_OK);
        right_run(&g, solved_by(SDC_AUTOMATIC), true);
        free_grid(&g);
    }
}

static int halved_product(double t, const double *y, const double *z, const double *v, double *out,
                          void *user) {
    grid_product(t, y, z, v, out, user);
    for (size_t i = 0; i < ((const grid *)user)->cells; i++)
        out[i] /= 2;
    return SDC_SUCCESS;
}

TEST(products_replace_differences_unless_they_are_wrong) {
    grid g = {6, ELLIPTIC_Z, 0.1};
    complete_grid(&g);
    g.problem.pattern_count = 0;
    g.problem.jacobian_times = grid_product;
    grid_run run = right_run(&g, solved_by(SDC_LINEAR_DEFAULT), false);
    assert_true(run.work.f_evaluations < run.work.krylov_iterations / 2);
    assert_string_equal(run.message, "");
    g.problem.jacobian_times = halved_product;
    run = right_run(&g, solved_by(SDC_LINEAR_DEFAULT), false);
    assert_contains(run.message, "jacobian_times disagrees");
    free_grid(&g);
}

/* Without flux through the boundary, this leaves the mean of z open. */
static int floating_g(double t, const double *y, const double *z, double *out, void *user) {
    const grid *g = user;
    for (size_t i = 0; i < g->cells; i++)
        out[i] = laplacian(g, z, i);
    return SDC_SUCCESS;
}

TEST(a_singular_dg_dz_is_named_without_a_matrix) {
    grid g = {6, ELLIPTIC_Z, 0.1};
    complete_grid(&g);
    g.problem.g = floating_g;
    grid_run run = run_on(&g, solved_by(SDC_KRYLOV), false);
    assert_int_not_equal(run.status, SDC_OK);
    assert_contains(run.message, "dg/dz");
    free_grid(&g);
}

FUNCTION(very_stiff_f) {
    out[0] = 1e9 * (cos(t) - y[0]) - sin(t);
    return SDC_SUCCESS;
}

FUNCTION(dosing_f) {
    out[0] = 1e-3;
    return SDC_SUCCESS;
}

/* Past y = 0, the negative root would continue z smoothly. */
FUNCTION(acid_g) {
    out[0] = z[0] * (z[0] + y[0]) - 1e-14;
    return SDC_SUCCESS;
}

SOLUTION(titration) {
    u[0] = 1e-3 * (t - 10);
    u[1] = (sqrt(u[0] * u[0] + 4e-14) - u[0]) / 2;
}

SOLUTION(cosine) {
    u[0] = cos(t);
}

TEST(z_keeps_its_root_and_too_much_stiffness_is_named_or_left_to_factors) {
    const double rtols[] = {1e-5, 1e-7, 1e-9};
    const known_case cases[] = {{"titration", {1, 1, dosing_f, acid_g}, titration, 20, 7},
                                {"very stiff", {1, 0, very_stiff_f}, cosine, 2, 2}};
    for (linear_solver_in_use = SDC_KRYLOV; linear_solver_in_use <= SDC_AUTOMATIC;
         linear_solver_in_use++) {
        assert_int_equal(count_misses(cases, 2, rtols, 1000), 0);
        sdc_options options = solved_by(linear_solver_in_use);
        sdc_solver *solver;
        double y = 1;
        assert_int_equal(sdc_solver_create(&cases[1].problem, &options, &solver, NULL), SDC_OK);
        assert_int_equal(sdc_solver_integrate(solver, 0, 2, &y, NULL, NULL), SDC_OK);
        if (linear_solver_in_use == SDC_KRYLOV)
            assert_contains(sdc_solver_warning(solver), "too stiff");
        else
            assert_true(!sdc_solver_warning(solver) && sdc_solver_counters(solver).jacobians > 0);
        sdc_solver_destroy(solver);
    }
}

/* y' = z - y with z = y / 2. */
FUNCTION(leak_f) {
    out[0] = z[0] - y[0];
    return SDC_SUCCESS;
}

FUNCTION(leak_g) {
    out[0] = 2 * z[0] - y[0];
    return SDC_SUCCESS;
}

static int leak_batch(sdc_batch *batch, void *user) {
    for (size_t m = 0; m < batch->stride; m++) {
        batch->y[m] = batch->r[m] / (1 + batch->a[m] / 2);
        batch->z[m] = batch->y[m] / 2;
        batch->slope[m] = -batch->z[m];
    }
    return SDC_SUCCESS;
}

static int refuse_node(sdc_node *node, void *user) {
    return 1;
}

TEST(krylov_solves_can_stand_behind_a_problems_own_solvers) {
    const sdc_problem problems[] = {{1, 1, leak_f, leak_g, .solve_batch = leak_batch},
                                    {1, 1, leak_f, leak_g, .solve_node = refuse_node}};
    for (size_t k = 0; k < 2; k++) {
        sdc_options options = solved_by(SDC_KRYLOV);
        options.preconditioner = SDC_MIN_SR_S;
        options.batch = k == 0;
        double u[] = {1, 0};
        assert_int_equal(integrate(problems[k], options, 2, u).status, SDC_OK);
        assert_close(u[0], exp(-1), RTOL);
        assert_close(u[1], exp(-1) / 2, RTOL);
    }
}

TEST(full_refuses_krylov_solves) {
    sdc_options options = solved_by(SDC_KRYLOV);
    sdc_solver *solver;
    sdc_error error;
    options.preconditioner = SDC_FULL;
    assert_int_equal(
        sdc_solver_create(&(sdc_problem){1, 0, very_stiff_f}, &options, &solver, &error),
        SDC_INVALID);
    assert_contains(error.message, "FULL needs a matrix");
}

int main(void) {
    return RUN_TESTS(T(krylov_solves_need_no_matrix_in_either_method_with_any_steps),
                     T(costly_factors_outlast_many_steps_in_both_modes),
                     T(direct_solves_are_right_with_much_fill), T(so_is_full),
                     T(the_fast_mode_takes_full_for_little_fill_and_factors_only_when_they_pay),
                     T(a_dense_row_takes_no_difference_for_each_unknown),
                     T(a_wrong_preconditioner_costs_time_or_fails_clearly),
                     T(products_replace_differences_unless_they_are_wrong),
                     T(a_singular_dg_dz_is_named_without_a_matrix),
                     T(z_keeps_its_root_and_too_much_stiffness_is_named_or_left_to_factors),
                     T(krylov_solves_can_stand_behind_a_problems_own_solvers),
                     T(full_refuses_krylov_solves));
}
