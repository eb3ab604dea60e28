/* HIRES: eight reactants in the response of a plant to light. */
#include "test_set.h"

static int f(double t, const double *y, const double *z, double *out, void *user) {
    double binding = 280 * y[5] * y[7];
    out[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
    out[1] = 1.71 * y[0] - 8.75 * y[1];
    out[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
    out[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
    out[4] = -1.745 * y[4] + 0.43 * (y[5] + y[6]);
    out[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
    out[6] = binding - 1.81 * y[6];
    out[7] = 1.81 * y[6] - binding;
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    J(0, 0) = -1.71, J(0, 1) = 0.43, J(0, 2) = 8.32;
    J(1, 0) = 1.71, J(1, 1) = -8.75;
    J(2, 2) = -10.03, J(2, 3) = 0.43, J(2, 4) = 0.035;
    J(3, 1) = 8.32, J(3, 2) = 1.71, J(3, 3) = -1.12;
    J(4, 4) = -1.745, J(4, 5) = 0.43, J(4, 6) = 0.43;
    J(5, 3) = 0.69, J(5, 4) = 1.71, J(5, 6) = 0.69;
    J(5, 5) = -280 * y[7] - 0.43, J(5, 7) = -280 * y[5];
    J(6, 5) = 280 * y[7], J(6, 6) = -1.81, J(6, 7) = 280 * y[5];
    J(7, 5) = -280 * y[7], J(7, 6) = 1.81, J(7, 7) = -280 * y[5];
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[] = {1, [7] = 0.0057};
    *model = (sdc_model){
        .problem = {.ny = 8, .f = f, .jacobian = jacobian, .lower = no_negative_amounts},
        .t_end = 321.8122,
        .y0 = initial};
    return complete_test_problem(model, "hires");
}

const sdc_model_type hires_model = {
    SDC_MODEL_VERSION, "hires", "a plant's response to light, with eight reactants", create, {{0}}};
