/* The node solves of a sweep that differ from those of SDC-C on Radau nodes.
 *
 * SDC-E sweeps epsilon z' = g alike, with epsilon = 0. It keeps G = g(t_m, y, z) behind each F, and
 * in place of g = 0 it solves
 *
 *     0 = sum_j q_mj G_j + sum_(j<=m) d_mj (new G_j - old G_j)
 *
 * FI-SDC (Huang, Jia and Minion, J. Comput. Phys. 221, 2007) keeps Z = z' behind each F, and has
 * z = r + a Z as it has y = r + a F. A node's y and z thus solve the same system as in SDC-C.
 */
#include "base/vector.h"
#include "sweeps/sweeps.h"

/* G is evaluated anew, as in the authors' code, so that it carries the node solve's round-off. */
static sdc_fault solve_embedded(sdc_step *s, size_t m, const double *d, const sdc_instant *when,
                                sdc_node *node) {
    const double *integral = sdc_integral(s, m) + s->ny, *G = sdc_slope(s, m) + s->ny;
    double *target = s->newton.g_target;
    sdc_combine(target, d, s->diagonal ? 0 : m, s->corrections + s->ny, s->width, s->problem.nz);
    for (size_t i = 0; i < s->problem.nz; i++)
        target[i] = G[i] - (integral[i] + target[i]) / d[m];
    sdc_fault fault = sdc_solve_node(s, m, when, node);
    memset(target, 0, s->problem.nz * sizeof *target);
    return fault ? fault
                 : sdc_evaluate_one(&s->model, SDC_G, when->t, node->y, node->slope + s->ny);
}

static sdc_fault solve_for_all_slopes(sdc_step *s, size_t m, const double *d,
                                      const sdc_instant *when, sdc_node *node) {
    const double *integral = sdc_integral(s, m) + s->ny, *Z = sdc_slope(s, m) + s->ny;
    double *earlier = s->work;
    sdc_fault fault = sdc_solve_node(s, m, when, node);
    sdc_combine(earlier, d, s->diagonal ? 0 : m, s->corrections + s->ny, s->width, s->problem.nz);
    for (size_t i = 0; i < s->problem.nz; i++) {
        double mean_slope = (node->z[i] - s->state[s->ny + i]) / s->h;
        node->slope[s->ny + i] = Z[i] + (mean_slope - integral[i] - earlier[i]) / d[m];
    }
    return fault;
}

/* A stage has no earlier iterate, so it starts from the stage before. Stages with the same diagonal
 * entry share their factors. */
static sdc_fault solve_stage(sdc_step *s, size_t m, const sdc_instant *when, sdc_node *node) {
    size_t first_alike = 0;
    while (s->q[first_alike * (s->M + 1)] != s->q[m * (s->M + 1)])
        first_alike++;
    if (m > 0)
        copy(node->y, sdc_node_state(s, m - 1), s->n);
    return sdc_solve_node(s, first_alike, when, node);
}

static void copy_step_start(const sdc_step *s, const sdc_node *node) {
    copy(node->y, s->state, s->n);
    copy(node->slope, s->slope_0, s->ny);
    for (size_t i = s->ny; i < s->width; i++)
        node->slope[i] = node->last_slope[i];
}

sdc_fault sdc_solve_node_variant(sdc_step *s, size_t m, const sdc_instant *when, sdc_node *node) {
    if (m == 0 && s->starts_at_node) {
        copy_step_start(s, node);
        return FAULT_NONE;
    }
    if (s->width > s->ny)
        return (s->options.method == SDC_METHOD_E ? solve_embedded : solve_for_all_slopes)(
            s, m, sdc_q_delta_of(s, s->sweeps) + m * s->M, when, node);
    return s->options.butcher_table ? solve_stage(s, m, when, node)
                                    : sdc_solve_node(s, m, when, node);
}
