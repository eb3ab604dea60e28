/* The preconditioner FULL, and the matrices under it. CTest runs this for each instruction set. */
#include "cases.h"
#include "linear/shifted.h"
#include "small_problems.h"

static void assert_same_state(const char *problem, const char *one, const char *other,
                              double tolerance) {
    trace a = run(textf("%s %s", problem, one)), b = run(textf("%s %s", problem, other));
    size_t n = instance_of(problem)->n;
    double size = 0;
    for (size_t i = 0; i < n; i++)
        size = fmax(size, fabs(b.u[i]));
    for (size_t i = 0; i < n; i++)
        assert_close(a.u[i], b.u[i], tolerance * size);
}

/* Dense, banded, with constraints, and large enough for LAPACK. The steps are long, so that another
 * M would be far off. */
TEST(full_and_lu_converge_to_the_same_collocation_solution) {
    static const char *const problems[] = {
        "problem=linear dt=0.5",          "problem=andrews dt=0.001 t_end=0.003",
        "problem=hires dt=0.1 t_end=0.3", "problem=pendulum dt=0.05 t_end=0.15",
        "problem=bruss dt=0.1 t_end=0.1", "problem=reaction-diffusion nx=32 dt=0.05 t_end=0.05"};
    static const int nodes[] = {1, 2, 3, 4, 5, 7, 8, 9, 12, 16};
    for (size_t i = 0; i < COUNT_OF(problems); i++)
        for (size_t k = 0; k < COUNT_OF(nodes); k++)
            assert_same_state(textf("%s nodes=%d e_tol=0 k_max=60", problems[i], nodes[k]),
                              "preconditioner=FULL", "preconditioner=LU", 1e-11);
    assert_true(fabs(run("problem=linear dt=0.5 nodes=2 preconditioner=FULL").u[0] -
                     run("problem=linear dt=0.5 nodes=3 preconditioner=FULL").u[0]) > 1e-3);
}

TEST(the_fast_mode_reaches_the_test_sets_end_values) {
    static const char *const problems[] = {"vdpol", "orego", "hires", "pollu", "bruss", "plei"};
    for (size_t i = 0; i < COUNT_OF(problems); i++) {
        trace t = run(textf("problem=%s mode=fast rtol=1e-11", problems[i]));
        assert_close(t.error.all, 0, 1e-9);
        assert_true(t.counters.jacobians < 2 * t.counters.steps); /* so it was FULL */
    }
    assert_close(run("problem=ringmod mode=fast rtol=1e-7").error.all, 0, 1e-7);
}

TEST(without_stiffness_only_the_constraint_is_factored) {
    assert_int_equal(run("problem=plei mode=fast rtol=1e-8").counters.jacobians, 0);
    sdc_counters work = run("problem=pendulum mode=fast rtol=1e-11").counters;
    assert_true(work.factorizations < work.steps / 2);
}

static double mean_nodes(const char *which) {
    sdc_counters work = run(which).counters;
    return (double)work.node_solves / (double)work.sweeps;
}

TEST(m_follows_the_tolerance_unless_it_is_given) {
    double loose = mean_nodes("problem=orego mode=fast rtol=1e-3");
    assert_true(loose < 6 && loose != round(loose) &&
                mean_nodes("problem=orego mode=fast rtol=1e-11") > 7);
    assert_close(mean_nodes("problem=hires mode=fast rtol=1e-9 nodes=6"), 6, 0);
}

/* A ring of cells, each joined to its neighbours and to one far away. Its constraints hold their
 * neighbour's z, so their diagonal is zero. */
enum { CELLS = 40, RING_UNKNOWNS = 2 * CELLS, ENTRIES_A_CELL = 6 };

FUNCTION(ring_f) {
    for (size_t i = 0; i < CELLS; i++)
        out[i] = 300 * (y[(i + 1) % CELLS] - 2 * y[i] + y[(i * 7 + 3) % CELLS]) - z[i];
    return SDC_SUCCESS;
}

FUNCTION(ring_g) {
    for (size_t i = 0; i < CELLS; i++)
        out[i] = sinh(z[(i + 1) % CELLS]) - y[i];
    return SDC_SUCCESS;
}

static int ring_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                         void *user) {
    for (size_t i = 0; i < CELLS; i++) {
        *sdc_entry(out, i, (i + 1) % CELLS) += 300;
        *sdc_entry(out, i, (i * 7 + 3) % CELLS) += 300;
        *sdc_entry(out, i, i) -= 600;
        *sdc_entry(out, i, CELLS + i) = *sdc_entry(out, CELLS + i, i) = -1;
        *sdc_entry(out, CELLS + i, CELLS + (i + 1) % CELLS) = cosh(z[(i + 1) % CELLS]);
    }
    return SDC_SUCCESS;
}

