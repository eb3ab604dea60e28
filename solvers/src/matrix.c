#include "matrix.h"

/* The Fortran entry points, so that a build needs no LAPACKE. */
void dgetrf_(const int *m, const int *n, double *a, const int *lda, int *pivots, int *info);
void dgetrs_(const char *trans, const int *n, const int *nrhs, const double *a, const int *lda,
             const int *pivots, double *b, const int *ldb, int *info, size_t trans_length);
void dgbtrf_(const int *m, const int *n, const int *kl, const int *ku, double *a, const int *lda,
             int *pivots, int *info);
void dgbtrs_(const char *trans, const int *n, const int *kl, const int *ku, const int *nrhs,
             const double *a, const int *lda, const int *pivots, double *b, const int *ldb,
             int *info, size_t trans_length);

/* LAPACK's band storage keeps `lower` extra rows for the fill that pivoting makes. */
static size_t leading_dimension(const sdc_shape *shape) {
    return shape->banded ? 2 * shape->lower + shape->upper + 1 : shape->n;
}

size_t sdc_shape_values(const sdc_shape *shape) {
    return leading_dimension(shape) * shape->n;
}

sdc_matrix sdc_shape_view(const sdc_shape *shape, double *values) {
    if (!shape->banded)
        return (sdc_matrix){values, shape->n, shape->position};
    return (sdc_matrix){values + shape->lower + shape->upper, leading_dimension(shape) - 1,
                        shape->position};
}

bool sdc_matrix_factor(const sdc_shape *shape, double *values, int *pivots) {
    int n = (int)shape->n, lda = (int)leading_dimension(shape);
    int lower = (int)shape->lower, upper = (int)shape->upper;
    int info = 0;
    if (shape->banded)
        dgbtrf_(&n, &n, &lower, &upper, values, &lda, pivots, &info);
    else
        dgetrf_(&n, &n, values, &lda, pivots, &info);
    return info == 0;
}

void sdc_matrix_solve(const sdc_shape *shape, const double *factors, const int *pivots, double *x) {
    int n = (int)shape->n, lda = (int)leading_dimension(shape);
    int lower = (int)shape->lower, upper = (int)shape->upper;
    int one = 1, info = 0;
    if (shape->banded)
        dgbtrs_("N", &n, &lower, &upper, &one, factors, &lda, pivots, x, &n, &info, 1);
    else
        dgetrs_("N", &n, &one, factors, &lda, pivots, x, &n, &info, 1);
}
