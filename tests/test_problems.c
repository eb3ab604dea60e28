/* Each problem's tuned code against its plain equations. */
#include "cases.h"
#include "execution/peers/peers.h"

#include <complex.h>
#include <stdlib.h>

static uint64_t seed = 1;

static double *evaluated(const instance *inst, double t, const double *u) {
    const sdc_problem *p = &inst->model.problem;
    double *values = NEW(double, inst->n);
    assert_int_equal(p->f(t, u, u + inst->ny, values, p->user), 0);
    assert_int_equal(p->g(t, u, u + inst->ny, values + inst->ny, p->user), 0);
    return values;
}

static double largest(const double *x, size_t n) {
    double size = 0;
    for (size_t i = 0; i < n; i++)
        size = fmax(size, fabs(x[i]));
    return size;
}

static const char *const midway[] = {"problem=linear",
                                     "problem=andrews t_end=0.017",
                                     "problem=reaction-diffusion nx=12",
                                     "problem=reaction-diffusion nx=10 state=fourier",
                                     "problem=akzo t_end=3",
                                     "problem=robertson t_end=3",
                                     "problem=transistor t_end=0.013",
                                     "problem=pendulum t_end=0.3"};

/* Off the solution, where no term vanishes by the constraint. */
TEST(jacobians_match_differences) {
    for (size_t k = 0; k < COUNT_OF(midway); k++) {
        trace t = run(midway[k]);
        instance *inst = instance_of(midway[k]);
        size_t n = inst->n;
        double *u = t.u, *step = NEW(double, n);
        for (size_t j = 0; j < n; j++) {
            u[j] = fabs(u[j]) < 1e-9 ? 0.1 * random_signed(&seed)
                                     : u[j] * (1 + 0.002 * random_signed(&seed));
            step[j] = 1e-6 * fabs(u[j]);
        }
        elimination e;
        init_elimination(&e, inst, true);
        assert_true(dense_jacobian(&e, t.t, u, u + inst->ny));
        double *row_size = NEW(double, n);
        for (size_t i = 0; i < n * n; i++)
            row_size[i % n] += fabs(e.jacobian.values[i] * u[i / n]);
        for (size_t j = 0; j < n; j++) {
            u[j] += step[j];
            const double *above = evaluated(inst, t.t, u);
            u[j] -= 2 * step[j];
            const double *below = evaluated(inst, t.t, u);
            u[j] += step[j];
            for (size_t i = 0; i < n; i++)
                assert_close(*sdc_entry(&e.jacobian, i, j) * fabs(u[j]),
                             (above[i] - below[i]) / 2e-6, 1e-7 * row_size[i]);
        }
    }
}

TEST(reduced_equations_satisfy_f_and_g) {
    for (size_t k = 0; k < COUNT_OF(midway); k++) {
        trace t = run(midway[k]);
        instance *inst = instance_of(midway[k]);
        size_t ny = inst->ny, nz = inst->n - ny;
        double *z = NEW(double, nz), *slope = NEW(double, ny);
        assert_int_equal(inst->model.reduced(t.t, t.u, z, slope, inst->model.problem.user), 0);
        const double *values = evaluated(inst, t.t, t.u);
        for (size_t i = 0; i < nz; i++)
            assert_close(z[i], t.u[ny + i], 1e-9 * largest(z, nz));
        for (size_t i = 0; i < ny; i++)
            assert_close(slope[i], values[i], 1e-7 * largest(slope, ny));
    }
}

static double *shown_end(const char *which, const double *initial) {
    trace t = run_with(which, (trace_request){.initial = initial});
    instance *inst = instance_of(which);
    assert_true(t.ok);
    return memcpy(NEW(double, inst->n), present(inst, t.u, t.u + inst->ny),
                  inst->n * sizeof(double));
}

static void assert_same_end(const char *which, const char *one, const char *other,
                            double tolerance) {
    const double *a = shown_end(textf("%s %s", which, one), NULL),
                 *b = shown_end(textf("%s %s", which, other), NULL);
    instance *inst = instance_of(which);
    for (size_t i = 0; i < inst->n; i++)
        assert_close(a[i], b[i],
                     tolerance * (i < inst->ny ? largest(a, inst->ny) : largest(a, inst->n)));
}

