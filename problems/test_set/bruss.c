/* The Brusselator with diffusion on a line. u and v alternate, which makes a band. */
#include "test_set.h"

#include <math.h>

enum { POINTS = 500, UNKNOWNS = 2 * POINTS };
static const double DIFFUSION = 0.02 * (POINTS + 1) * (POINTS + 1);
static const double boundary[] = {1, 3};

static inline void at_point(const double *left, const double *here, const double *right,
                            double *out) {
    double u = here[0], v = here[1], reaction = u * u * v;
    out[0] = 1 + reaction - 4 * u + DIFFUSION * (left[0] - 2 * u + right[0]);
    out[1] = 3 * u - reaction + DIFFUSION * (left[1] - 2 * v + right[1]);
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    at_point(boundary, y, y + 2, out);
#pragma omp simd
    for (size_t i = 2; i < UNKNOWNS - 2; i += 2)
        at_point(y + i - 2, y + i, y + i + 2, out + i);
    at_point(y + UNKNOWNS - 4, y + UNKNOWNS - 2, boundary, out + UNKNOWNS - 2);
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    for (size_t i = 0; i < UNKNOWNS; i += 2) {
        double u = y[i], v = y[i + 1];
        J(i, i) = 2 * u * v - 4 - 2 * DIFFUSION, J(i, i + 1) = u * u;
        J(i + 1, i) = 3 - 2 * u * v, J(i + 1, i + 1) = -u * u - 2 * DIFFUSION;
    }
    for (size_t i = 2; i < UNKNOWNS; i++)
        J(i, i - 2) = J(i - 2, i) = DIFFUSION;
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static double initial[UNKNOWNS];
    for (size_t i = 0; i < POINTS; i++) {
        initial[2 * i] = 1 + 0.5 * sin(2 * M_PI * (double)(i + 1) / (POINTS + 1));
        initial[2 * i + 1] = 3;
    }
    *model = (sdc_model){.problem = {.ny = UNKNOWNS,
                                     .banded = true,
                                     .lower_bandwidth = 2,
                                     .upper_bandwidth = 2,
                                     .f = f,
                                     .jacobian = jacobian},
                         .t_end = 10,
                         .y0 = initial};
    return complete_test_problem(model, "bruss");
}

const sdc_model_type bruss_model = {SDC_MODEL_VERSION,
                                    "bruss",
                                    "the Brusselator on a line, with 1000 unknowns in a band",
                                    create,
                                    {{0}}};