static sdc_problem sparse_ring(void) {
    static size_t rows[CELLS][ENTRIES_A_CELL], columns[CELLS][ENTRIES_A_CELL];
    for (size_t i = 0; i < CELLS; i++) {
        const size_t these_rows[] = {i, i, i, i, CELLS + i, CELLS + i};
        const size_t these_columns[] = {i, (i + 1) % CELLS,        (i * 7 + 3) % CELLS, CELLS + i,
                                        i, CELLS + (i + 1) % CELLS};
        memcpy(rows[i], these_rows, sizeof these_rows);
        memcpy(columns[i], these_columns, sizeof these_columns);
    }
    return (sdc_problem){CELLS,
                         CELLS,
                         ring_f,
                         ring_g,
                         .pattern_count = (size_t)CELLS * ENTRIES_A_CELL,
                         .pattern_rows = (const size_t *)rows,
                         .pattern_columns = (const size_t *)columns};
}

static outcome run_ring(sdc_problem problem, int way, double *u) {
    sdc_options options = way == 2 ? with_dt(0.01) : with_tolerance(1e-10);
    if (way == 1)
        sdc_options_make_fast(&options, &problem);
    for (size_t i = 0; i < RING_UNKNOWNS; i++)
        u[i] = i < CELLS ? sin((double)i) : 0;
    return integrate(problem, options, 0.05, u);
}

TEST(a_sparse_pattern_gives_the_dense_result_for_fewer_evaluations) {
    for (int way = 0; way < 3; way++) {
        double dense[RING_UNKNOWNS], sparse[RING_UNKNOWNS];
        outcome plain = run_ring((sdc_problem){CELLS, CELLS, ring_f, ring_g}, way, dense);
        sdc_problem problem = sparse_ring();
        for (int exact = 0; exact <= 1; exact++) {
            problem.jacobian = exact ? ring_jacobian : NULL;
            outcome result = run_ring(problem, way, sparse);
            assert_true(result.status == SDC_OK && plain.status == SDC_OK);
            assert_true(result.counters.f_evaluations < plain.counters.f_evaluations);
            for (size_t i = 0; i < RING_UNKNOWNS; i++)
                assert_close(sparse[i], dense[i], 1e-9);
        }
    }
}

TEST(a_wrong_pattern_is_named) {
    double u[RING_UNKNOWNS];
    sdc_problem problem = sparse_ring();
    problem.jacobian = ring_jacobian;
    problem.pattern_count--;
    assert_contains(run_ring(problem, 1, u).error.message,
                    "an entry that its pattern does not have");
    problem.jacobian = NULL;
    assert_int_not_equal(run_ring(problem, 1, u).status, SDC_OK);
    problem.nz--;
    assert_contains(run_ring(problem, 1, u).error.message, "both must be below 79");
    problem.banded = true;
    assert_contains(run_ring(problem, 1, u).error.message, "no band");
}

/* The entries of L and U for a square grid's five-point pattern, in one of the two orders. */
static size_t fill_of_grid(size_t side, bool by_amd) {
    size_t n = side * side, *rows = NEW(size_t, 4 * n), *columns = NEW(size_t, 4 * n);
    for (size_t k = 0; k < 2 * n; k++) {
        size_t i = k / 2, other = k % 2 ? (i >= side ? i - side : i) : i - (i % side > 0);
        rows[2 * k] = columns[2 * k + 1] = i * 7 % n; /* scattered, so that no order is given */
        columns[2 * k] = rows[2 * k + 1] = other * 7 % n;
    }
    sdc_memory memory = {0};
    sdc_shape shape;
    sdc_lu lu;
    sdc_shape_init(
        &shape,
        &(sdc_problem){
            .ny = n, .pattern_count = 4 * n, .pattern_rows = rows, .pattern_columns = columns},
        false, &memory);
    assert_true(shape.groups <= 13);
    sdc_order_into_band(&shape, &memory);
    bool is_ordered = !by_amd || sdc_order_by_amd(&shape);
    sdc_lu_init(&lu, &shape, 1, &memory);
    assert_true(sdc_lu_factor(
        &lu, &(sdc_lu_input){&shape.by_rows, NEW(double, sdc_shape_values(&shape)), 1, 1}));
    size_t fill = is_ordered ? lu.start[n] : 0;
    sdc_free_all(&memory);
    return fill;
}

TEST(both_orders_keep_the_fill_low) {
    const size_t side = 40, band = 2 * side * side * side;
    assert_true(fill_of_grid(side, false) < band);
    assert_true(fill_of_grid(side, true) < band / 2);
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(full_and_lu_converge_to_the_same_collocation_solution),
                     T(the_fast_mode_reaches_the_test_sets_end_values),
                     T(without_stiffness_only_the_constraint_is_factored),
                     T(m_follows_the_tolerance_unless_it_is_given),
                     T(a_sparse_pattern_gives_the_dense_result_for_fewer_evaluations),
                     T(a_wrong_pattern_is_named), T(both_orders_keep_the_fill_low));
}
