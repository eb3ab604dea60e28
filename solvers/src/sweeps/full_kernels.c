/* What FULL does to each unknown's row of nodes. */
#include "base/vector.h"
#include "sweeps/full.h"

#include <float.h>

#if defined(SDC_ISA_IS_avx512)
enum { WIDTH = 8 };
#elif defined(SDC_ISA_IS_avx2)
enum { WIDTH = 4 };
#else
enum { WIDTH = 2 };
#endif

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), may_alias));
typedef long long mask __attribute__((vector_size(sizeof(vector))));
typedef union {
    vector part[MAX_BLOCKS * BLOCK / WIDTH];
    double lane[MAX_BLOCKS * BLOCK];
} row;

#define INLINE static inline __attribute__((always_inline))
// NOLINTNEXTLINE(bugprone-macro-parentheses): `p` is declared here
#define PARTS(p, stride) for (size_t p = 0; p < (stride) / WIDTH; p++)
#define ROW(array, i) ((vector *)((array) + (i)*stride))
/* With a constant stride, rows stay in registers. */
#define FOR_STRIDE(function, ...)                                                                  \
    (s->full->stride == BLOCK ? function(__VA_ARGS__, BLOCK)                                       \
                              : function(__VA_ARGS__, 2 * (size_t)BLOCK))

INLINE vector magnitude(vector x) {
    return (vector)((mask)x & INT64_MAX);
}

/* As integers, magnitudes keep their order, and NaN comes out on top. */
INLINE vector largest_of(vector a, vector b) {
    mask is_larger = (mask)a > (mask)b;
    return (vector)(((mask)a & is_larger) | ((mask)b & ~is_larger));
}

INLINE double largest_lane(vector x) {
    long long largest = 0;
    for (int lane = 0; lane < WIDTH; lane++)
        largest = ((mask)x)[lane] > largest ? ((mask)x)[lane] : largest;
    double value;
    memcpy(&value, &largest, sizeof value);
    return value;
}

/* The matrix times x[0], x[step], .. in two chains. What lies past `count` is zero. */
INLINE void apply(row *out, const double *matrix, const double *x, size_t step, size_t count,
                  size_t stride) {
    row odd;
    PARTS (p, stride) {
        out->part[p] = ROW(matrix, 0)[p] * x[0];
        odd.part[p] = ROW(matrix, 1)[p] * x[step];
    }
#pragma GCC unroll 4
    for (size_t m = 2; m < stride && m < count; m += 2) {
        PARTS (p, stride) {
            out->part[p] += ROW(matrix, m)[p] * x[m * step];
            odd.part[p] += ROW(matrix, m + 1)[p] * x[(m + 1) * step];
        }
    }
    PARTS (p, stride)
        out->part[p] += odd.part[p];
}

/* Stores an unknown's increments, and its values at the nodes, where callbacks read them. */
INLINE void place(const sdc_step *s, size_t i, const row *increment, size_t stride) {
    double *restrict u = s->u + i, start = s->state[i];
    size_t n = s->n, M = s->M;
    row values;
    PARTS (p, stride) {
        ROW(s->full->increments, i)[p] = increment->part[p];
        values.part[p] = start + increment->part[p];
    }
#pragma GCC unroll 8
    for (size_t m = 0; m < stride && m < M; m++)
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): the parts cover the stride
        u[m * n] = values.lane[m];
}

/* Row k is the Newton polynomial of the last step's last k + 1 nodes, at this step's nodes. */
INLINE void newton_polynomials(const sdc_step *s, double *polynomials, size_t stride) {
    const sdc_eigenbasis *last = s->full->last_basis, *basis = s->full->basis;
    PARTS (p, stride) {
        vector x = 1 + ROW(basis->c, 0)[p] * (s->h / s->last_h), product = ROW(basis->ones, 0)[p];
        for (size_t k = 0; k < last->M; k++)
            ROW(polynomials, k)[p] = product *= x - last->c[last->M - 1 - k];
        ROW(polynomials, last->M)[p] = (vector){0};
    }
}

/* A step further on, the terms of a polynomial may grow again. It is cut where they are least. */
INLINE size_t useful_terms(const row *differences, const double *at_end, size_t count,
                           size_t stride) {
    double before = fabs(differences->lane[0] * at_end[0]), least = HUGE_VAL;
    size_t useful = 1;
    for (size_t k = 1; k < stride && k < count; k++) {
        double term = fabs(differences->lane[k] * at_end[k * stride]), pair = term + before;
        useful = pair < least ? k + 1 : useful;
        least = smaller(pair, least);
        before = term;
    }
    return useful;
}

