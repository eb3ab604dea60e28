/* A square matrix, dense or banded, with its LU factors from LAPACK. */
#ifndef SDC_MATRIX_H
#define SDC_MATRIX_H

#include <sdcdae/sdcdae.h>

/* Indices here are places in the band, which for a dense matrix are the unknowns' own. */
typedef struct {
    size_t n;
    bool banded;
    size_t lower, upper;
    size_t *position; /* unknown -> place */
    size_t *unknown;  /* place -> unknown */
} sdc_shape;

size_t sdc_shape_values(const sdc_shape *shape);
sdc_matrix sdc_shape_view(const sdc_shape *shape, double *values);

static inline size_t sdc_first_row(const sdc_shape *shape, size_t column) {
    return column > shape->upper ? column - shape->upper : 0;
}

static inline size_t sdc_end_row(const sdc_shape *shape, size_t column) {
    return column + shape->lower < shape->n ? column + shape->lower + 1 : shape->n;
}

static inline double *sdc_column(const sdc_matrix *view, size_t column) {
    return view->values + column * view->column_stride;
}

/* LAPACK's LU. False if a pivot is exactly zero. */
bool sdc_matrix_lu(const sdc_shape *shape, double *values, int *pivots);
/* In place, with the factors of sdc_matrix_lu. */
void sdc_matrix_lu_solve(const sdc_shape *shape, const double *factors, const int *pivots,
                         double *x);
/* Prepares for sdc_matrix_solve: the LU, or for a tiny matrix its inverse. Returns the sign of
 * the determinant. */
int sdc_matrix_factor(const sdc_shape *shape, double *values, int *pivots);
void sdc_matrix_solve(const sdc_shape *shape, const double *factors, const int *pivots,
                      const double *b, double *x);

#endif
