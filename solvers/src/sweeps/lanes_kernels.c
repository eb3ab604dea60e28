#include "base/simd.h"
#include "base/vector.h"
#include "sweeps/lanes.h"

#define AT(pointer) (*(vector *)(pointer))

static void spread(const sdc_lanes *lanes, const double *weights, size_t count, const double *rows,
                   size_t row_stride, size_t n, double *out) {
    size_t stride = lanes->batch.stride;
    for (size_t lane = 0; lane < stride; lane += WIDTH) {
        for (size_t i = 0; i < n; i++) {
            vector sum = AT(weights + lane) * rows[i];
            for (size_t j = 1; j < count; j++)
                sum += AT(weights + j * stride + lane) * rows[j * row_stride + i];
            AT(out + i * stride + lane) = sum;
        }
    }
}

/* Padding columns of Q are zero, so the sum runs over whole blocks, in two chains. */
INLINE vector quadrature(const double *q, const double *F, size_t stride) {
    vector even = {0}, odd = {0};
    for (size_t j = 0; j < stride; j += 2) {
        even += AT(q + j * stride) * F[j];
        odd += AT(q + (j + 1) * stride) * F[j + 1];
    }
    return even + odd;
}

INLINE vector keep_larger(vector largest, vector value) {
    return blend(value > largest, value, largest);
}

/* As z_change in by_node.c. */
INLINE vector judge_z(const sdc_lanes *lanes, size_t lane, size_t stride, vector largest) {
    for (size_t i = lanes->ny; i < lanes->n_judged; i++) {
        double weight = lanes->tolerance_weight[i], *previous = lanes->previous + i * stride + lane;
        vector z = AT(lanes->batch.y + i * stride + lane);
        vector change = magnitude(z - AT(previous)) * (lanes->z_factor * weight) /
                        (1 + (weight * lanes->rtol[i]) * magnitude(z));
        largest = keep_larger(largest, change);
        AT(previous) = z;
    }
    return largest;
}

INLINE double integrate_rows(const sdc_lanes *lanes, const double *y_n, double h, bool set_y,
                             size_t stride) {
    const double *slopes = lanes->batch.slope, *weight = lanes->tolerance_weight;
    double *y = lanes->batch.y, *r = lanes->r, *previous = lanes->previous;
    size_t ny = lanes->ny;
    _Alignas(vector) double total[SDC_LANES] = {0};
    for (size_t lane = 0; lane < stride; lane += WIDTH) {
        vector a = AT(lanes->a + lane), largest = {0}, poison = {0};
        for (size_t i = 0; i < ny; i++) {
            size_t at = i * stride + lane;
            vector F = AT(slopes + at),
                   integral = quadrature(lanes->q_columns + lane, slopes + i * stride, stride);
            AT(r + at) = (y_n[i] - a * F) + h * integral;
            if (set_y)
                AT(y + at) = y_n[i] + h * integral;
            vector change = magnitude(F - AT(previous + at)) * weight[i];
            largest = keep_larger(largest, change);
            poison += 0 * F;
            AT(previous + at) = F;
        }
        largest = judge_z(lanes, lane, stride, largest * fabs(h));
        AT(total + lane % SDC_LANES) += (largest + poison) * AT(lanes->quadrature + lane);
    }
    return ((total[0] + total[4]) + (total[1] + total[5])) +
           ((total[2] + total[6]) + (total[3] + total[7]));
}

static double integrate(const sdc_lanes *lanes, const double *y_n, double h, bool set_y) {
    size_t stride = lanes->batch.stride;
    if (stride == SDC_LANES) /* a constant lets the compiler unroll the usual cases */
        return integrate_rows(lanes, y_n, h, set_y, SDC_LANES);
    if (stride == 2 * (size_t)SDC_LANES)
        return integrate_rows(lanes, y_n, h, set_y, 2 * (size_t)SDC_LANES);
    return integrate_rows(lanes, y_n, h, set_y, stride);
}

const sdc_lane_kernels SDC_THIS_TABLE(sdc_lane_kernels) = {spread, integrate};
