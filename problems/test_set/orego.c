/* The Oregonator, a model of the Belousov-Zhabotinsky reaction. */
#include "test_set.h"

static const double S = 77.27, W = 0.161, Q = 8.375e-6;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = S * (y[1] + y[0] * (1 - Q * y[0] - y[1]));
    out[1] = (y[2] - (1 + y[0]) * y[1]) / S;
    out[2] = W * (y[0] - y[2]);
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    J(0, 0) = S * (1 - 2 * Q * y[0] - y[1]);
    J(0, 1) = S * (1 - y[0]);
    J(1, 0) = -y[1] / S;
    J(1, 1) = -(1 + y[0]) / S;
    J(1, 2) = 1 / S;
    J(2, 0) = W;
    J(2, 2) = -W;
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[] = {1, 2, 3};
    *model = (sdc_model){
        .problem = {.ny = 3, .f = f, .jacobian = jacobian, .lower = no_negative_amounts},
        .t_end = 360,
        .y0 = initial};
    return complete_test_problem(model, "orego");
}

const sdc_model_type orego_model = {
    SDC_MODEL_VERSION, "orego", "the Oregonator's stiff oscillation", create, {{0}}};
