/* The matrices Q and Q_delta. LU: Weiser, BIT 55 (2015). The MIN-SR family: Caklovic, Lunet,
 * Goetschel and Ruprecht, SIAM J. Sci. Comput. 47 (2025). MIN: Speck, Comput. Vis. Sci. 19 (2018).
 */
#include "base/coefficients.h"

#include "base/error.h"
#include "base/vector.h"

#include <stdio.h>

/* Diagonals that no formula gives. */
static const struct {
    sdc_preconditioner preconditioner;
    sdc_node_family family;
    int nodes;
    double entries[SDC_MAX_MIN_SR_S_NODES];
} diagonals[] = {
#include "min.inc"
#include "min_sr_s.inc"
#include "published_diagonals.inc"
};

static const struct {
    const char *name;
    bool is_diagonal, suits_stiffness;
    int most_nodes;
} preconditioners[] = {
    [SDC_IE] = {"IE", false, true, SDC_MAX_NODES},
    [SDC_EE] = {"EE", false, false, SDC_MAX_NODES},
    [SDC_LU] = {"LU", false, true, SDC_MAX_NODES},
    [SDC_MIN_SR_NS] = {"MIN-SR-NS", true, false, SDC_MAX_NODES},
    [SDC_MIN_SR_S] = {"MIN-SR-S", true, true, SDC_MAX_MIN_SR_S_NODES},
    [SDC_MIN_SR_FLEX] = {"MIN-SR-FLEX continues with MIN-SR-S, which", true, true,
                         SDC_MAX_MIN_SR_S_NODES},
    [SDC_PICARD] = {"PICARD", true, false, SDC_MAX_NODES},
    [SDC_FULL] = {"FULL", false, true, SDC_MAX_FULL_NODES},
    [SDC_CUSTOM] = {"SDC_CUSTOM", false, false, SDC_MAX_NODES},
    [SDC_MIN] = {"MIN", true, true, SDC_MAX_NODES},
    [SDC_MIN3] = {"MIN3", true, true, SDC_MAX_NODES},
    [SDC_VDHS] = {"VDHS", true, true, SDC_MAX_NODES},
};

static const char *const family_names[] = {"Radau", "Lobatto", "Gauss"};

/* NULL if there is none. */
static const double *stored_diagonal(sdc_preconditioner preconditioner, sdc_node_family family,
                                     int nodes) {
    for (size_t i = 0; i < sizeof diagonals / sizeof *diagonals; i++)
        if (diagonals[i].preconditioner == preconditioner && diagonals[i].family == family &&
            diagonals[i].nodes == nodes)
            return diagonals[i].entries;
    return NULL;
}

static bool exists(sdc_preconditioner preconditioner) {
    return (size_t)preconditioner < sizeof preconditioners / sizeof *preconditioners;
}

bool sdc_preconditioner_is_diagonal(sdc_preconditioner preconditioner) {
    return exists(preconditioner) && preconditioners[preconditioner].is_diagonal;
}

bool sdc_preconditioner_suits_stiffness(sdc_preconditioner preconditioner) {
    return preconditioners[preconditioner].suits_stiffness;
}

static sdc_status lacks_diagonal(sdc_preconditioner preconditioner, sdc_node_family family,
                                 int nodes, sdc_error *error) {
    char present[8 * SDC_MAX_MIN_SR_S_NODES] = "";
    size_t length = 0;
    for (int M = 1; M <= SDC_MAX_MIN_SR_S_NODES; M++)
        if (stored_diagonal(preconditioner, family, M))
            length += (size_t)snprintf(present + length, sizeof present - length, "%s%d",
                                       length > 0 ? ", " : "only for M = ", M);
    return sdc_fail(error, SDC_INVALID, "%s has no coefficients for %d %s nodes, %s; use MIN-SR-S",
                    preconditioners[preconditioner].name, nodes, family_names[family],
                    length > 0 ? present : "nor for any other number of them");
}

