/* Loops over plain arrays. */
#ifndef SDC_VECTOR_H
#define SDC_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* fmax is a library call unless NaN is ruled out. */
static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

/* x^p for a positive x, to about 1%. That is ample for a step size, and pow
 * would be a tenth of a small problem's step. A double's bits are its logarithm, but for a bend
 * that a parabola takes out. */
static inline double rough_power(double x, double p) {
    const double unit = 0x1p52, bias = 1023, bend = 0.345;
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    double part = (double)(bits & ((INT64_C(1) << 52) - 1)) / unit;
    double exponent = p * ((double)bits / unit - bias + bend * part * (1 - part));
    exponent = larger(1 - bias, smaller(exponent, bias)) + bias;
    part = exponent - (double)(int)exponent;
    bits = (int64_t)((exponent - bend * part * (1 - part)) * unit);
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* z may be NULL where there is none. */
static inline void copy(double *to, const double *from, size_t n) {
    if (!to || !from)
        return;
    if (n == 1)
        *to = *from;
    else
        memcpy(to, from, n * sizeof *to);
}

static inline uint64_t sdc_bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* Only an exponent of all ones carries into the sign bit. Integers vectorise without reordering
 * sums. */
static inline bool all_finite(const double *x, size_t n) {
    uint64_t carries = 0;
    for (size_t i = 0; i < n; i++)
        carries |= (sdc_bits_of(x[i]) & 0x7ff0000000000000U) + 0x0010000000000000U;
    return carries >> 63 == 0;
}

/* Below this, setting up a vector reduction costs more than it saves. */
enum { SHORT_VECTOR = 32 };

static inline double max_norm(const double *x, size_t n) {
    double norm = 0;
    if (n < SHORT_VECTOR) {
        for (size_t i = 0; i < n; i++)
            norm = larger(fabs(x[i]), norm);
        return norm;
    }
#pragma omp simd reduction(max : norm)
    for (size_t i = 0; i < n; i++)
        norm = larger(fabs(x[i]), norm);
    return norm;
}

static inline double weighted_norm(const double *x, const double *weight, size_t n) {
    double norm = 0;
    if (n < SHORT_VECTOR) {
        for (size_t i = 0; i < n; i++)
            norm = larger(fabs(x[i]) * weight[i], norm);
        return norm;
    }
#pragma omp simd reduction(max : norm)
    for (size_t i = 0; i < n; i++)
        norm = larger(fabs(x[i]) * weight[i], norm);
    return norm;
}

/* A weight from -1 to 1 for unknown i. Differences of neighbours cannot cancel these. */
static inline double sdc_scatter(size_t i, int pattern) {
    uint64_t x = (2 * i + (uint64_t)pattern + 1) * 0x9e3779b97f4a7c15U;
    x = (x ^ x >> 31) * 0xbf58476d1ce4e5b9U;
    return (double)(x >> 11) * 0x1p-52 - 1;
}

/* From 1/2 to 3/2 in size. Moves of equal size would often cancel in a difference stencil. */
static inline double sdc_random_move(size_t i, int probe, size_t n) {
    double scatter = sdc_scatter(i + (size_t)probe * n, 1);
    return scatter + copysign(0.5, scatter);
}

/* So many values make a short vector, which any processor handles well. */
enum { QUAD = 4 };

/* Long vectors are combined so many values at a time, which keeps a few rows in the first cache. */
enum { CACHED_STRETCH = 512 };

static inline size_t stretch_from(size_t first, size_t n) {
    return n - first < CACHED_STRETCH ? n - first : CACHED_STRETCH;
}

/* out = sum_j weight[j] rows[j], in the order of j, which keeps ranks bit-identical. */
void sdc_combine(double *restrict out, const double *weight, size_t count, const double *rows,
                 size_t stride, size_t n);

#endif
