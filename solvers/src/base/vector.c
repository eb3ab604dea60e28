#include "base/vector.h"

/* Four doubles at any address. */
typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));

/* With a constant number of quads the sums stay in registers. */
static inline void combine_quads(double *restrict out, const double *weight, size_t count,
                                 const double *rows, size_t stride, size_t quads) {
    quad sum[8] = {{0}};
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < quads; i++)
            sum[i] += weight[j] * ((const quad *)(rows + j * stride))[i];
    for (size_t i = 0; i < quads; i++)
        ((quad *)out)[i] = sum[i];
}

void sdc_combine(double *restrict out, const double *weight, size_t count, const double *rows,
                 size_t stride, size_t n) {
    size_t i = 0;
    for (; i + 32 <= n; i += 32)
        combine_quads(out + i, weight, count, rows + i, stride, 8);
    for (; i + 4 <= n; i += 4)
        combine_quads(out + i, weight, count, rows + i, stride, 1);
    for (; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < count; j++)
            sum += weight[j] * rows[j * stride + i];
        out[i] = sum;
    }
}