INLINE void extrapolate_rows(const sdc_step *s, size_t stride) {
    static const double ones_then_zeros[2 * MAX_BLOCKS * BLOCK] = {1, 1, 1, 1, 1, 1, 1, 1,
                                                                   1, 1, 1, 1, 1, 1, 1, 1};
    const sdc_full *full = s->full;
    size_t count = full->last_basis->M;
    _Alignas(64) double polynomials[(MAX_BLOCKS * BLOCK + 1) * MAX_BLOCKS * BLOCK];
    newton_polynomials(s, polynomials, stride);
    for (size_t i = 0; i < s->n; i++) {
        row differences, kept, increment;
        apply(&differences, full->last_basis->differences, full->last_increments + i * stride, 1,
              count, stride);
        size_t useful = useful_terms(&differences, polynomials + s->M - 1, count, stride);
        memcpy(&kept, ones_then_zeros + (size_t)MAX_BLOCKS * BLOCK - useful,
               stride * sizeof(double));
        PARTS (p, stride)
            ROW(full->residual, i)[p] = differences.part[p] * kept.part[p];
        apply(&increment, polynomials, full->residual + i * stride, 1, count, stride);
        place(s, i, &increment, stride);
    }
}

INLINE void predict_rows(const sdc_step *s, const double *slope, size_t stride) {
    if (s->last_h != 0) {
        extrapolate_rows(s, stride);
        return;
    }
    for (size_t i = 0; i < s->n; i++) {
        row increment;
        PARTS (p, stride)
            increment.part[p] =
                ROW(s->full->basis->c, 0)[p] * (slope && i < s->ny ? s->h * slope[i] : 0);
        place(s, i, &increment, stride);
    }
}

static void predict(const sdc_step *s, const double *slope) {
    FOR_STRIDE(predict_rows, s, slope);
}

/* The lanes past M are 0, as are those rows of the values. */
INLINE void gather(row *out, const double *values, size_t n, size_t stride) {
    PARTS (p, stride) {
        const double *x = values + p * WIDTH * n;
#if defined(SDC_ISA_IS_avx512)
        out->part[p] =
            (vector){x[0], x[n], x[2 * n], x[3 * n], x[4 * n], x[5 * n], x[6 * n], x[7 * n]};
#elif defined(SDC_ISA_IS_avx2)
        out->part[p] = (vector){x[0], x[n], x[2 * n], x[3 * n]};
#else
        out->part[p] = (vector){x[0], x[n]};
#endif
    }
}

INLINE void transform_rows(const sdc_step *s, size_t stride) {
    const sdc_full *full = s->full;
    const double *q_inverse = full->basis->q_inverse, *to_systems = full->basis->to_systems;
    const double *values = full->values, *increments = full->increments;
    double *residuals = full->residual, *rights = full->right, per_h = 1 / s->h;
    size_t n = s->n, ny = s->ny, M = s->M;
    for (size_t i = 0; i < n; i++) {
        row residual, slope = {0};
        gather(&residual, values + i, n, stride);
        if (i < ny)
            apply(&slope, q_inverse, increments + i * stride, 1, M, stride);
        PARTS (p, stride)
            ROW(residuals, i)[p] = residual.part[p] - slope.part[p] * per_h;
    }
    for (size_t i = 0; i < n; i++) {
        row right;
        apply(&right, to_systems, residuals + i * stride, 1, M, stride);
        PARTS (p, stride)
            ROW(rights, i)[p] = right.part[p];
    }
}

static void transform(const sdc_step *s) {
    FOR_STRIDE(transform_rows, s);
}

/* z's tolerance grows with it, as it may have been zero at the step's start. */
INLINE void add_update(const sdc_step *s, size_t i, const row *update, vector *change,
                       size_t stride) {
    const sdc_full *full = s->full;
    double weight = (s->adaptive ? s->tolerances.weight : full->no_weights)[i];
    row increment;
    PARTS (p, stride) {
        increment.part[p] = ROW(full->increments, i)[p] + update->part[p];
        vector size = magnitude(update->part[p]) * weight;
        if (i >= s->ny && s->adaptive)
            size *= full->z_factor /
                    (1 + weight * s->tolerances.rtol[i] * magnitude(increment.part[p]));
        *change = largest_of(magnitude(size), *change);
    }
    place(s, i, &increment, stride);
}

INLINE double correct_rows(const sdc_step *s, size_t stride) {
    const sdc_full *full = s->full;
    size_t used = s->M > BLOCK ? stride : BLOCK;
    vector change = {0};
    for (size_t i = 0; i < s->n; i++) {
        row update;
        apply(&update, full->basis->to_nodes, full->solution + i * stride, 1, used, stride);
        PARTS (p, stride)
            ROW(full->update, i)[p] = update.part[p];
        add_update(s, i, &update, &change, stride);
    }
    return largest_lane(change);
}

static double correct(const sdc_step *s) {
    return FOR_STRIDE(correct_rows, s);
}

