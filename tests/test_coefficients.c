#include "cases.h"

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

TEST(quadrature_is_exact_for_every_m) {
    for (int nodes = 1; nodes <= SDC_MAX_NODES; nodes++) {
        fill("Q", nodes);
        for (int m = 0; m < nodes; m++) {
            assert_true(c[m] > (m > 0 ? c[m - 1] : 0));
            for (int degree = 0; degree < (m == nodes - 1 ? 2 * nodes - 1 : nodes); degree++) {
                double sum = 0;
                for (int j = 0; j < nodes; j++)
                    sum += matrix[m * nodes + j] * pow(c[j], degree);
                assert_close(sum, pow(c[m], degree + 1) / (degree + 1), 1e-15);
            }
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
                     T(quadrature_is_exact_for_every_m), T(only_the_right_entries_are_nonzero),
                     T(flex_changes_with_the_sweep_and_then_is_min_sr_s),
                     T(too_many_nodes_are_refused));
}