TEST(newton_agrees_with_structured) {
    static const char *const schemes[] = {"method=sdc-c", "method=si-sdc preconditioner=MIN-SR-S"};
    for (size_t k = 0; k < 8; k++)
        assert_same_end(textf("%s %s", midway[k / 2], schemes[k % 2]), "node_solver=newton",
                        "node_solver=structured", 2e-12);
    assert_same_end("problem=andrews preconditioner=EE", "node_solver=newton",
                    "node_solver=structured", 1e-11);
    assert_same_end("problem=andrews node_solver=newton", "reuse_jacobian=true",
                    "reuse_jacobian=false", 1e-11);
}

TEST(newton_takes_over_where_the_structured_solver_fails) {
    trace t = run("problem=andrews preconditioner=IE nodes=2");
    assert_true(t.counters.newton_fallbacks > 0);
    assert_close(t.error.all, 0.90745848801275386, 5e-11);
}

TEST(lanes_agree_with_single_nodes_on_every_instruction_set) {
    static const char *const isas[] = {"portable", "avx2", "avx512"};
    static const char *const cases[] = {
        "problem=linear preconditioner=MIN-SR-FLEX nodes=11",
        "problem=andrews preconditioner=MIN-SR-NS nodes=8",
        "problem=andrews preconditioner=MIN-SR-S nodes=2 method=si-sdc",
        "problem=andrews preconditioner=MIN-SR-NS nodes=19 inexact=true start=extrapolate",
        "problem=reaction-diffusion nx=24 state=fourier preconditioner=MIN-SR-S nodes=9",
        "problem=reaction-diffusion nx=24 state=fourier preconditioner=MIN-SR-S nodes=3 "
        "inexact=true"};
    for (size_t i = 0; i < COUNT_OF(isas) * COUNT_OF(cases); i++) {
        setenv("SDCDAE_ISA", isas[i % 3], 1);
        instance_of("problem=akzo"); /* so that the next model chooses its kernel anew */
        assert_same_end(cases[i / 3], "batch=true", "batch=false", 5e-11);
    }
    unsetenv("SDCDAE_ISA");
}

enum { NX = 18 };

/* The operator with the given symbol, by the definition of the discrete Fourier transform. */
static void apply(const double *x, double complex (*symbol)(int k), double *out) {
    for (int i = 0; i < NX; i++) {
        double complex sum = 0;
        for (int k = 1 - NX / 2; k <= NX / 2; k++)
            for (int j = 0; j < NX; j++)
                sum += symbol(k) * x[j] * cexp(2 * M_PI * I * k * (i - j) / NX);
        out[i] = creal(sum) / NX;
    }
}

static double complex first_derivative(int k) {
    return k == NX / 2 ? 0 : 2 * M_PI * I * k;
}

static double complex second_derivative(int k) {
    return -4 * M_PI * M_PI * k * k;
}

static double complex filter(int k) {
    return abs(k) <= NX / 3;
}

TEST(the_pdae_is_right_on_all_modes) {
    instance *inst = instance_of(textf("problem=reaction-diffusion nx=%d", NX));
    double u[3][NX], zero[3 * NX] = {0}, w_x[NX], product[NX], filtered[NX], curvature[NX],
                              means[3] = {0};
    for (int i = 0; i < 3 * NX; i++)
        means[i / NX] += (u[i / NX][i % NX] = random_signed(&seed)) / NX;
    const double *values = evaluated(inst, 0.1, (double *)u), *sources = evaluated(inst, 0.1, zero);
    apply(u[2], first_derivative, w_x);
    for (int field = 0; field < 3; field++) {
        for (int i = 0; i < NX; i++)
            product[i] = (field == 0 ? 1 : -1) * u[field][i] * w_x[i];
        apply(product, filter, filtered);
        apply(u[field], second_derivative, curvature);
        for (int i = 0; i < NX; i++) {
            int at = field * NX + i;
            assert_close(values[at],
                         field < 2
                             ? curvature[i] + filtered[i] + sources[at]
                             : -u[0][i] - u[1][i] + means[0] + means[1] - curvature[i] + means[2],
                         1e-10);
        }
    }
}

