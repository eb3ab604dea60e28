/* Tells an implicit problem's algebraic part from its differential one without a basis for either,
 * so that sparsity is kept and any linear solver serves.
 *
 * With W = M - a J, the matrix P = W^-1 M has the eigenvalue 1 / (1 - a lambda) for each mode
 * exp(lambda t), and 0 for each constraint. For a small a it is thus nearly the projector onto the
 * modes along the null space of M. If the index is above 1, P has a nilpotent block of size 1 / a,
 * and is far from any projector (Lamour, Maerz and Tischendorf, Differential-Algebraic Equations: A
 * Projector Based Analysis, 2013, chapter 1). */
#ifndef SDC_PENCIL_H
#define SDC_PENCIL_H

#include "sweeps/newton.h"

/* All is taken at newton->current, and the findings go to the implicit problem's `found`. */
typedef struct {
    sdc_newton *newton;
    sdc_linearization *linear;
    double t;
    double span; /* the signed time that is left of the piece */
} sdc_splitting;

/* Chooses a and prepares the solves with W, unless the index is above 1 or there is none. */
sdc_fault sdc_split_pencil(const sdc_splitting *s);
/* Prepares them again, after the current iterate has moved a little. */
sdc_fault sdc_keep_splitting(const sdc_splitting *s);
/* Both work in place, and use newton->beyond. The second applies P until it changes no more than a
 * small part of x, or of `floor` times the sizes. */
sdc_fault sdc_solve_pencil(const sdc_splitting *s, double *x);
sdc_fault sdc_project_on_modes(const sdc_splitting *s, double *x, double floor);
/* The maximum norm, in units of the unknowns' sizes. */
double sdc_relative_size(const sdc_splitting *s, const double *x);

#endif
