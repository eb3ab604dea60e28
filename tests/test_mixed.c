/* Semi-explicit problems with known solutions, whose equations and unknowns are mixed by random
 * matrices, so that nothing shows which are algebraic. An argument sets the number of runs. */
#include "random_models.h"

#include <stdio.h>
#include <stdlib.h>

void dgesv_(const int *n, const int *nrhs, double *a, const int *lda, int *pivots, double *b,
            const int *ldb, int *info);

enum { OUTPUTS = 4 };
static const double far_off = 100; /* in tolerances */

/* With u = R v, this is L E R v' = L (f, g)(t, u), where E is 1 for y and 0 for z. */
typedef struct {
    random_model given;
    double bend; /* makes it nonlinear, with the same solution */
    double left[MOST][MOST], right[MOST][MOST], mass[MOST * MOST];
} mixed_model;

static void multiply(const double matrix[MOST][MOST], size_t n, const double *x, double *out) {
    for (size_t i = 0; i < n; i++) {
        out[i] = 0;
        for (size_t j = 0; j < n; j++)
            out[i] += matrix[i][j] * x[j];
    }
}

/* The linear DAE is taken at u + bend (u^3 - s^3), which rises with u and is s where u is. */
static void bend(const mixed_model *m, double t, const double *v, double *u, double *gain) {
    double s[MOST];
    multiply(m->right, m->given.n, v, u);
    linear_solution(&m->given, t, s);
    for (size_t j = 0; j < m->given.n; j++) {
        gain[j] = 1 + 3 * m->bend * u[j] * u[j];
        u[j] += m->bend * (u[j] * u[j] * u[j] - s[j] * s[j] * s[j]);
    }
}

FUNCTION(mixed_f) {
    const mixed_model *m = user;
    double u[MOST], gain[MOST], values[MOST];
    bend(m, t, y, u, gain);
    linear_values(&m->given, t, u, values);
    multiply(m->left, m->given.n, values, out);
    return SDC_SUCCESS;
}

static int mixed_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                          void *user) {
    const mixed_model *m = user;
    size_t n = m->given.n;
    double u[MOST], gain[MOST], column[MOST], changed[MOST];
    bend(m, t, y, u, gain);
    for (size_t j = 0; j < n; j++) {
        for (size_t k = 0; k < n; k++)
            column[k] = gain[k] * m->right[k][j];
        multiply(m->given.a, n, column, changed);
        multiply(m->left, n, changed, column);
        for (size_t i = 0; i < n; i++)
            *sdc_entry(out, i, j) = column[i];
    }
    return SDC_SUCCESS;
}

static int mixed_residual(double t, const double *y, const double *slope, double *out, void *user) {
    const mixed_model *m = user;
    size_t n = m->given.n;
    mixed_f(t, y, NULL, out, user);
    for (size_t k = 0; k < n * n; k++)
        out[k / n] -= m->mass[k] * slope[k % n];
    return SDC_SUCCESS;
}

static int mixed_residual_jacobian(double t, const double *y, const double *slope, double alpha,
                                   const sdc_matrix *out, void *user) {
    const mixed_model *m = user;
    size_t n = m->given.n;
    mixed_jacobian(t, y, NULL, out, user);
    for (size_t k = 0; k < n * n; k++)
        *sdc_entry(out, k / n, k % n) -= alpha * m->mass[k];
    return SDC_SUCCESS;
}

static void fill_mixed_model(mixed_model *m, uint64_t *seed) {
    *m = (mixed_model){random_linear_dae(seed), below(seed, 2) ? uniform(seed) / 20 : 0};
    size_t n = m->given.n;
    for (size_t k = 0; k < n * n; k++) {
        m->left[k / n][k % n] = random_signed(seed);
        m->right[k / n][k % n] = random_signed(seed);
    }
    for (size_t k = 0; k < n * n; k++)
        for (size_t y = 0; y < m->given.ny; y++)
            m->mass[k] += m->left[k / n][y] * m->right[y][k % n];
}

