/* The node solver `authors`: its rule, its errors, and the cheap way to count its iterations. */
#include "cases.h"

#include "execution/model/authors.h"

static const char *const methods[] = {"sdc-c", "si-sdc"};

static double iterations_a_node(const trace *t) {
    return (double)t->counters.node_iterations / (double)t->counters.node_solves;
}

static const char *case_in(const row *r) {
    buffer text = {0};
    text_list names = split("problem method preconditioner nodes dt stop e_tol k_max", ' ');
    EACH (name, names)
        append_item(&text, " ", textf("%s=%s", *name, cell(r, *name)));
    return contents(&text);
}

static void expect_error(const row *r, const char *more, double allowance) {
    const char *which = textf("%s node_solver=authors %s", case_in(r), more);
    double tolerance = number_in(r, "error_tolerance") + allowance;
    trace t = run(which);
    if (!(fabs(t.error.all - number_in(r, "error")) <= tolerance))
        fail_test("%s: the error is %.17g, not %s", which, t.error.all, cell(r, "error"));
}

static bool has_own_reference(const row *r, const table *own) {
    EACH (other, own->rows)
        if (strcmp(case_in(other), case_in(r)) == 0)
            return true;
    return false;
}

TEST(andrews_matches_the_references) {
    const table *runs = reference_data("pysdc-runs.csv");
    const table *own = reference_data("authors-runs.csv");
    size_t count = 0;
    EACH (r, own->rows)
        expect_error(r, "", 0);
    EACH (r, runs->rows) {
        if (!same_name(cell(r, "problem"), "andrews") || !*cell(r, "error_tolerance") ||
            has_own_reference(r, own))
            continue;
        expect_error(r, "timed_nodes=3", 0);
        count++;
    }
    assert_int_equal(count, 146);
}

/* At their code's tolerance of 1.5e-11, SDC-C leaves that much in y. */
TEST(reaction_diffusion_matches_the_references) {
    const table *runs = reference_data("pysdc-runs.csv");
    size_t count = 0;
    EACH (r, runs->rows) {
        if (!same_name(cell(r, "problem"), "reaction-diffusion") || !*cell(r, "error_tolerance") ||
            !same_name(cell(r, "stop"), "increment"))
            continue;
        expect_error(r, "timed_nodes=0 newton_tol=1e-14", 0);
        expect_error(r, "timed_nodes=0", same_name(cell(r, "method"), "sdc-c") ? 6e-11 : 0);
        count++;
    }
    assert_int_equal(count, 42);
}

TEST(andrews_makes_8_to_10_iterations_a_node) {
    for (int i = 0; i < 10; i++) {
        trace t =
            run(textf("problem=andrews node_solver=authors nodes=3 method=%s preconditioner=%s",
                      methods[i % 2], setting_table[SET_PRECONDITIONER].names[i / 2]));
        assert_close(iterations_a_node(&t), 9, 1);
        assert_int_equal(t.counters.newton_fallbacks, 0);
    }
}

TEST(the_iteration_limit_is_no_failure) {
    trace t = run("problem=reaction-diffusion nx=16 node_solver=authors newton_tol=1e-300");
    assert_close(iterations_a_node(&t), 7, 0);
    assert_close(t.error.all, 0, 1e-12);
}

TEST(cheap_solves_make_the_iterations_of_dense_ones) {
    static const char *const problems[] = {
        "andrews preconditioner=EE", "andrews", "reaction-diffusion nx=32 preconditioner=MIN-SR-S",
        "reaction-diffusion t_end=0.05 k_max=4", "reaction-diffusion nx=32 state=fourier"};
    for (size_t i = 0; i < 2 * COUNT_OF(problems); i++) {
        const char *which = textf("problem=%s node_solver=authors nodes=3 method=%s",
                                  problems[i / 2], methods[i % 2]);
        trace dense = run(which), cheap = run(textf("%s timed_nodes=0", which));
        assert_close(cheap.error.all, dense.error.all, 5e-11);
        assert_close((double)cheap.counters.node_iterations /
                         (double)dense.counters.node_iterations,
                     1, 0.04);
    }
}

/* The solution is a single mode, which would hide a wrong convolution. */
TEST(both_solves_agree_on_many_modes) {
    enum { NX = 32, NY = 2 * NX, N = 3 * NX };
    const sdc_model *model = &instance_of("problem=reaction-diffusion nx=32")->model;
    double r[NY], u[3][N] = {{0}}, slope[NY];
    long iterations[2];
    for (size_t i = 0; i < NY; i++)
        r[i] = 5 * sin((double)(i * i));
    for (int way = 0; way < 3; way++) {
        sdc_node node = {.a = 1e-3, .r = r, .y = u[way], .z = u[way] + NY, .slope = slope};
        sdc_authors_rule rule = {SDC_METHOD_C, 1e-12, way == 1};
        assert_int_equal(way < 2 ? model->solve_as_authors(&node, &rule, model->problem.user)
                                 : model->problem.solve_node(&node, model->problem.user),
                         SDC_SUCCESS);
        if (way < 2)
            iterations[way] = node.iterations;
    }
    assert_int_equal(iterations[0], iterations[1]);
    assert_in_range(iterations[0], 2, 6);
    for (size_t i = 0; i < N; i++) {
        assert_close(u[1][i], u[0][i], 1e-14);
        assert_close(u[2][i], u[0][i], 1e-12);
    }
}

static int make_r_iterations(sdc_node *node, const sdc_authors_rule *rule, void *user) {
    node->iterations = (long)*node->r;
    return SDC_SUCCESS;
}

TEST(the_critical_path_takes_each_sweeps_busiest_rank) {
    static const double iterations[] = {1, 2, 4, /* the next sweep */ 5, 3, 1};
    static const long expected[] = {7 + 9, 4 + 8, 4 + 5};
    const instance inst = {.model.solve_as_authors = make_r_iterations};
    for (int ranks = 1; ranks <= 3; ranks++) {
        authors_problem *p = new_authors_problem(&inst, &(settings){.nodes = 3, .ranks = ranks});
        for (size_t i = 0; i < COUNT_OF(iterations); i++)
            p->problem.solve_node(&(sdc_node){.r = &iterations[i], .last_slope = iterations}, p);
        assert_int_equal(p->critical_iterations, expected[ranks - 1]);
    }
}

int main(void) {
    pool_init();
    return RUN_TESTS(
        T(andrews_matches_the_references), T(reaction_diffusion_matches_the_references),
        T(andrews_makes_8_to_10_iterations_a_node), T(the_iteration_limit_is_no_failure),
        T(cheap_solves_make_the_iterations_of_dense_ones), T(both_solves_agree_on_many_modes),
        T(the_critical_path_takes_each_sweeps_busiest_rank));
}
