#include "vector.h"

enum { WIDE = 16, NARROW = 4 };

/* With a constant width the sums stay in registers. */
static inline void combine_columns(double *restrict out, const double *weight, size_t count,
                                   const double *rows, size_t stride, size_t width) {
    double sum[WIDE] = {0};
    for (size_t j = 0; j < count; j++) {
#pragma omp simd
        for (size_t i = 0; i < width; i++)
            sum[i] += weight[j] * rows[j * stride + i];
    }
    memcpy(out, sum, width * sizeof *out);
}

void sdc_combine(double *restrict out, const double *weight, size_t count, const double *rows,
                 size_t stride, size_t n) {
    size_t i = 0;
    for (; i + WIDE <= n; i += WIDE)
        combine_columns(out + i, weight, count, rows + i, stride, WIDE);
    for (; i + NARROW <= n; i += NARROW)
        combine_columns(out + i, weight, count, rows + i, stride, NARROW);
    for (; i < n; i++)
        combine_columns(out + i, weight, count, rows + i, stride, 1);
}
