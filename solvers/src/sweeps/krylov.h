/* Solves Newton's linear systems by GMRES, with products of the Jacobian and a vector in place of
 * its entries (Brown and Hindmarsh, SIAM J. Numer. Anal. 23, 1986). In the change x of (y, z) they
 * read
 *
 *     x_y - a (f_y x_y + f_z x_z) = r + a f - y,    g_y x_y + g_z x_z = -g.
 *
 * The preconditioner acts from the right, and each row is weighted so that its residual tells how
 * many tolerances the solution may be off. So a poor preconditioner cannot hide an error. */
#ifndef SDC_KRYLOV_H
#define SDC_KRYLOV_H

#include "linear/gmres.h"
#include "sweeps/newton.h"

/* The units of a system. A row of y has the weight of its unknown. */
typedef struct {
    const double *weight; /* of the unknowns */
    double *y_unit;       /* its inverse */
    /* Of f's rows, and its inverse. They are the same two, except in an implicit problem. */
    const double *row_weight;
    double *row_unit, *own_row_weight;
    double *own_inverse; /* in that case stands in for the inverse matrix, as z_per_g does */
    double *g_weight;
    double *z_per_g; /* stands in for the inverse of dg/dz where there is no preconditioner */
    /* A difference moves y by so many of its units, and z by `stretch` times as many. */
    double move, stretch;
} sdc_scales;

typedef struct sdc_krylov {
    sdc_gmres gmres;
    /* The nodes of an adaptive step share the first. Any other solve finds its own, as does one
     * that stands in for the problem's node solver. */
    sdc_scales of_step, of_solve;
    const sdc_scales *scales;
    double *own_weight;
    /* A solution of g_z x = b, which shows how far dg/dz magnifies a residual. */
    struct {
        double *b, *x;
        double size;     /* of x in tolerances when it was found, or 0 if there is none */
        int stale_steps; /* for which it has served although it no longer holds */
        double stale_at; /* the start of the last of those */
        double a;        /* of an implicit problem, whose gauge solves (M - a J) x = b */
    } gauge;
    double *moved;
    bool may_factor, always_factors; /* to precondition with the Jacobian's LU factors */
    struct sdc_step *unprepared;     /* while the pattern has not been looked at */
    bool uses_products;              /* of the problem, which have not proved wrong */
} sdc_krylov;

extern const sdc_newton_solver sdc_krylov_solver;

/* choice.c: whether there is room for factors, which the first call makes. */
bool sdc_may_factor(sdc_newton *newton);

/* krylov.c */
void sdc_krylov_init(sdc_newton *newton, bool may_factor, bool always_factors, sdc_memory *memory);
/* Solves for the weighted right side in the first row of GMRES's basis, whose maximum norm is
 * `size`. x is the change of the slope and of z. */
sdc_fault sdc_krylov_solve(sdc_newton *newton, sdc_linearization *linear, double t, double a,
                           double size, sdc_effort *effort, double *x);

/* krylov_growth.c: the least real part of an eigenvalue of I - a df/dy at u, or NaN if a few
 * products do not show it. */
double sdc_leftmost_of_system(sdc_newton *newton, double t, const double *u, double a);

/* krylov_products.c. All are taken at newton->current. */

/* The product is (values - base) * factor. */
typedef struct {
    const double *base; /* NULL stands for zeros */
    double factor;
} sdc_quotient;

/* The change of (f, g), or of g alone, along x. */
sdc_fault sdc_difference_along(sdc_newton *newton, double t, const double *x, bool only_g,
                               double *values, sdc_quotient *quotient);
/* The same for an ODE, along a vector of length 1 in y's units. */
sdc_fault sdc_difference_in_units(sdc_newton *newton, double t, const double *v, double *values,
                                  double *factor);
/* As sdc_difference_along, but from the problem's own products where it has them. */
sdc_fault sdc_product_with(sdc_newton *newton, double t, const double *x, bool only_g,
                           double *values, sdc_quotient *quotient);
/* Raises each of `terms` to the size of that equation's terms, as far as one more probe shows it.
 */
sdc_fault sdc_probe_terms(sdc_newton *newton, double t, int probe, double *terms);
/* About the norm of df/dy, in the units of the tolerances. */
double sdc_stiffness(sdc_newton *newton, double t);
bool sdc_products_are_wrong(sdc_newton *newton, double t);

/* krylov_scales.c */
/* Makes u the current iterate, with its own scales. */
sdc_fault sdc_krylov_move_to(sdc_newton *newton, double t, const double *u);
sdc_fault sdc_scale_solve(sdc_newton *newton, double t, double a);
/* Before an adaptive attempt from u, which becomes the current iterate. Every rank finds the same
 * scales. */
sdc_fault sdc_scale_step(sdc_newton *newton, sdc_linearization *linear, double t, const double *u);
/* What dg/dz at u makes of the gauge that the attempt began with. */
typedef enum { GAUGE_HOLDS, GAUGE_HAS_DRIFTED, GAUGE_IS_REVERSED } sdc_gauge_change;
sdc_gauge_change sdc_change_of_gauge(sdc_newton *newton, double t, const double *u);
sdc_fault sdc_krylov_check_index(sdc_newton *newton, sdc_linearization *linear, double t,
                                 const double *u);

/* krylov_implicit.c */
sdc_fault sdc_weigh_implicit_rows(sdc_newton *newton, sdc_scales *scales, double t, double a);
/* The same for an adaptive attempt, with the gain of a solve counted in. */
sdc_fault sdc_gauge_implicit_rows(sdc_newton *newton, sdc_linearization *linear, double t);
double sdc_implicit_stiffness(const sdc_newton *newton);

/* krylov_preconditioner.c */
/* From the next renewal on. */
void sdc_take_up_factors(const sdc_newton *newton, sdc_linearization *linear);
sdc_fault sdc_renew_preconditioner(sdc_newton *newton, sdc_linearization *linear, double t,
                                   double a);
/* The iterations after which a solve had better begin again with new factors. */
int sdc_iterations_worth_factors(const sdc_newton *newton, const sdc_linearization *linear);
/* Whether one factorization of the exact Jacobian is a small part of the work of so many node
 * solves. */
bool sdc_factors_are_affordable(sdc_newton *newton, double node_solves);
void sdc_note_iterations(sdc_newton *newton, sdc_linearization *linear, int iterations);
bool sdc_is_preconditioned(const sdc_newton *newton, const sdc_linearization *linear);
/* v is weighted, and x is not. */
sdc_fault sdc_precondition(sdc_newton *newton, const sdc_linearization *linear, double t, double a,
                           const double *v, double *x);

#endif
