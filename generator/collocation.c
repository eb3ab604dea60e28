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

/* The nodes are the zeros of P_M for Gauss, of P_M - P_(M-1) for Radau, and of P_M - P_(M-2) for
 * Lobatto. */
static bool is_positive(generator_family family, int M, real c) {
    return legendre(M, c) > (family == GAUSS ? 0 : legendre(family == RADAU ? M - 1 : M - 2, c));
}

static real zero_between(generator_family family, int M, real low, real high) {
    bool at_low = is_positive(family, M, low);
    for (real middle; (middle = (low + high) / 2) > low && middle < high;)
        *(is_positive(family, M, middle) == at_low ? &low : &high) = middle;
    return low;
}

/* They are more than 1 / M^2 apart. The search passes over those at the ends. */
static void find_nodes(collocation *rule, generator_family family) {
    int M = rule->M, intervals = 4 * M * M, found = family == LOBATTO;
    rule->c[M - 1] = 1;
    for (int i = found; found < (family == GAUSS ? M : M - 1); i++) {
        real low = (real)i / intervals, high = (real)(i + 1) / intervals;
        if (is_positive(family, M, low) != is_positive(family, M, high))
            rule->c[found++] = zero_between(family, M, low, high);
    }
}

static real weight_at(generator_family family, int M, real c) {
    real p = M * legendre(M - 1, c);
    return (family == RADAU ? c : family == GAUSS ? 4 * c * (1 - c) : (real)M / (M - 1)) / (p * p);
}

long double lagrange(const long double *points, int count, int j, long double x) {
    real product = 1;
    for (int i = 0; i < count; i++)
        if (i != j)
            product *= (x - points[i]) / (points[j] - points[i]);
    return product;
}

/* q_mj is the integral of l_j from 0 to c_m, which the rule itself gives exactly. */
void set_up_collocation(collocation *rule, generator_family family, int M) {
    *rule = (collocation){.M = M};
    find_nodes(rule, family);
    const real *c = rule->c;
    for (int i = 0; i < M; i++) {
        rule->b[i] = weight_at(family, M, c[i]);
        for (int m = 0; m < M; m++)
            for (int j = 0; j < M; j++)
                rule->q[m][j] += c[m] * rule->b[i] * lagrange(c, M, j, c[m] * c[i]);
    }
}

void set_up_rule(collocation *rule, const generator_case *c) {
    int M = c->nodes;
    if (c->method != RUNGE_KUTTA) {
        set_up_collocation(rule, c->family, M);
        return;
    }
    rule->M = M;
    for (int j = 0; j < M; j++) {
        for (int m = 0; m < M; m++)
            rule->q[m][j] = c->matrices[m * M + j];
        rule->b[j] = c->matrices[M * M + j];
        rule->c[j] = c->matrices[M * M + M + j];
    }
}

static bool is_named(const generator_case *c, const char *name) {
    return !c->matrices && strcmp(c->preconditioner, name) == 0;
}

int last_distinct_sweep(const generator_case *c) {
    return c->matrices ? c->matrix_count : is_named(c, "MIN-SR-FLEX") ? c->nodes + 1 : 1;
}

/* U^T of Q^T = L U, so the elimination works on the columns of Q. Lobatto's first row has nothing
 * to eliminate. */
static void fill_lu(const collocation *rule, node_matrix d) {
    memcpy(d, rule->q, sizeof rule->q);
    for (int k = rule->c[0] == 0; k < rule->M; k++) {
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

/* det[(1 - c_i) I + c_i D^-1 Q] = 1 at every node, without Lobatto's first. */
bool is_min_sr_s(const collocation *rule, const double *diagonal) {
    const real allowed = 1e-13; /* M = 16 entries, each rounded to double, stay well below it */
    size_t first = rule->c[0] == 0, n = (size_t)rule->M - first, pivots[GENERATOR_MAX_NODES];
    real matrix[GENERATOR_MAX_NODES * GENERATOR_MAX_NODES];
    for (size_t i = first; i < first + n; i++) {
        for (size_t m = first; m < first + n; m++)
            for (size_t j = first; j < first + n; j++)
                matrix[(m - first) * n + j - first] =
                    (m == j ? 1 - rule->c[i] : 0) + rule->c[i] * rule->q[m][j] / diagonal[m];
        if (!(fabs(factor_lu(n, matrix, pivots) - 1) < allowed) ||
            (i > 0 && diagonal[i] <= diagonal[i - 1]))
            return false;
    }
    return first == 0 || diagonal[0] == 0;
}
