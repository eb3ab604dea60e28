/* The factors of a real matrix: LAPACK's, or sparse ones. */
#ifndef SDC_MATRIX_H
#define SDC_MATRIX_H

#include "linear/sparse_lu.h"
#include "linear/supernodal.h"

typedef struct {
    double *values; /* the matrix on entry */
    int *pivots;
    sdc_lu sparse;
    sdc_supernodal *supernodal; /* stands in for `sparse` unless it is NULL */
    bool prefers_speed;         /* to the very bits that the stored fixed-step results have */
} sdc_factors;

void sdc_factors_init(sdc_factors *factors, const sdc_shape *shape, sdc_memory *memory);

/* False if a pivot is exactly zero. */
bool sdc_matrix_lu(const sdc_shape *shape, sdc_factors *factors);
/* The pivot that was found in a column. */
double sdc_matrix_pivot(const sdc_shape *shape, const sdc_factors *factors, size_t column);
void sdc_matrix_lu_solve(const sdc_shape *shape, const sdc_factors *factors, double *x);

/* Prepares for sdc_matrix_solve: the LU, or for a tiny matrix its inverse. Returns the sign of the
 * determinant. */
int sdc_matrix_factor(const sdc_shape *shape, sdc_factors *factors);
void sdc_matrix_solve(const sdc_shape *shape, const sdc_factors *factors, const double *b,
                      double *x);

/* The largest real part of an eigenvalue of `factor` times a matrix. NaN if that has more than 32
 * rows. */
double sdc_largest_real_part(const sdc_shape *shape, const double *values, double factor);

#endif
