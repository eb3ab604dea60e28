#include "collocation.h"

#include "real.h"

#include <string.h>

/* The Legendre polynomial of degree n, moved to [0, 1]. */
static real legendre(int n, real c) {
    real before = 0, p = 1;
    for (int k = 0; k < n; k++) {
        real next = ((2 * k + 1) * (2 * c - 1) * p - k * before) / (k + 1);
        before = p;
        p = next;
    }
    return p;
}

static bool is_radau_polynomial_positive(int M, real c) {
    return legendre(M, c) > legendre(M - 1, c);
}

static real zero_between(int M, real low, real high) {
    bool at_low = is_radau_polynomial_positive(M, low);
    for (real middle; (middle = (low + high) / 2) > low && middle < high;)
        *(is_radau_polynomial_positive(M, middle) == at_low ? &low : &high) = middle;
    return low;
}

/* The zeros of P_M - P_(M-1), which are more than 1 / M^2 apart. The last is 1. */
static void find_nodes(collocation *rule) {
    int M = rule->M, intervals = 4 * M * M, found = 0;
    for (int i = 0; found < M - 1; i++) {
        real low = (real)i / intervals, high = (real)(i + 1) / intervals;
        if (is_radau_polynomial_positive(M, low) != is_radau_polynomial_positive(M, high))
            rule->c[found++] = zero_between(M, low, high);
    }
    rule->c[M - 1] = 1;
}

long double lagrange(const long double *points, int count, int j, long double x) {
    real product = 1;
    for (int i = 0; i < count; i++)
        if (i != j)
            product *= (x - points[i]) / (points[j] - points[i]);
    return product;
}

/* q_mj is the integral of l_j from 0 to c_m, which the rule itself gives exactly. */
void set_up_collocation(collocation *rule, int M) {
    *rule = (collocation){.M = M};
    find_nodes(rule);
    const real *c = rule->c;
    for (int i = 0; i < M; i++) {
        real p = M * legendre(M - 1, c[i]), weight = c[i] / (p * p);
        for (int m = 0; m < M; m++)
            for (int j = 0; j < M; j++)
                rule->q[m][j] += c[m] * weight * lagrange(c, M, j, c[m] * c[i]);
    }
}

static bool is_named(const generator_case *c, const char *name) {
    return !c->matrices && strcmp(c->preconditioner, name) == 0;
}

int last_distinct_sweep(const generator_case *c) {
    return c->matrices ? c->matrix_count : is_named(c, "MIN-SR-FLEX") ? c->nodes + 1 : 1;
}

/* U^T of Q^T = L U, so the elimination works on the columns of Q. */
static void fill_lu(const collocation *rule, node_matrix d) {
    memcpy(d, rule->q, sizeof rule->q);
    for (int k = 0; k < rule->M; k++) {
        for (int j = k + 1; j < rule->M; j++) {
            real factor = d[k][j] / d[k][k];
            for (int m = k + 1; m < rule->M; m++)
                d[m][j] -= factor * d[m][k];
            d[k][j] = 0;
        }
    }
}

static real entry_of(const generator_case *c, const real *nodes, int k, int m, int j) {
    int M = c->nodes;
    if (c->matrices)
        return c->matrices[((k - 1) * M + m) * M + j];
    if (is_named(c, "IE"))
        return nodes[j] - (j > 0 ? nodes[j - 1] : 0);
    if (is_named(c, "EE"))
        return j < m ? nodes[j + 1] - nodes[j] : 0;
    if (j < m || is_named(c, "PICARD"))
        return 0;
    if (is_named(c, "MIN-SR-NS"))
        return nodes[m] / M;
    return is_named(c, "MIN-SR-FLEX") && k <= M ? nodes[m] / k : c->min_sr_s[m];
}

void fill_preconditioner(const generator_case *c, const collocation *rule, int k, node_matrix d) {
    if (is_named(c, "LU")) {
        fill_lu(rule, d);
        return;
    }
    for (int m = 0; m < rule->M; m++)
        for (int j = 0; j < rule->M; j++)
            d[m][j] = j <= m ? entry_of(c, rule->c, k, m, j) : 0;
}

/* det[(1 - c_i) I + c_i D^-1 Q] = 1 at every node. */
bool is_min_sr_s(const collocation *rule, const double *diagonal) {
    const real allowed = 1e-13; /* M = 16 entries, each rounded to double, stay well below it */
    size_t M = (size_t)rule->M, pivots[GENERATOR_MAX_NODES];
    real matrix[GENERATOR_MAX_NODES * GENERATOR_MAX_NODES];
    for (size_t i = 0; i < M; i++) {
        for (size_t m = 0; m < M; m++)
            for (size_t j = 0; j < M; j++)
                matrix[m * M + j] =
                    (m == j ? 1 - rule->c[i] : 0) + rule->c[i] * rule->q[m][j] / diagonal[m];
        if (!(fabs(factor_lu(M, matrix, pivots) - 1) < allowed) ||
            (i > 0 && diagonal[i] <= diagonal[i - 1]))
            return false;
    }
    return true;
}
