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

/* The nodes on [-1, 1] are the roots of P_M for Gauss, of P_M - P_(M-1) for Radau, and of
 * P_M - P_(M-2) for Lobatto. Newton's method starts from the asymptotic formula for them. */
static wide root(sdc_node_family family, int nodes, int m) {
    static const struct {
        int lower_by;
        double shift, stretch;
    } of[] = {
        [SDC_RADAU] = {1, 0.75, 0}, [SDC_LOBATTO] = {2, 0.25, -0.5}, [SDC_GAUSS] = {0, 0.75, 0.5}};
    if (family != SDC_GAUSS && m == nodes - 1)
        return 1;
    if (family == SDC_LOBATTO && m == 0)
        return -1;
    wide x = -cos(M_PI * (m + of[family].shift) / (nodes + of[family].stretch));
    for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++) {
        polynomial_value high = legendre(nodes, x), low = {0, 0};
        if (family != SDC_GAUSS)
            low = legendre(nodes - of[family].lower_by, x);
        x -= (high.value - low.value) / (high.derivative - low.derivative);
    }
    return x;
}

static wide weight_at(sdc_node_family family, int nodes, wide x) {
    wide p = nodes * legendre(nodes - 1, x).value;
    wide numerator = family == SDC_RADAU   ? (1 + x) / 2
                     : family == SDC_GAUSS ? (1 - x) * (1 + x)
                                           : (wide)nodes / (nodes - 1);
    return numerator / (p * p);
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

void sdc_compute_rule(sdc_rule *rule, sdc_node_family family, int nodes) {
    rule->family = family;
    rule->nodes = nodes;
    for (int m = 0; m < nodes; m++) {
        wide x = root(family, nodes, m);
        rule->c[m] = (1 + x) / 2;
        rule->weights[m] = weight_at(family, nodes, x);
    }
    /* The rule, shrunk to [0, c_m], integrates each l_j exactly. */
    for (int m = 0; m < nodes; m++) {
        for (int j = 0; j < nodes; j++) {
            wide sum = 0;
            for (int i = 0; i < nodes; i++)
                sum += rule->weights[i] * sdc_rule_lagrange(rule, j, rule->c[m] * rule->c[i]);
            rule->q[m][j] = rule->c[m] * sum;
        }
    }
}
