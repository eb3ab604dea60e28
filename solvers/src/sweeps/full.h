/* The sweep FULL. Its arrays have a row for each unknown, with a lane for each node. */
#ifndef SDC_FULL_H
#define SDC_FULL_H

#include "linear/shifted.h"
#include "sweeps/eigenbasis.h"
#include "sweeps/sweeps.h"

/* Steps are chosen so that each sweep shrinks the change by this factor. */
static const double sdc_good_rate = 0.2;

typedef struct sdc_full sdc_full;

/* Those that return a change give it in tolerances, and not finite if a value is not. */
typedef struct {
    /* Increments from the last step's polynomial, or else along `slope`, which may be NULL. */
    void (*predict)(const sdc_step *s, const double *slope);
    /* Residuals, and from them the right sides of the shifted systems. */
    void (*transform)(const sdc_step *s);
    /* Adds their solutions to the increments. */
    double (*correct)(const sdc_step *s);
    /* Without a Jacobian: makes a constraint's residuals the right sides, and returns the largest.
     * The matrix is real, so the systems' real and imaginary parts can each take a node. */
    double (*pose_constraint)(const sdc_step *s, size_t i);
    /* Likewise: y by quadrature of the values of f, and z from the solutions as they are. */
    double (*integrate)(const sdc_step *s);
    double (*correct_z)(const sdc_step *s);
    /* The slopes of the increments' polynomial. */
    void (*differentiate)(const sdc_step *s);
    /* Whether all nodes lie within the problem's bounds. */
    bool (*are_inside)(const sdc_step *s);
    /* Whether the residual is small or as the Jacobian has predicted it, in every row. */
    bool (*is_confirmed)(const sdc_step *s, bool needs_small);
} sdc_full_kernels;

SDC_DECLARE_TABLES(sdc_full_kernels, sdc_full_kernels);

struct sdc_full {
    const sdc_full_kernels *kernels;
    sdc_eigenbasis *bases; /* by M */
    const sdc_eigenbasis *basis, *last_basis;
    size_t stride;

    double t[SDC_MAX_FULL_NODES];
    double *values;                       /* (f, g), a row for each node */
    double *increments, *last_increments; /* u_m - u_n, of this step and the last */
    double *residual, *right, *solution;
    double *update, *update_before;
    double *no_weights; /* for fixed steps */

    sdc_shifted systems;
    bool has_jacobian;
    int jacobian_age, fresh_sweeps; /* in steps, and the sweeps of its first */
    int orientation;                /* of dg/dz on the solution; 0 if that is not known */
    double extra_sweeps;            /* that its later steps have needed */
    double factored_h;              /* 0 if there are no factors */
    const sdc_eigenbasis *factored_basis;
    double rate;           /* by which the last sweeps contracted */
    double last_increment; /* of a fixed step, before its last sweep */
    bool suspects_jacobian, relies_on_round_off;

    bool is_explicit;
    int slow_steps;
    double *terms, *last_residual; /* of each constraint */
    bool constraints_shrink;
    /* y_i' = y_j for these pairs, so that y_i can follow y_j within the sweep. The other rows of y
     * come first in `sequence`. */
    uint32_t *sequence, *leader;
    size_t leading;
    int searches_left;
};

/* Whether any bounds make no difference at the nodes. */
static inline bool sdc_nodes_are_plain(const sdc_step *s) {
    return !s->bounds || (s->bounds->held == 0 && s->full->kernels->are_inside(s));
}

/* Ranks that share the systems must all get there. */
static inline sdc_fault sdc_agree_if_shared(const sdc_step *s, sdc_fault fault) {
    return s->options.exchange ? sdc_agree(s, fault) : fault;
}

/* full_matrices.c */
sdc_fault sdc_prepare_matrices(sdc_step *s);
sdc_fault sdc_help_fixed_step(sdc_step *s);
void sdc_advise_next_step(sdc_step *s);
void sdc_age_jacobian(sdc_step *s);

/* full_explicit.c */
sdc_fault sdc_sweep_explicitly(sdc_step *s, double *change);
void sdc_forget_followers(sdc_step *s);

/* full.c */
sdc_fault sdc_evaluate_nodes(sdc_step *s, sdc_equations which, bool are_plain);
/* Finds out which value is not finite. */
sdc_fault sdc_blame_node(sdc_step *s);

#endif
