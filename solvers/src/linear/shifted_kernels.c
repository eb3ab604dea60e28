/* Four complex LU factorizations at once. A pivot is stored as its reciprocal. */
#include "linear/shifted.h"

#include "base/simd.h"
#include "base/vector.h"

typedef double quad __attribute__((vector_size(BLOCK_SYSTEMS * sizeof(double)), may_alias));
typedef long long quad_mask __attribute__((vector_size(sizeof(quad))));
typedef struct {
    quad re, im;
} __attribute__((may_alias)) complex4;

#define SIZE(a) ((quad)((quad_mask)(a).re & INT64_MAX) + (quad)((quad_mask)(a).im & INT64_MAX))

/* An assignment of the whole would move it in narrower pieces, which a load then has to wait for.
 */
INLINE void assign(complex4 *to, const complex4 *from) {
    to->re = from->re;
    to->im = from->im;
}

INLINE void clear(complex4 *a) {
    a->re = a->im = (quad){0};
}

INLINE void multiply(complex4 *out, const complex4 *a, const complex4 *b) {
    *out = (complex4){a->re * b->re - a->im * b->im, a->re * b->im + a->im * b->re};
}

INLINE void subtract_product(complex4 *from, const complex4 *a, const complex4 *b) {
    *from = (complex4){(from->re - a->re * b->re) + a->im * b->im,
                       (from->im - a->im * b->re) - a->re * b->im};
}

/* Squares leave the range of doubles where the pivots themselves are still far within it. */
INLINE void invert(complex4 *out, const complex4 *a, bool is_extreme) {
    quad scale = {1, 1, 1, 1};
    if (is_extreme)
        scale /= SIZE(*a);
    quad re = a->re * scale, im = a->im * scale;
    scale /= re * re + im * im;
    *out = (complex4){re * scale, -im * scale};
}

/* The least size that the pivot of step k should have, as choose_pivot sees it. */
INLINE double least_pivot(const sdc_shifted *systems, size_t k, const complex4 *row) {
    const double shrunk = 1e-7; /* well below what a pivot is chosen at, so that it lasts */
    const sdc_lu *lu = &systems->lu;
    const double *weight = systems->weight;
    double largest = 0;
    for (size_t at = lu->pivot[k] + 1; at < lu->start[k + 1]; at++) {
        const complex4 *entry = row + lu->column[at];
        largest = larger(largest, (fabs(entry->re[0]) + fabs(entry->im[0])) /
                                      (weight ? weight[lu->column[at]] : 1));
    }
    return shrunk * largest * (weight ? weight[lu->column[lu->pivot[k]]] : 1);
}

INLINE void add_shifted_mass(const sdc_shifted *systems, size_t i, const complex4 *shift,
                             complex4 *row) {
    const sdc_rows *rows = &systems->rows;
    for (size_t at = rows->start[i]; at < rows->start[i + 1]; at++) {
        double entry = systems->mass[rows->source[at]];
        row[rows->column[at]].re += entry * shift->re;
        row[rows->column[at]].im = entry * shift->im;
    }
}

/* `row` is all zeros between the steps. */
INLINE bool factor_as(const sdc_shifted *systems, const complex4 *shift, complex4 *restrict factors,
                      bool is_extreme, quad_mask *out_of_range) {
    const sdc_lu *lu = &systems->lu;
    const sdc_rows *rows = &systems->rows;
    const size_t *start = lu->start, *pivot = lu->pivot;
    const uint32_t *column = lu->column;
    complex4 *restrict row = (complex4 *)systems->row;
    quad_mask too_small = {0};
    for (size_t k = 0; k < lu->n; k++) {
        uint32_t i = lu->order[k], pivot_column = column[pivot[k]];
        for (size_t at = rows->start[i]; at < rows->start[i + 1]; at++)
            row[rows->column[at]].re = (quad){0} - systems->jacobian[rows->source[at]];
        if (i < lu->ny)
            row[i] = (complex4){row[i].re + shift->re, shift->im};
        else if (systems->mass)
            add_shifted_mass(systems, i, shift, row);
        quad least = SDC_CANCELLED_PIVOT * SIZE(row[i]);
        for (size_t at = start[k]; at < pivot[k]; at++) {
            size_t step = lu->step_of[column[at]];
            complex4 multiplier;
            multiply(&multiplier, row + column[at], factors + pivot[step]);
            clear(row + column[at]);
            assign(factors + at, &multiplier);
            for (size_t u = pivot[step] + 1; u < start[step + 1]; u++)
                subtract_product(row + column[u], &multiplier, factors + u);
        }
        if (i >= lu->ny || pivot_column != i)
            least = (quad){0} + least_pivot(systems, k, row);
        quad size = SIZE(row[pivot_column]);
        too_small |= ~(size > least);
        *out_of_range |= (size > 1e150) | (size < 1e-150);
        invert(factors + pivot[k], row + pivot_column, is_extreme);
        clear(row + pivot_column);
        for (size_t at = pivot[k] + 1; at < start[k + 1]; at++) {
            assign(factors + at, row + column[at]);
            clear(row + column[at]);
        }
    }
    return !(too_small[0] | too_small[1] | too_small[2] | too_small[3]);
}

