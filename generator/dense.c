#include "real.h"

static void swap(real *a, real *b) {
    real kept = *a;
    *a = *b;
    *b = kept;
}

real factor_lu(size_t n, real *matrix, size_t *pivots) {
    real(*a)[n] = (real(*)[n])matrix, determinant = 1;
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < n; i++)
            if (fabs(a[i][k]) > fabs(a[pivot][k]))
                pivot = i;
        pivots[k] = pivot;
        for (size_t j = 0; pivot != k && j < n; j++)
            swap(&a[k][j], &a[pivot][j]);
        determinant *= pivot == k ? a[k][k] : -a[k][k];
        for (size_t i = k + 1; i < n; i++) {
            if (a[i][k] == 0)
                continue;
            a[i][k] /= a[k][k];
            for (size_t j = k + 1; j < n; j++)
                a[i][j] -= a[i][k] * a[k][j];
        }
    }
    return determinant;
}

void solve_lu(size_t n, const real *factors, const size_t *pivots, real *x) {
    for (size_t i = 0; i < n; i++)
        swap(&x[i], &x[pivots[i]]);
    for (size_t i = 0; i < n; i++) {
        real sum = x[i];
        for (size_t j = 0; j < i; j++)
            sum -= factors[i * n + j] * x[j];
        x[i] = sum;
    }
    for (size_t i = n; i-- > 0;) {
        real sum = x[i];
        for (size_t j = i + 1; j < n; j++)
            sum -= factors[i * n + j] * x[j];
        x[i] = sum / factors[i * n + i];
    }
}
