/* The general node solver. Its unknowns are the slope Y and z, with y = r + a Y: that stays
 * regular at a = 0 and yields the slope without dividing round-off by a. */
#ifndef SDC_NEWTON_H
#define SDC_NEWTON_H

#include "base/tolerances.h"
#include "linear/matrix.h"
#include "sweeps/evaluator.h"
#include "sweeps/margins.h"

/* A Jacobian and the factors made from it. Each node has its own when they are reused, so that a
 * node's iterates do not depend on which other nodes share its rank. */
typedef struct sdc_linearization {
    double *jacobian;
    sdc_factors factors;
    double *row_scale; /* of the factors, by place; NULL with semi-explicit fixed steps */
    bool has_jacobian, has_factors;
    int orientation;    /* the sign of their determinant */
    double a;           /* of the factors */
    double last_update; /* inexact solves: the size of the previous sweep's */

    /* The rest is for Krylov solves, where `has_factors` stands for any preconditioner. */
    size_t slot;
    struct sdc_linearization *keeper; /* of the preconditioner: itself, or a node with a like a */
    double to_middle;                 /* times a: the a for which that is made */
    double residual, left;            /* before and after the last solve, in tolerances */
    double gain;                      /* of an update over its residual, beyond the usual */
    int solves, fresh_iterations; /* with this preconditioner, and the iterations of the first */
    double extra_iterations;      /* that the later ones have needed */
    double regret;                /* the cost that factors would have saved */
    bool counts_regret;           /* since a solve was long */
    bool has_switched;            /* to factors */
} sdc_linearization;

/* A trial solution. */
typedef struct {
    double *x;      /* (Y, z) */
    double *u;      /* (y, z) */
    double *values; /* (f, g) at u */
    double *left;   /* what f is solved for: Y itself, or zeros in an implicit problem */
    double *update;
} sdc_iterate;

typedef struct sdc_newton sdc_newton;

/* A way to solve the linear system of an iteration, [a f_y - I, f_z; a g_y, g_z] update = residual,
 * with the derivatives of newton->current. */
typedef struct {
    sdc_fault (*set_up)(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node);
    /* Fills at->update. */
    sdc_fault (*solve)(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                       sdc_iterate *at);
    /* Whether the residual of the current iterate is no more than round-off. */
    bool (*holds_to_round_off)(sdc_newton *newton, const sdc_linearization *linear,
                               const sdc_node *node);
    /* Whether the update of `at` can be believed to lead to the solution. */
    bool (*is_confirmed)(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                         const sdc_iterate *at);
} sdc_newton_solver;

extern const sdc_newton_solver sdc_direct_solver;

struct sdc_newton {
    const sdc_problem *problem;
    sdc_evaluator *model;
    sdc_implicit *implicit;
    const sdc_newton_solver *solver;
    struct sdc_krylov *krylov; /* NULL if all solves are direct */
    sdc_shape shape;           /* has only its sizes if no matrix is stored */
    bool reuse;
    const sdc_tolerances *tolerances; /* NULL with fixed steps */
    bool in_step;                     /* with tolerances, only then may a solve stop at them */
    /* The guard steep-constraint makes solves in a step go on all the same. */
    bool solves_to_round_off;
    bool from_guess; /* z may be far off */
    /* With fixed steps, the largest value so far. A decaying solution keeps its round-off. */
    double peak;
    double least_size;       /* with fixed steps, of an unknown that differences move; mostly 0 */
    bool is_ill_conditioned; /* dg/dz was, when its index was last checked */
    double stretch;          /* of the difference steps in z, where dg/dz needs longer ones */
    double direction;        /* of all difference steps, 1 or -1 */
    sdc_iterate current, trial, beyond;
    double *weight, *scratch; /* n and 2n values */
    double *g_target;         /* What g is solved for. It is 0 except in the sweeps of SDC-E. */
};

static inline double sdc_residual(const sdc_newton *newton, const sdc_iterate *at, size_t i) {
    size_t ny = newton->problem->ny;
    return (i < ny ? at->left[i] : newton->g_target[i - ny]) - at->values[i];
}

static inline double sdc_size_of_unknown(const sdc_newton *newton, const double *u, size_t j) {
    return fabs(u[j]) + (newton->tolerances ? newton->tolerances->scale[j] : u[j] == 0);
}

/* A residual has a mass matrix of its own behind each Jacobian. NULL if there is no mass matrix. */
static inline const double *sdc_mass_with(const sdc_newton *newton, const double *jacobian) {
    if (newton->problem->residual)
        return jacobian + sdc_shape_values(&newton->shape);
    return newton->implicit ? newton->implicit->mass : NULL;
}

