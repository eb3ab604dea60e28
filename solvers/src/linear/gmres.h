/* Flexible GMRES with restarts (Saad, SIAM J. Sci. Comput. 14, 1993). It keeps the preconditioned
 * directions, so the residual that it reports is the true one, whatever the preconditioner does. */
#ifndef SDC_GMRES_H
#define SDC_GMRES_H

#include "base/error.h"
#include "base/memory.h"

typedef struct {
    size_t n, stride, dimension;
    double *basis, *directions; /* dimension + 1 rows, and one fewer */
} sdc_gmres;

/* Finds a direction that nearly solves A direction = v, and gives A times it as `image`. */
typedef struct {
    sdc_fault (*apply)(void *context, const double *v, double *direction, double *image);
    void *context;
    bool gives_directions; /* If not, v itself is the direction. */
} sdc_operator;

/* Both come as limits, and leave as what was reached. */
typedef struct {
    double reduction; /* of the residual's 2-norm */
    int iterations;
} sdc_effort;

void sdc_gmres_init(sdc_gmres *gmres, size_t n, sdc_memory *memory);
/* The right side is the first row of the basis, and `size` is its maximum norm. It also stops where
 * a whole cycle has gained nothing. */
sdc_fault sdc_gmres_solve(const sdc_gmres *gmres, sdc_operator matrix, double size,
                          sdc_effort *effort, double *x);
/* The least real part of an eigenvalue, by Arnoldi's method from the first row of the basis. NaN if
 * the last iterations do not agree on it. */
double sdc_leftmost_eigenvalue(const sdc_gmres *gmres, sdc_operator matrix);

#endif