sdc_status sdc_check_preconditioner(sdc_preconditioner preconditioner, sdc_node_family family,
                                    int nodes, sdc_error *error) {
    if ((unsigned)family > SDC_GAUSS)
        return sdc_fail(error, SDC_INVALID, "there is no node family %d", (int)family);
    if (family == SDC_LOBATTO && nodes == 1)
        return sdc_fail(error, SDC_INVALID,
                        "Lobatto nodes include both ends, so M must be 2 or more");
    if (nodes < 1 || nodes > SDC_MAX_NODES)
        return sdc_fail(error, SDC_INVALID, "nodes is %d; it must be from 1 to %d", nodes,
                        SDC_MAX_NODES);
    if (!exists(preconditioner))
        return sdc_fail(error, SDC_INVALID, "there is no preconditioner %d", (int)preconditioner);
    if (nodes > preconditioners[preconditioner].most_nodes)
        return sdc_fail(error, SDC_INVALID,
                        "%s has coefficients for at most %d nodes, not %d; use LU or MIN-SR-NS",
                        preconditioners[preconditioner].name,
                        preconditioners[preconditioner].most_nodes, nodes);
    if (preconditioner >= SDC_MIN && !stored_diagonal(preconditioner, family, nodes))
        return lacks_diagonal(preconditioner, family, nodes, error);
    return SDC_OK;
}

void sdc_round_collocation(const sdc_rule *rule, double *c, double *q) {
    for (int m = 0; m < rule->nodes; m++) {
        if (c)
            c[m] = (double)rule->c[m];
        for (int j = 0; q && j < rule->nodes; j++)
            q[m * rule->nodes + j] = (double)rule->q[m][j];
    }
}

/* Eliminating to the right of Q's diagonal leaves U^T, where Q^T = L U. Lobatto's first row is
 * zero already. */
static void fill_lu(const sdc_rule *rule, double *d) {
    sdc_rule work = *rule;
    int nodes = rule->nodes;
    for (int k = 0; k < nodes; k++) {
        for (int j = k + 1; rule->c[k] > 0 && j < nodes; j++) {
            wide factor = work.q[k][j] / work.q[k][k];
            for (int m = k + 1; m < nodes; m++)
                work.q[m][j] -= factor * work.q[m][k];
        }
        for (int m = 0; m < nodes; m++)
            d[m * nodes + k] = m >= k ? (double)work.q[m][k] : 0;
    }
}

static wide entry(const sdc_rule *rule, sdc_preconditioner preconditioner, int sweep, int m,
                  int j) {
    const wide *c = rule->c;
    int nodes = rule->nodes;
    if (preconditioner == SDC_FULL)
        return rule->q[m][j];
    if (preconditioner == SDC_IE)
        return j <= m ? c[j] - (j > 0 ? c[j - 1] : 0) : 0;
    if (preconditioner == SDC_EE)
        return j < m ? c[j + 1] - c[j] : 0;
    if (preconditioner == SDC_PICARD || j != m)
        return 0;
    if (preconditioner == SDC_MIN_SR_NS)
        return c[m] / nodes;
    if (preconditioner == SDC_MIN_SR_FLEX && sweep <= nodes)
        return c[m] / sweep;
    return stored_diagonal(preconditioner == SDC_MIN_SR_FLEX ? SDC_MIN_SR_S : preconditioner,
                           rule->family, nodes)[m];
}

void sdc_fill_q_delta(const sdc_rule *rule, sdc_preconditioner preconditioner, int sweep,
                      double *q_delta) {
    if (preconditioner == SDC_LU) {
        fill_lu(rule, q_delta);
        return;
    }
    for (int m = 0; m < rule->nodes; m++)
        for (int j = 0; j < rule->nodes; j++)
            q_delta[m * rule->nodes + j] = (double)entry(rule, preconditioner, sweep, m, j);
}

/* The slope's defect at the start, F_0 - sum_j l_j(0) F_j, fixes the leading error term. Its
 * integral peaks at a node, where the node polynomial w(x) = prod (x - c_i) changes sign. Since
 * w(x) / w(0) has degree M, the rule with one node more integrates it. */
void sdc_fill_defect_weights(const sdc_rule *rule, double *weights) {
    sdc_rule finer;
    sdc_compute_rule(&finer, SDC_RADAU,
                     rule->nodes < SDC_MAX_NODES ? rule->nodes + 1 : SDC_MAX_NODES);
    double peak = 0;
    for (int m = 0; m < rule->nodes; m++) {
        wide integral = 0;
        for (int k = 0; k < finer.nodes; k++) {
            wide term = rule->c[m] * finer.q[finer.nodes - 1][k];
            for (int i = 0; i < rule->nodes; i++)
                term *= 1 - rule->c[m] * finer.c[k] / rule->c[i];
            integral += term;
        }
        peak = larger(peak, fabs((double)integral));
    }
    weights[0] = peak;
    for (int j = 0; j < rule->nodes; j++)
        weights[j + 1] = -peak * (double)sdc_rule_lagrange(rule, j, 0);
}
