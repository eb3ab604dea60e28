/* Van der Pol's oscillator, scaled to a period of about 1.6. */
#include "test_set.h"

static const double STIFFNESS = 1e6;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = y[1];
    out[1] = STIFFNESS * ((1 - y[0] * y[0]) * y[1] - y[0]);
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    J(0, 1) = 1;
    J(1, 0) = -STIFFNESS * (2 * y[0] * y[1] + 1);
    J(1, 1) = STIFFNESS * (1 - y[0] * y[0]);
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[] = {2, 0};
    *model =
        (sdc_model){.problem = {.ny = 2, .f = f, .jacobian = jacobian}, .t_end = 2, .y0 = initial};
    return complete_test_problem(model, "vdpol");
}

const sdc_model_type vdpol_model = {
    SDC_MODEL_VERSION, "vdpol", "van der Pol's stiff oscillator", create, {{0}}};
