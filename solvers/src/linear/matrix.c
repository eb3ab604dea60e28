#include "linear/matrix.h"

#include "base/vector.h"
#include "linear/lapack.h"

/* SuperLU beats our own LU once an entry of the factors takes so many multiplications. */
static const double supernodes_pay = 20;

void sdc_factors_init(sdc_factors *factors, const sdc_shape *shape, sdc_memory *memory) {
    factors->values = sdc_reserve(memory, sdc_shape_values(shape), sizeof(double));
    factors->pivots = sdc_allocate(memory, shape->n, sizeof(int));
    if (!shape->sparse)
        return;
    sdc_lu_init(&factors->sparse, shape, sdc_shape_values(shape), memory);
    if (sdc_fill_depth(shape) > supernodes_pay)
        factors->supernodal = sdc_new_supernodal(shape, false, memory);
}

bool sdc_matrix_lu(const sdc_shape *shape, sdc_factors *factors) {
    if (factors->supernodal)
        return sdc_supernodal_factor(factors->supernodal, factors->values);
    if (shape->sparse)
        return sdc_lu_factor(&factors->sparse,
                             &(sdc_lu_input){&shape->by_rows, factors->values, .factor = 1});
    int n = (int)shape->n, lda = (int)sdc_leading_dimension(shape);
    int lower = (int)shape->lower, upper = (int)shape->upper;
    int info = 0, threads = shape->may_use_threads ? 1 : sdc_use_one_blas_thread();
    if (shape->banded)
        dgbtrf_(&n, &n, &lower, &upper, factors->values, &lda, factors->pivots, &info);
    else
        dgetrf_(&n, &n, factors->values, &lda, factors->pivots, &info);
    sdc_restore_blas_threads(threads);
    return info == 0;
}

double sdc_matrix_pivot(const sdc_shape *shape, const sdc_factors *factors, size_t column) {
    const sdc_lu *lu = &factors->sparse;
    if (factors->supernodal)
        return sdc_supernodal_pivot(factors->supernodal, column);
    if (shape->sparse)
        return lu->value[lu->pivot[lu->step_of[column]]];
    sdc_span span = sdc_column(shape, column);
    return factors->values[span.offset + column - span.first_row];
}

void sdc_matrix_lu_solve(const sdc_shape *shape, const sdc_factors *factors, double *x) {
    if (factors->supernodal) {
        sdc_supernodal_solve(factors->supernodal, x);
        return;
    }
    if (shape->sparse) {
        copy(factors->sparse.row, x, shape->n);
        sdc_lu_solve(&factors->sparse, factors->sparse.row, x);
        return;
    }
    int n = (int)shape->n, lda = (int)sdc_leading_dimension(shape);
    int lower = (int)shape->lower, upper = (int)shape->upper;
    int one = 1, info = 0, threads = shape->may_use_threads ? 1 : sdc_use_one_blas_thread();
    if (shape->banded)
        dgbtrs_("N", &n, &lower, &upper, &one, factors->values, &lda, factors->pivots, x, &n, &info,
                1);
    else
        dgetrs_("N", &n, &one, factors->values, &lda, factors->pivots, x, &n, &info, 1);
    sdc_restore_blas_threads(threads);
}

/* Up to this size a call to LAPACK costs more than its arithmetic, and a product with the inverse
 * is quicker than two triangular solves. Its round-off only touches Newton's rate of convergence.
 */
static bool is_tiny(const sdc_shape *shape, const sdc_factors *factors) {
    return !shape->banded && !shape->sparse && shape->n <= (factors->prefers_speed ? 32 : 12);
}

/* LAPACK calls the BLAS for each column, which on a narrow band costs more than the arithmetic. */
static bool is_narrow(const sdc_shape *shape, const sdc_factors *factors) {
    return shape->banded && factors->prefers_speed && shape->lower + shape->upper <= 16;
}

static void solve_narrow(const sdc_shape *shape, const sdc_factors *factors, double *restrict x) {
    size_t n = shape->n, above = shape->lower + shape->upper, rows = sdc_leading_dimension(shape);
    for (size_t k = 0; k < n; k++) {
        const double *column = factors->values + k * rows + above;
        double *swapped = x + factors->pivots[k] - 1, value = *swapped;
        *swapped = x[k];
        x[k] = value;
        for (size_t i = 1; i <= shape->lower && k + i < n; i++)
            x[k + i] -= column[i] * value;
    }
    for (size_t k = n; k-- > 0;) {
        const double *column = factors->values + k * rows + above;
        double value = x[k] *= 1 / column[0];
        for (size_t i = 1; i <= above && i <= k; i++)
            x[k - i] -= *(column - i) * value;
    }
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

int sdc_matrix_factor(const sdc_shape *shape, sdc_factors *factors) {
    if (is_tiny(shape, factors))
        return invert(factors->values, shape->n, factors->pivots);
    if (!sdc_matrix_lu(shape, factors))
        return 0;
    if (factors->supernodal)
        return sdc_supernodal_orientation(factors->supernodal);
    if (shape->sparse)
        return sdc_lu_orientation(&factors->sparse);
    bool is_negative = false;
    for (size_t k = 0; k < shape->n; k++)
        is_negative ^=
            ((size_t)factors->pivots[k] != k + 1) ^ (sdc_matrix_pivot(shape, factors, k) < 0);
    return is_negative ? -1 : 1;
}

void sdc_matrix_solve(const sdc_shape *shape, const sdc_factors *factors, const double *b,
                      double *x) {
    if (is_tiny(shape, factors)) {
        sdc_combine(x, b, shape->n, factors->values, shape->n, shape->n);
        return;
    }
    copy(x, b, shape->n);
    (is_narrow(shape, factors) ? solve_narrow : sdc_matrix_lu_solve)(shape, factors, x);
}

double sdc_largest_real_part(const sdc_shape *shape, const double *values, double factor) {
    enum { MOST = 32, WORK = 4 * MOST };
    if (shape->n > MOST)
        return NAN;
    double dense[MOST * MOST] = {0}, real[MOST], imaginary[MOST], work[WORK], largest = -HUGE_VAL;
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        for (size_t k = 0; k < span.count; k++)
            dense[column * shape->n + sdc_row(span, k)] = factor * values[span.offset + k];
    }
    int n = (int)shape->n, one = 1, work_size = WORK, info = 0;
    if (!all_finite(dense, shape->n * shape->n))
        return NAN;
    dgeev_("N", "N", &n, dense, &n, real, imaginary, NULL, &one, NULL, &one, work, &work_size,
           &info, 1, 1);
    for (size_t i = 0; i < shape->n; i++)
        largest = larger(real[i], largest);
    return info == 0 ? largest : NAN;
}