static inline const sdc_units *sdc_units_in_use(const sdc_newton *newton) {
    return newton->in_step ? &newton->implicit->of_step : &newton->implicit->of_solve;
}

/* Times a residual of one of f's equations and a time, this gives tolerances. */
static inline const double *sdc_equation_weights(const sdc_newton *newton) {
    return newton->implicit ? newton->implicit->weight : newton->tolerances->weight;
}

void sdc_newton_init(sdc_newton *newton, sdc_evaluator *model, sdc_memory *memory);
void sdc_linearization_init(sdc_linearization *linear, const sdc_newton *newton,
                            sdc_memory *memory);
sdc_fault sdc_newton_solve(sdc_newton *newton, sdc_linearization *linear, sdc_node *node);
sdc_fault sdc_newton_evaluate(const sdc_newton *newton, const sdc_node *node, sdc_iterate *at);
void sdc_make_current(sdc_newton *newton, sdc_iterate *at);

/* supervision.c: whether the Jacobian's entries are in use, so that checks may read them. */
bool sdc_has_entries(const sdc_newton *newton);

/* convergence.c */
void sdc_newton_weigh(sdc_newton *newton, double a);
double sdc_update_size(const sdc_newton *newton, double a, const double *update);
/* The size at which to stop, and the one below which a stall is round-off. */
double sdc_newton_target(const sdc_newton *newton);
double sdc_newton_noise(const sdc_newton *newton);
bool sdc_has_reached_round_off(sdc_newton *newton, const sdc_linearization *linear,
                               const sdc_node *node, double size);
/* Evaluates newton->beyond, so many times the update away from `at`. */
sdc_fault sdc_go_beyond(sdc_newton *newton, const sdc_node *node, const sdc_iterate *at,
                        double times);
sdc_fault sdc_escape(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                     const sdc_iterate *at);

/* jacobian.c */
double *sdc_new_jacobian(const sdc_newton *newton, sdc_memory *memory);
/* At newton->current, whose values must be up to date. Overwrites newton->trial. */
sdc_fault sdc_fill_jacobian(sdc_newton *newton, double t, double *jacobian);
/* The same, after making u the current iterate. */
sdc_fault sdc_jacobian_at(sdc_newton *newton, double t, const double *u, double *jacobian);
sdc_fault sdc_factor(sdc_newton *newton, double a, sdc_linearization *linear);
/* The right side is in newton->scratch, in the order of the matrix, and x in that of the unknowns.
 */
void sdc_solve_with_factors(sdc_newton *newton, const sdc_linearization *linear, double *x);
/* sum_j |J_ij u_j| for each row, in the order of the matrix. */
void sdc_row_terms(const sdc_shape *shape, const double *jacobian, const double *u, double *terms);
void sdc_add_row_terms(const sdc_shape *shape, const double *jacobian, const double *u,
                       double *terms);
/* The same at newton->current, with the terms of any mass matrix. */
void sdc_current_terms(const sdc_newton *newton, const double *jacobian, double *terms);

/* differences.c */
sdc_fault sdc_differences(sdc_newton *newton, double t, double *jacobian);

/* mass.c: for implicit problems, at newton->current and the slope in use. */
void sdc_store_constant_mass(sdc_newton *newton, sdc_memory *memory);
/* J, and M behind it. Both come zeroed. */
sdc_fault sdc_fill_residual_jacobians(sdc_newton *newton, double t, double *jacobian);
/* M v. It overwrites only the vectors that the implicit problem has for differences. */
sdc_fault sdc_mass_times(sdc_newton *newton, double t, const double *v, double *out);

/* The same, after making u the current iterate. */
sdc_fault sdc_mass_times_at(sdc_newton *newton, double t, const double *u, const double *v,
                            double *out);

/* units.c: likewise. */
void sdc_find_sizes(const sdc_newton *newton, const double *u, sdc_units *units);
/* Both need the sizes, and the second comes after the first. */
sdc_fault sdc_find_slope_terms(sdc_newton *newton, double t, sdc_units *units);
sdc_fault sdc_find_value_terms(sdc_newton *newton, double t, sdc_units *units);
/* Before an attempt from u. It sets the weights of the equations, from the entries of M if they are
 * given, and otherwise it may change the current iterate. */
sdc_fault sdc_weigh_equations(sdc_newton *newton, double t, const double *u, const double *mass);

/* index.c */
sdc_fault sdc_check_index(sdc_newton *newton, double t, const double *u, sdc_linearization *linear);

#endif