TEST(all_solvers_of_the_pdae_agree_from_many_modes) {
    const char *base = textf(
        "problem=reaction-diffusion nx=%d dt=0.002 t_end=0.004 k_max=60 preconditioner=MIN-SR-S",
        NX);
    double modes[3 * NX], grid[3 * NX], slope[2 * NX];
    for (int i = 0; i < 2 * NX; i++)
        modes[i] = random_signed(&seed);
    instance *inst = instance_of(textf("%s state=fourier", base));
    inst->model.reduced(0, modes, modes + inst->ny, slope, inst->model.problem.user);
    memcpy(grid, present(inst, modes, modes + inst->ny), sizeof grid);
    const double *expected = shown_end(textf("%s node_solver=newton", base), grid);
    const double *found[] = {shown_end(base, grid),
                             shown_end(textf("%s state=fourier", base), modes),
                             shown_end(textf("%s state=fourier batch=true", base), modes),
                             shown_end(textf("%s state=fourier inexact=true", base), modes)};
    for (size_t k = 0; k < COUNT_OF(found); k++)
        for (int i = 0; i < 3 * NX; i++)
            assert_close(found[k][i], expected[i], 1e-11);
}

TEST(any_even_nx_works) {
    static const int sizes[] = {8, 10, 14, 46, 250, 1022};
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++)
        assert_close(run(textf("problem=reaction-diffusion nx=%d state=%s", sizes[i / 2],
                               i % 2 ? "grid" : "fourier"))
                         .error.all,
                     0, 3e-13);
}

static double *end_of_run(sdc_solver *solver, const instance *inst, double part,
                          sdc_counters *work) {
    const sdc_model *model = &inst->model;
    double *u = NEW(double, inst->n);
    memcpy(u, model->y0, inst->ny * sizeof *u);
    for (size_t i = inst->ny; i < inst->n; i++)
        u[i] = model->z0[i - inst->ny];
    assert_int_equal(sdc_solver_integrate(solver, 0, part * model->t_end, u, u + inst->ny, NULL),
                     SDC_OK);
    *work = sdc_solver_counters(solver);
    return u;
}

static void assert_runs_are_independent(const char *text, double rtol, bool is_fast) {
    const instance *inst = instance_of(text);
    sdc_options options = sdc_default_options();
    sdc_counters first_work, work;
    sdc_solver *solver;
    options.rtol = rtol;
    options.atol = rtol;
    if (is_fast)
        sdc_options_make_fast(&options, &inst->model.problem);
    assert_int_equal(sdc_solver_create(&inst->model.problem, &options, &solver, NULL), SDC_OK);
    const double *first = end_of_run(solver, inst, 1, &first_work);
    for (int quarters = 1; quarters <= 4; quarters++) {
        end_of_run(solver, inst, quarters / 4.0, &work);
        if (memcmp(end_of_run(solver, inst, 1, &work), first, inst->n * sizeof *first) != 0 ||
            memcmp(&work, &first_work, sizeof work) != 0)
            fail_test("%s, rtol %g: a later run differs from the first", text, rtol);
    }
    sdc_solver_destroy(solver);
}

/* Timings repeat a run with one solver, and must repeat the same work. */
TEST(a_run_does_not_depend_on_the_runs_before) {
    static const char *const problems[] = {"plei",       "pendulum", "vdpol", "orego",
                                           "hires",      "pollu",    "akzo",  "robertson",
                                           "transistor", "andrews"};
    static const double rtols[] = {1e-2, 3e-3, 1e-4, 1e-7};
    for (size_t p = 0; p < COUNT_OF(problems); p++) {
        for (size_t k = 0; k < COUNT_OF(rtols); k++)
            assert_runs_are_independent(textf("problem=%s", problems[p]), rtols[k], true);
        assert_runs_are_independent(textf("problem=%s", problems[p]), rtols[1], false);
    }
}

/* Its accelerations inherit a round-off of 1e-12, and at the start most of them are zero. */
TEST(andrews_neither_fails_nor_crawls_below_the_round_off_of_z) {
    for (int multiple = 1; multiple <= 30; multiple++) {
        trace t = run(textf("problem=andrews mode=fast rtol=%de-14 atol_ratio=1", multiple));
        assert_in_range(t.counters.steps, 1, 2000);
        assert_close(t.error.all, 0, 2e-9); /* The published solution is no better. */
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(
        T(jacobians_match_differences), T(reduced_equations_satisfy_f_and_g),
        T(newton_agrees_with_structured), T(newton_takes_over_where_the_structured_solver_fails),
        T(lanes_agree_with_single_nodes_on_every_instruction_set),
        T(the_pdae_is_right_on_all_modes), T(all_solvers_of_the_pdae_agree_from_many_modes),
        T(any_even_nx_works), T(a_run_does_not_depend_on_the_runs_before),
        T(andrews_neither_fails_nor_crawls_below_the_round_off_of_z));
}
