/* Prints solvers/src/base/min_sr_s.inc: the increasing diagonals D with
 * det[(1 - c_i) I + c_i D^-1 Q] = 1 for every node c_i, with each family of nodes.
 *
 * The system has several roots, and continuation in M stays on the right one. Double precision
 * would lose five digits by M = 16, so this is compiled with a 113-bit significand. */
#include "base/collocation.h"

#include <math.h>
#include <stdio.h>

enum { MAX = SDC_MAX_MIN_SR_S_NODES, NEWTON_ITERATIONS = 25 };

typedef wide augmented[MAX][MAX + 1];

/* Makes the matrix upper triangular, its extra column along, and returns the determinant. */
static wide eliminate(augmented a, int n) {
    wide determinant = 1;
    for (int k = 0; k < n; k++) {
        int pivot = k;
        for (int i = k + 1; i < n; i++)
            if (fabs((double)a[i][k]) > fabs((double)a[pivot][k]))
                pivot = i;
        for (int j = 0; j <= n; j++) {
            wide held = a[k][j];
            a[k][j] = a[pivot][j];
            a[pivot][j] = held;
        }
        determinant *= pivot == k ? a[k][k] : -a[k][k];
        for (int i = k + 1; i < n; i++)
            for (int j = n; j >= k; j--)
                a[i][j] -= a[i][k] / a[k][k] * a[k][j];
    }
    return determinant;
}

static wide residual(const sdc_rule *rule, const wide *d, int i) {
    augmented a = {{0}};
    for (int m = 0; m < rule->nodes; m++) {
        for (int j = 0; j < rule->nodes; j++)
            a[m][j] = rule->c[i] * rule->q[m][j] / d[m];
        a[m][m] += 1 - rule->c[i];
    }
    return eliminate(a, rule->nodes) - 1;
}

static void newton_step(const sdc_rule *rule, wide *d) {
    int n = rule->nodes;
    augmented system = {{0}};
    for (int i = 0; i < n; i++) {
        system[i][n] = residual(rule, d, i);
        for (int m = 0; m < n; m++) {
            wide held = d[m];
            wide step = held * 1e-15;
            d[m] += step;
            system[i][m] = (residual(rule, d, i) - system[i][n]) / step;
            d[m] = held;
        }
    }
    eliminate(system, n);
    for (int m = n - 1; m >= 0; m--) {
        wide update = system[m][n] / system[m][m];
        d[m] -= update;
        for (int i = 0; i < m; i++)
            system[i][n] -= system[i][m] * update;
    }
}

/* Fits M d = a c^b to the root for one node fewer, and evaluates it on the new nodes. */
static void guess(const sdc_rule *previous, const sdc_rule *rule, int M, wide *d) {
    int n = previous->nodes;
    double sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
    for (int m = 0; m < n; m++) {
        double x = log((double)previous->c[m]);
        double y = log((M - 1) * (double)d[m]);
        sum_x += x;
        sum_y += y;
        sum_xx += x * x;
        sum_xy += x * y;
    }
    double b = n < 2 ? 1 : (n * sum_xy - sum_x * sum_y) / (n * sum_xx - sum_x * sum_x);
    double a = n < 2 ? 1 : exp((sum_y - b * sum_x) / n);
    for (int m = 0; m < rule->nodes; m++)
        d[m] = a * pow((double)rule->c[m], b) / M;
}

static bool is_increasing_root(const sdc_rule *rule, const wide *d) {
    for (int m = 0; m < rule->nodes; m++)
        if (!(fabs((double)residual(rule, d, m)) < 1e-24) || (m > 0 && d[m] <= d[m - 1]))
            return false;
    return true;
}

/* The first Lobatto node needs no solve, so the system is that of the other nodes. */
static sdc_rule solved_part(sdc_node_family family, int nodes) {
    sdc_rule whole, part;
    int skipped = family == SDC_LOBATTO;
    sdc_compute_rule(&whole, family, nodes);
    part.nodes = nodes - skipped;
    for (int m = 0; m < part.nodes; m++) {
        part.c[m] = whole.c[m + skipped];
        for (int j = 0; j < part.nodes; j++)
            part.q[m][j] = whole.q[m + skipped][j + skipped];
    }
    return part;
}

static bool print_family(sdc_node_family family, const char *name) {
    sdc_rule previous = {0};
    wide d[MAX] = {0};
    for (int nodes = family == SDC_LOBATTO ? 2 : 1; nodes <= MAX; nodes++) {
        sdc_rule rule = solved_part(family, nodes);
        guess(&previous, &rule, nodes, d);
        for (int iteration = 0; iteration < NEWTON_ITERATIONS; iteration++)
            newton_step(&rule, d);
        if (!is_increasing_root(&rule, d)) {
            fprintf(stderr, "no increasing root found for %s with M = %d\n", name, nodes);
            return false;
        }
        printf("{SDC_MIN_SR_S, %s, %d, {%s", name, nodes, rule.nodes < nodes ? "0, " : "");
        for (int m = 0; m < rule.nodes; m++)
            printf("%.17g%s", (double)d[m], m + 1 < rule.nodes ? ", " : "}},\n");
        previous = rule;
    }
    return true;
}

int main(void) {
    puts("/* Printed by solvers/generator/min_sr_s.c. Do not edit. */");
    return !(print_family(SDC_RADAU, "SDC_RADAU") && print_family(SDC_LOBATTO, "SDC_LOBATTO") &&
             print_family(SDC_GAUSS, "SDC_GAUSS"));
}
