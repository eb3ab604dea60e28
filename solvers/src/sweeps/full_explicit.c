/* FULL without stiffness. The Jacobian of f is then taken as zero, so that a sweep is a quadrature,
 * and only dg/dz is factored. One kind of entry is kept, because it is free: where y_i' = y_j, as
 * for a position and its velocity, y_i is integrated from the new y_j. That halves the sweeps. */
#include "base/vector.h"
#include "sweeps/full.h"

#include <float.h>

/* In larger systems, only the usual places of a velocity are tried. */
enum { MAX_SEARCHED = 64 };
/* Unknowns that start at rest may not show what they follow in the first step. */
enum { SEARCHES = 3 };

/* A dg/dz that is far too large, or has the wrong sign, gives small updates too. But then the
 * residuals do not shrink. */
static sdc_fault correct_z(sdc_step *s, double *change) {
    sdc_full *full = s->full;
    sdc_fault fault = sdc_evaluate_nodes(s, SDC_G, sdc_nodes_are_plain(s));
    if (fault)
        return fault;
    full->constraints_shrink = true;
    for (size_t i = s->ny; i < s->n; i++) {
        double largest = full->kernels->pose_constraint(s, i);
        bool has_shrunk = s->sweeps > 2 && largest <= full->last_residual[i] / 2;
        full->constraints_shrink &=
            has_shrunk || largest <= sdc_noise_of_terms(&s->tolerances) *
                                         full->terms[s->newton.shape.position[i]];
        full->last_residual[i] = largest;
    }
    fault = full->systems.solver->solve(&full->systems, full->right, full->solution);
    *change = full->kernels->correct_z(s);
    return fault;
}

static bool follows(const sdc_step *s, size_t i, size_t j) {
    size_t last = (s->M - 1) * s->n;
    const double *values = s->full->values;
    return j < s->ny && j != i && values[last + i] == s->u[last + j] && values[i] == s->u[j] &&
           values[last + i] != values[i];
}

/* Its own index if it has none. */
static size_t find_leader(const sdc_step *s, size_t i) {
    if (follows(s, i, i + s->ny / 2))
        return i + s->ny / 2;
    if (follows(s, i, i + 1))
        return i + 1;
    for (size_t j = 0; s->ny <= MAX_SEARCHED && j < s->ny; j++)
        if (follows(s, i, j))
            return j;
    return i;
}

/* A wrong guess only slows the sweeps, which still converge to what f says. */
static void find_followers(sdc_step *s) {
    sdc_full *full = s->full;
    size_t last = s->ny;
    for (size_t i = 0; i < s->ny; i++)
        full->leader[i] = (uint32_t)find_leader(s, i);
    full->leading = 0;
    for (uint32_t i = 0; i < s->ny; i++) {
        uint32_t j = full->leader[i];
        full->sequence[j != i && full->leader[j] == j ? --last : full->leading++] = i;
    }
    full->searches_left = 2 * full->leading <= s->ny ? 0 : full->searches_left - 1;
}

sdc_fault sdc_sweep_explicitly(sdc_step *s, double *change) {
    double z_change = 0;
    sdc_fault fault = s->problem.nz > 0 ? correct_z(s, &z_change) : FAULT_NONE;
    if (fault || (fault = isfinite(z_change) ? sdc_evaluate_nodes(s, SDC_F, sdc_nodes_are_plain(s))
                                             : sdc_blame_node(s)))
        return fault;
    if (s->full->searches_left > 0 && s->sweeps == 2)
        find_followers(s);
    s->counters.node_solves += (long)s->M;
    *change = s->full->kernels->integrate(s);
    if (!isfinite(*change))
        return sdc_blame_node(s);
    *change = larger(*change, z_change);
    return FAULT_NONE;
}

void sdc_forget_followers(sdc_step *s) {
    s->full->searches_left = SEARCHES;
    s->full->leading = s->ny;
    for (uint32_t i = 0; i < s->ny; i++)
        s->full->sequence[i] = i;
}
