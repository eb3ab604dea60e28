#include "cases.h"
#include "formats/results/iteration.h"

static double matrix[SDC_MAX_NODES * SDC_MAX_NODES], c[SDC_MAX_NODES], weights[SDC_MAX_NODES];

static void fill(const char *kind, int nodes) {
    int preconditioner = find_name(kind, setting_table[SET_PRECONDITIONER].names);
    assert_int_equal(sdc_collocation(nodes, c, weights, matrix, NULL), SDC_OK);
    if (preconditioner >= 0)
        assert_int_equal(sdc_q_delta((sdc_preconditioner)preconditioner, nodes, 1, matrix, NULL),
                         SDC_OK);
}

/* qmat's own MIN-SR-S is good to 3e-12 only. */
TEST(coefficients_match_qmat) {
    const table *t = reference_data("qmat-coefficients.csv");
    assert_int_equal(t->rows.count, 4345);
    EACH (r, t->rows) {
        const char *kind = cell(r, "kind");
        int nodes = (int)number_in(r, "nodes"), m = (int)number_in(r, "row") - 1,
            j = (int)number_in(r, "col") - 1;
        if (r == t->rows.items || !same_name(cell(r - 1, "kind"), kind) ||
            number_in(r - 1, "nodes") != nodes)
            fill(kind, nodes);
        double found = same_name(kind, "nodes")     ? c[m]
                       : same_name(kind, "weights") ? weights[m]
                                                    : matrix[m * nodes + j];
        assert_close(found, number_in(r, "value"), same_name(kind, "MIN-SR-S") ? 5e-12 : 1e-14);
    }
}

TEST(min_sr_s_is_correctly_rounded) {
    const table *t = reference_data("min-sr-s.csv");
    assert_int_equal(t->rows.count, 135);
    EACH (r, t->rows) {
        int nodes = (int)number_in(r, "nodes"), m = (int)number_in(r, "row") - 1;
        fill("MIN-SR-S", nodes);
        assert_close(matrix[m * nodes + m], number_in(r, "value"), 0);
    }
}

static void assert_integrates(const coefficients *rule, const double *weights_of_row, double end,
                              int degrees) {
    for (int degree = 0; degree < degrees; degree++) {
        double sum = 0;
        for (size_t j = 0; j < rule->nodes; j++)
            sum += weights_of_row[j] * pow(rule->c[j], degree);
        assert_close(sum, pow(end, degree + 1) / (degree + 1), 1e-15);
    }
}

TEST(quadrature_is_exact_for_every_family_and_m) {
    settings s = default_settings();
    for (s.node_family = SDC_RADAU; s.node_family <= SDC_GAUSS; s.node_family++) {
        for (s.nodes = s.node_family == SDC_LOBATTO ? 2 : 1; s.nodes <= SDC_MAX_NODES; s.nodes++) {
            coefficients rule = coefficients_of(&s);
            assert_integrates(&rule, rule.weights, 1, order_of_scheme(&s));
            for (size_t m = 0; m < rule.nodes; m++) {
                assert_true(m == 0 || rule.c[m] > rule.c[m - 1]);
                assert_integrates(&rule, rule.q + m * rule.nodes, rule.c[m], s.nodes);
            }
        }
    }
}

TEST(butcher_tables_have_their_order_and_damp_stiff_modes) {
    static const int orders[] = {2, 3, 4, 4};
    for (int i = 0; i < (int)COUNT_OF(orders); i++) {
        settings s = without_idle_settings(&(settings){.method = METHOD_SDIRK2 + i});
        coefficients butcher = coefficients_of(&s);
        iteration it = iteration_of(&s, 1);
        assert_int_equal(order_of_scheme(&s), orders[i]);
        assert_integrates(&butcher, butcher.weights, 1, orders[i]);
        for (size_t m = 0; m < butcher.nodes; m++)
            assert_integrates(&butcher, butcher.q + m * butcher.nodes, butcher.c[m], 1);
        assert_close(step_amplification(&it, -1e9), 0, 1e-7);
    }
}

TEST(min3_and_vdhs_are_the_published_numbers) {
    const table *t = reference_data("diagonal-preconditioners.csv");
    assert_int_equal(t->rows.count, 67);
    EACH (r, t->rows) {
        settings s =
            settings_of(textf("preconditioner=%s node_family=%s nodes=%s",
                              cell(r, "preconditioner"), cell(r, "node_family"), cell(r, "nodes")));
        size_t m = (size_t)number_in(r, "row") - 1;
        assert_close(coefficients_of(&s).q_deltas[m * (size_t)(s.nodes + 1)], number_in(r, "value"),
                     0);
    }
}

TEST(min_contracts_in_the_stiff_limit) {
    settings s = settings_of("preconditioner=MIN");
    for (s.node_family = SDC_RADAU; s.node_family <= SDC_GAUSS; s.node_family++) {
        for (s.nodes = 2; s.nodes <= SDC_MAX_MIN_SR_S_NODES; s.nodes++) {
            iteration it = iteration_of(&s, 1);
            assert_true(stiff_limit(&it) < (s.nodes <= 5 ? 0.52 : 0.91));
        }
    }
}

TEST(only_the_right_entries_are_nonzero) {
    for (sdc_preconditioner p = SDC_IE; p <= SDC_PICARD; p++) {
        fill(setting_table[SET_PRECONDITIONER].names[p], 7);
        for (int m = 0; m < 7; m++) {
            for (int j = 0; j < 7; j++) {
                bool filled = p == SDC_EE         ? j < m
                              : p < SDC_MIN_SR_NS ? j <= m
                                                  : p != SDC_PICARD && j == m;
                assert_int_equal(matrix[m * 7 + j] != 0, filled);
            }
        }
    }
}

TEST(flex_changes_with_the_sweep_and_then_is_min_sr_s) {
    double flex[9];
    fill("MIN-SR-S", 3);
    for (int sweep = 1; sweep <= 5; sweep++) {
        assert_int_equal(sdc_q_delta(SDC_MIN_SR_FLEX, 3, sweep, flex, NULL), SDC_OK);
        assert_close(flex[4], sweep <= 3 ? c[1] / sweep : matrix[4], 1e-16);
    }
}

TEST(too_many_nodes_are_refused) {
    sdc_error error;
    assert_int_equal(sdc_q_delta(SDC_MIN_SR_S, 17, 1, matrix, &error), SDC_INVALID);
    assert_contains(error.message, "at most 16 nodes, not 17");
    assert_int_equal(sdc_collocation(33, c, NULL, NULL, &error), SDC_INVALID);
}

int main(void) {
    pool_init();
    return RUN_TESTS(T(coefficients_match_qmat), T(min_sr_s_is_correctly_rounded),
                     T(quadrature_is_exact_for_every_family_and_m),
                     T(butcher_tables_have_their_order_and_damp_stiff_modes),
                     T(min3_and_vdhs_are_the_published_numbers),
                     T(min_contracts_in_the_stiff_limit), T(only_the_right_entries_are_nonzero),
                     T(flex_changes_with_the_sweep_and_then_is_min_sr_s),
                     T(too_many_nodes_are_refused));
}
