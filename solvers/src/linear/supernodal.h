/* Sparse LU factors by SuperLU (Demmel, Eisenstat, Gilbert, Li and Liu, SIAM J. Matrix Anal. Appl.
 * 20, 1999). It hands the dense parts of the factors to the BLAS, and so wins where they fill.
 *
 * These are milliseconds to factor and to solve for the Brusselator, on an Intel Xeon (family 6,
 * model 106). UMFPACK is under the GPL, and MUMPS's serial build defines MPI's functions.
 *
 *     Grid           SuperLU    Our own     KLU         MUMPS
 *     64 x 64        26, 1.1    40, 0.56    34, 1.0     14, 3.3
 *     96 x 96        57, 2.2    151, 3.0    75, 3.3     35, 8
 *     20 x 20 x 20   800, 9                 3460, 11    217, 10
 */
#ifndef SDC_SUPERNODAL_H
#define SDC_SUPERNODAL_H

#include "linear/shape.h"

typedef struct sdc_supernodal sdc_supernodal;

/* NULL if the library was built without SuperLU, or if the shape is too large for its indices. A
 * complex number is a pair of doubles. */
sdc_supernodal *sdc_new_supernodal(const sdc_shape *shape, bool is_complex, sdc_memory *memory);
/* `values` follow the shape's pattern, and are overwritten. False if the matrix is singular, or if
 * memory is short, which the memory then tells. */
bool sdc_supernodal_factor(sdc_supernodal *lu, double *values);
void sdc_supernodal_solve(sdc_supernodal *lu, double *x);

/* These are for real factors: the pivot that was found in a column, and the determinant's sign. */
double sdc_supernodal_pivot(const sdc_supernodal *lu, size_t column);
int sdc_supernodal_orientation(sdc_supernodal *lu);

#endif