/* In place. */
static void unmix(const mixed_model *m, double *u) {
    int n = (int)m->given.n, rows = MOST, one = 1, pivots[MOST], info;
    double by_columns[MOST][MOST];
    for (size_t k = 0; k < (size_t)MOST * MOST; k++)
        by_columns[k % MOST][k / MOST] = m->right[k / MOST][k % MOST];
    dgesv_(&n, &one, (double *)by_columns, &rows, pivots, u, &rows, &info);
    assert_int_equal(info, 0);
}

static sdc_problem problem_of(mixed_model *m, size_t form) {
    sdc_problem problem = {.ny = m->given.n, .user = m};
    if (form & 1) {
        problem.residual = mixed_residual;
        problem.residual_jacobian = form & 2 ? mixed_residual_jacobian : NULL;
    } else {
        problem.f = mixed_f;
        problem.mass = m->mass;
        problem.jacobian = form & 2 ? mixed_jacobian : NULL;
    }
    return problem;
}

/* In tolerances, and infinite after a failure. */
static double follow(const mixed_model *m, sdc_solver *solver, double rtol, double z_offset,
                     sdc_error *error) {
    double v[MOST], right[MOST], worst = 0;
    for (size_t i = 0; i < m->given.n; i++)
        v[i] = m->given.start[i] + (i < m->given.ny ? 0 : z_offset);
    unmix(m, v);
    if (sdc_solver_start(solver, 0, m->given.span, v, NULL, error))
        return HUGE_VAL;
    for (int k = 0; k <= OUTPUTS; k++) {
        if (sdc_solver_advance(solver, m->given.span * k / OUTPUTS, v, NULL, error))
            return HUGE_VAL;
        linear_solution(&m->given, m->given.span * k / OUTPUTS, right);
        unmix(m, right);
        for (size_t i = 0; i < m->given.n; i++)
            worst = fmax(worst, fabs(v[i] - right[i]) / (rtol * (1 + fabs(right[i]))));
    }
    return worst;
}

static double run_seed(uint64_t number) {
    uint64_t seed = number;
    mixed_model m;
    fill_mixed_model(&m, &seed);
    size_t form = below(&seed, 4), mode = below(&seed, 4);
    sdc_problem problem = problem_of(&m, form);
    sdc_options options = sdc_default_options();
    options.rtol = options.atol = decades(&seed, -9, -3);
    options.max_steps = 20000;
    options.preconditioner = mode == 1 ? SDC_MIN_SR_S : SDC_LU;
    if (mode > 1)
        sdc_options_make_fast(&options, &problem);
    sdc_solver *solver;
    sdc_error error = {0};
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, NULL), SDC_OK);
    double off =
        follow(&m, solver, options.rtol, below(&seed, 2) ? random_signed(&seed) : 0, &error);
    if (!(off <= far_off))
        printf("seed %d, form %zu, mode %zu, rtol %.1e: %.3g tolerances off in %ld steps. %s\n",
               (int)number, form, mode, options.rtol, off, sdc_solver_counters(solver).steps,
               error.message);
    sdc_solver_destroy(solver);
    return off;
}

static int runs = 400;

TEST(none_succeeds_far_off_and_few_fail) {
    int failures = 0, wrong = 0;
    double worst = 0;
    for (int number = 0; number < runs; number++) {
        double off = run_seed((uint64_t)number);
        failures += off == HUGE_VAL;
        wrong += off != HUGE_VAL && !(off <= far_off);
        worst = off == HUGE_VAL ? worst : fmax(worst, off);
    }
    printf("%d runs: %d fail, %d are far off, and the worst is %.3g tolerances off\n", runs,
           failures, wrong, worst);
    assert_int_equal(wrong, 0);
    assert_true(100 * failures < runs);
}

int main(int argc, char **argv) {
    if (argc > 1)
        runs = (int)strtol(argv[1], NULL, 10);
    return RUN_TESTS(T(none_succeeds_far_off_and_few_fail));
}
