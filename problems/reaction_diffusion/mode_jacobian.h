/* A node's Newton system in the modes k = 0 .. nx / 2 of u, v and w, less the mean of w: 386
 * complex unknowns at nx = 256. A product's modes also depend on the conjugates of these, which a
 * complex matrix cannot express. So Newton's method converges linearly, by some three digits an
 * iteration. */
#ifndef MODE_JACOBIAN_H
#define MODE_JACOBIAN_H

#include "spectral.h"

#include <complex.h>

typedef struct {
    const spectral *space;
    size_t modes, n;
    double a;
    double z_factor, y_factor; /* of df/dz and of dg/dy */
    double complex *field[3];  /* u, v and w_x on the grid, over nx */
    double complex *spectrum[3];
    double complex *b, *x, *products; /* n each */
    double complex *matrix;
    int *pivots;
} mode_jacobian;

bool mode_jacobian_create(mode_jacobian *j, const spectral *space);
void mode_jacobian_destroy(mode_jacobian *j);

/* At the spectra c and w. With `for_slope` the unknown is Y, where y = r + a Y. */
void mode_jacobian_linearize(mode_jacobian *j, double a, bool for_slope, const double *c,
                             const double *w);

/* Each replaces the spectra of a residual by those of the update. The first builds the matrix and
 * factors it. The second iterates on the products, to the same result in a hundredth of the time.
 */
void mode_jacobian_solve_densely(const mode_jacobian *j, double *c, double *w);
void mode_jacobian_solve_cheaply(const mode_jacobian *j, double *c, double *w);

#endif