static bool factor(const sdc_shifted *systems, const double *shifts, double *factors) {
    quad_mask outside = {0};
    bool holds = factor_as(systems, (const complex4 *)shifts, (complex4 *)factors, false, &outside);
    if (outside[0] | outside[1] | outside[2] | outside[3])
        return factor_as(systems, (const complex4 *)shifts, (complex4 *)factors, true, &outside);
    return holds;
}

static void solve_sparse(const sdc_shifted *systems, const complex4 *factors, const complex4 *b,
                         complex4 *restrict x) {
    const sdc_lu *lu = &systems->lu;
    const size_t *start = lu->start, *pivot = lu->pivot, stride = systems->blocks, n = lu->n;
    const uint32_t *column = lu->column, *order = lu->order;
    for (size_t k = systems->idle_steps; k < n; k++) {
        complex4 sum = b[order[k] * stride];
        for (size_t at = start[k]; at < pivot[k]; at++)
            subtract_product(&sum, factors + at, x + column[at] * stride);
        x[column[pivot[k]] * stride] = sum;
    }
    for (size_t k = n; k-- > systems->idle_steps;) {
        complex4 *solved = x + column[pivot[k]] * stride, sum = *solved;
        for (size_t at = start[k + 1] - 1; at > pivot[k]; at--)
            subtract_product(&sum, factors + at, x + column[at] * stride);
        multiply(solved, &sum, factors + pivot[k]);
    }
}

/* With a constant n the unknowns stay in registers. */
INLINE void solve_square(const sdc_shifted *systems, const complex4 *factors, const complex4 *b,
                         complex4 *restrict x, size_t n) {
    complex4 solved[TINY];
#pragma GCC unroll 4
    for (size_t k = 0; k < n; k++) {
        assign(solved + k, b + systems->lu.order[k] * systems->blocks);
#pragma GCC unroll 4
        for (size_t j = 0; j < k; j++)
            subtract_product(solved + k, factors + k * n + j, solved + j);
    }
#pragma GCC unroll 4
    for (size_t back = 1; back <= n; back++) {
        size_t k = n - back;
#pragma GCC unroll 4
        for (size_t j = n - 1; j > k; j--)
            subtract_product(solved + k, factors + k * n + j, solved + j);
        multiply(solved + k, solved + k, factors + k * n + k);
        assign(x + systems->lu.column[k] * systems->blocks, solved + k);
    }
}

static void solve(const sdc_shifted *systems, const double *values, const double *right,
                  double *out) {
    const complex4 *factors = (const complex4 *)values, *b = (const complex4 *)right;
    complex4 *x = (complex4 *)out;
    if (!systems->is_square)
        solve_sparse(systems, factors, b, x);
    else if (systems->lu.n == 2)
        solve_square(systems, factors, b, x, 2);
    else if (systems->lu.n == 3)
        solve_square(systems, factors, b, x, 3);
    else
        solve_square(systems, factors, b, x, TINY);
}

const sdc_shifted_kernels SDC_THIS_TABLE(sdc_shifted_kernels) = {factor, solve};
