/* Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.5. */
#include "base/collocation.h"

#include <math.h>

enum { NEWTON_ITERATIONS = 10 };

typedef struct {
    wide value, derivative;
} polynomial_value;

static polynomial_value legendre(int degree, wide x) {
    polynomial_value previous = {0, 0};
    polynomial_value current = {1, 0};
    for (int k = 0; k < degree; k++) {
        polynomial_value next = {((2 * k + 1) * x * current.value - k * previous.value) / (k + 1),
                                 previous.derivative + (2 * k + 1) * current.value};
        previous = current;
        current = next;
    }
    return current;
}

/* Root m of P_M - P_(M-1) on [-1, 1], from the asymptotic formula for Jacobi polynomials. */
static wide radau_root(int nodes, int m) {
    wide x = -cos(M_PI * (m + 0.75) / nodes);
    for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
        polynomial_value high = legendre(nodes, x);
        polynomial_value low = legendre(nodes - 1, x);
        x -= (high.value - low.value) / (high.derivative - low.derivative);
    }
    return x;
}

wide sdc_rule_lagrange(const sdc_rule *rule, int j, wide x) {
    wide numerator = 1;
    wide denominator = 1;
    for (int i = 0; i < rule->nodes; i++) {
        if (i != j) {
            numerator *= x - rule->c[i];
            denominator *= rule->c[j] - rule->c[i];
        }
    }
    return numerator / denominator;
}

void sdc_compute_rule(sdc_rule *rule, int nodes) {
    wide weight[SDC_MAX_NODES];
    rule->nodes = nodes;
    for (int m = 0; m < nodes; m++) {
        wide x = m == nodes - 1 ? 1 : radau_root(nodes, m);
        wide p = nodes * legendre(nodes - 1, x).value;
        rule->c[m] = (1 + x) / 2;
        weight[m] = rule->c[m] / (p * p);
    }
    /* The rule, shrunk to [0, c_m], integrates each l_j exactly. */
    for (int m = 0; m < nodes; m++) {
        for (int j = 0; j < nodes; j++) {
            wide sum = 0;
            for (int i = 0; i < nodes; i++)
                sum += weight[i] * sdc_rule_lagrange(rule, j, rule->c[m] * rule->c[i]);
            rule->q[m][j] = rule->c[m] * sum;
        }
    }
}
