/* Across the method inside one core: the nodes of a diagonal preconditioner fill SIMD lanes. */
#ifndef SDC_LANES_H
#define SDC_LANES_H

#include "base/isa.h"

typedef struct sdc_lanes sdc_lanes;

/* Each is compiled for every instruction set. */
typedef struct {
    /* Rows of `out` from rows of values that all nodes share: out[i] = sum_j weights[j] rows[j][i],
     * where weights[j] is a row of lanes. */
    void (*spread)(const sdc_lanes *lanes, const double *weights, size_t count, const double *rows,
                   size_t row_stride, size_t n, double *out);
    /* Forms r for the next sweep, and y by quadrature if asked. Returns the change that the last
     * sweep made, which is not finite if a slope is not. */
    double (*integrate)(const sdc_lanes *lanes, const double *y_n, double h, bool set_y);
} sdc_lane_kernels;

struct sdc_lanes {
    const sdc_lane_kernels *kernels;
    sdc_batch batch;
    size_t ny, n_judged; /* the unknowns whose change counts */
    double *t, *a, *r;
    double *c, *ones, *quadrature; /* a row each; the padding has no quadrature weight */
    double *q_columns;             /* row j holds q_mj for all m */
    double *weights;               /* for extrapolation */
    double *previous;              /* the slopes and z before the last sweep */
    const double *tolerance_weight, *rtol;
    double z_factor;
};

SDC_DECLARE_TABLES(sdc_lane_kernels, sdc_lane_kernels);

#endif
