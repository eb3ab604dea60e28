#include "linear/orientation.h"

#include <float.h>
#include <math.h>

typedef double block[MOST_ORIENTED_CONSTRAINTS][MOST_ORIENTED_CONSTRAINTS];

static void gather(const sdc_shape *shape, const double *jacobian, block columns) {
    size_t ny = shape->ny, nz = shape->n - ny;
    for (size_t j = 0; j < nz; j++) {
        sdc_span span = sdc_column(shape, shape->position[ny + j]);
        for (size_t i = 0; i < MOST_ORIENTED_CONSTRAINTS; i++)
            columns[j][i] = 0;
        for (size_t k = 0; k < span.count; k++) {
            size_t i = shape->unknown[sdc_row(span, k)];
            if (i >= ny)
                columns[j][i - ny] = jacobian[span.offset + k];
        }
    }
}

/* The difference, which is 0 where nothing but round-off is left. */
static double without_round_off(double a, double b) {
    const double cancelled = 64 * DBL_EPSILON;
    return fabs(a - b) > cancelled * fabs(a) ? a - b : 0;
}

/* A call of LAPACK would cost more than such an elimination. */
int sdc_orientation_of(const sdc_shape *shape, const double *jacobian) {
    size_t nz = shape->n - shape->ny;
    if (nz > MOST_ORIENTED_CONSTRAINTS)
        return 0;
    block a;
    gather(shape, jacobian, a);
    int sign = 1;
    for (size_t k = 0; k < nz; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < nz; i++)
            pivot = fabs(a[i][k]) > fabs(a[pivot][k]) ? i : pivot;
        if (!(fabs(a[pivot][k]) > 0))
            return 0;
        sign = (pivot != k) != (a[pivot][k] < 0) ? -sign : sign;
        for (size_t j = k; pivot != k && j < nz; j++) {
            double kept = a[k][j];
            a[k][j] = a[pivot][j];
            a[pivot][j] = kept;
        }
        for (size_t i = k + 1; i < nz; i++) {
            double factor = a[i][k] / a[k][k];
            for (size_t j = k + 1; j < nz; j++)
                a[i][j] = without_round_off(a[i][j], factor * a[k][j]);
        }
    }
    return sign;
}