INLINE double correct_z_rows(const sdc_step *s, size_t stride) {
    const sdc_full *full = s->full;
    vector change = {0};
    for (size_t i = s->ny; i < s->n; i++) {
        row update;
        PARTS (p, stride)
            update.part[p] = ROW(full->solution, i)[p];
        add_update(s, i, &update, &change, stride);
    }
    return largest_lane(change);
}

static double correct_z(const sdc_step *s) {
    return FOR_STRIDE(correct_z_rows, s);
}

INLINE double integrate_rows(const sdc_step *s, size_t stride) {
    const sdc_full *full = s->full;
    const double *q = full->basis->q, *weight = s->tolerances.weight;
    double h = s->h;
    vector change = {0};
    for (size_t k = 0; k < s->ny; k++) {
        size_t i = full->sequence[k];
        row increment;
        if (k < full->leading) {
            apply(&increment, q, full->values + i, s->n, s->M, stride);
        } else {
            row slope;
            gather(&slope, full->values + i, s->n, stride);
            PARTS (p, stride)
                ROW(full->residual, i)[p] = slope.part[p] + ROW(full->update, full->leader[i])[p];
            apply(&increment, q, full->residual + i * stride, 1, s->M, stride);
        }
        PARTS (p, stride) {
            increment.part[p] *= h;
            vector update = ROW(full->update, i)[p] =
                increment.part[p] - ROW(full->increments, i)[p];
            change = largest_of(magnitude(update * weight[i]), change);
        }
        place(s, i, &increment, stride);
    }
    return largest_lane(change);
}

static double integrate(const sdc_step *s) {
    return FOR_STRIDE(integrate_rows, s);
}

INLINE void differentiate_rows(const sdc_step *s, size_t stride) {
    const sdc_full *full = s->full;
    size_t step = sdc_slope_stride(s), M = s->M;
    double per_h = 1 / s->h, *restrict slopes = s->slopes;
    for (size_t i = 0; i < s->ny; i++) {
        row slope;
        apply(&slope, full->basis->q_inverse, full->increments + i * stride, 1, M, stride);
        PARTS (p, stride)
            slope.part[p] *= per_h;
#pragma GCC unroll 8
        for (size_t m = 0; m < stride && m < M; m++)
            slopes[m * step + i] = slope.lane[m];
    }
}

static void differentiate(const sdc_step *s) {
    FOR_STRIDE(differentiate_rows, s);
}

INLINE bool any_above(vector values, vector limits) {
    mask is_above = values > limits;
    long long any = 0;
    for (int lane = 0; lane < WIDTH; lane++)
        any |= is_above[lane];
    return any != 0;
}

/* An update of the size that the Jacobian asked for must have taken away half of the terms that it
 * changed, or else the Jacobian is far too large in this row. */
INLINE bool is_predicted(const sdc_step *s, size_t i, double small, size_t stride) {
    const sdc_full *full = s->full;
    const sdc_shifted *systems = &full->systems;
    const sdc_rows *rows = &systems->rows;
    size_t count = systems->is_full ? s->n : rows->start[i + 1] - rows->start[i];
    PARTS (p, stride) {
        vector leeway = (vector){0} + small, noise = {0};
        for (size_t k = 0, at = rows->start[i]; k < count; k++, at++) {
            size_t j = systems->is_full ? k : rows->column[at];
            double entry =
                fabs(systems->jacobian[systems->is_full ? j * s->n + i : rows->source[at]]);
            vector round_off =
                4 * DBL_EPSILON * (magnitude(ROW(full->increments, j)[p]) + fabs(s->state[j]));
            leeway += entry * 0.5 * magnitude(ROW(full->update_before, j)[p]);
            noise += entry * round_off;
        }
        vector residual = magnitude(ROW(full->residual, i)[p]);
        if (!any_above(residual, leeway))
            continue;
        if (any_above(residual, leeway + noise))
            return false;
        s->full->relies_on_round_off = true;
    }
    return true;
}

INLINE bool are_confirmed(const sdc_step *s, bool needs_small, size_t stride) {
    const double harmless = 0.1; /* tolerances by which the residual could move y in this step */
    double per_h = harmless / fabs(s->h);
    for (size_t i = 0; i < s->n; i++) {
        double weight = s->tolerances.weight[i];
        bool is_large = false;
        PARTS (p, stride)
            is_large |= any_above(magnitude(ROW(s->full->residual, i)[p]) * weight,
                                  (vector){0} + (i < s->ny ? per_h : 0));
        if (is_large &&
            (needs_small || !is_predicted(s, i, i < s->ny ? per_h / weight : 0, stride)))
            return false;
    }
    return true;
}

static bool is_confirmed(const sdc_step *s, bool needs_small) {
    return FOR_STRIDE(are_confirmed, s, needs_small);
}

const sdc_full_kernels SDC_THIS_TABLE(sdc_full_kernels) = {
    predict, transform, correct, integrate, correct_z, differentiate, is_confirmed};
