#include "linear/matrix.h"

#include "base/vector.h"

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

bool sdc_matrix_lu(const sdc_shape *shape, double *values, int *pivots) {
    int n = (int)shape->n, lda = (int)leading_dimension(shape);
    int lower = (int)shape->lower, upper = (int)shape->upper;
    int info = 0;
    if (shape->banded)
        dgbtrf_(&n, &n, &lower, &upper, values, &lda, pivots, &info);
    else
        dgetrf_(&n, &n, values, &lda, pivots, &info);
    return info == 0;
}

void sdc_matrix_lu_solve(const sdc_shape *shape, const double *factors, const int *pivots,
                         double *x) {
    int n = (int)shape->n, lda = (int)leading_dimension(shape);
    int lower = (int)shape->lower, upper = (int)shape->upper;
    int one = 1, info = 0;
    if (shape->banded)
        dgbtrs_("N", &n, &lower, &upper, &one, factors, &lda, pivots, x, &n, &info, 1);
    else
        dgetrs_("N", &n, &one, factors, &lda, pivots, x, &n, &info, 1);
}

/* Up to this size a call to LAPACK costs more than its arithmetic, and a product with the inverse
 * is quicker than two triangular solves. Its round-off only touches Newton's rate of convergence.
 */
static bool is_tiny(const sdc_shape *shape) {
    return !shape->banded && shape->n <= 12;
}

static void swap(double *a, double *b, size_t count, size_t stride) {
    for (size_t i = 0; i < count * stride; i += stride) {
        double held = a[i];
        a[i] = b[i];
        b[i] = held;
    }
}

/* One step of Gauss-Jordan elimination, which leaves column k of the inverse in place. */
static inline void eliminate(double *a, size_t n, size_t k) {
    double *restrict column = a + k * n, reciprocal = 1 / column[k];
    for (size_t j = 0; j < n; j++) {
        double *restrict other = a + j * n, factor = other[k] * reciprocal;
        if (j == k || factor == 0)
            continue;
        for (size_t i = 0; i < n; i++)
            other[i] -= factor * column[i];
        other[k] = factor;
    }
    for (size_t i = 0; i < n; i++)
        column[i] *= -reciprocal;
    column[k] = reciprocal;
}

static int invert(double *a, size_t n, int *pivots) {
    bool is_negative = false;
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < n; i++)
            if (fabs(a[k * n + i]) > fabs(a[k * n + pivot]))
                pivot = i;
        if (a[k * n + pivot] == 0)
            return 0;
        is_negative ^= (pivot != k) ^ (a[k * n + pivot] < 0);
        pivots[k] = (int)pivot;
        if (pivot != k)
            swap(a + k, a + pivot, n, n);
        eliminate(a, n, k);
    }
    for (size_t k = n; k-- > 0;)
        if ((size_t)pivots[k] != k)
            swap(a + k * n, a + (size_t)pivots[k] * n, n, 1);
    return is_negative ? -1 : 1;
}

int sdc_matrix_factor(const sdc_shape *shape, double *values, int *pivots) {
    if (is_tiny(shape))
        return invert(values, shape->n, pivots);
    if (!sdc_matrix_lu(shape, values, pivots))
        return 0;
    sdc_matrix view = sdc_shape_view(shape, values);
    bool is_negative = false;
    for (size_t k = 0; k < shape->n; k++)
        is_negative ^= ((size_t)pivots[k] != k + 1) ^ (sdc_column(&view, k)[k] < 0);
    return is_negative ? -1 : 1;
}

void sdc_matrix_solve(const sdc_shape *shape, const double *factors, const int *pivots,
                      const double *b, double *x) {
    if (is_tiny(shape)) {
        sdc_combine(x, b, shape->n, factors, shape->n, shape->n);
        return;
    }
    copy(x, b, shape->n);
    sdc_matrix_lu_solve(shape, factors, pivots, x);
}
