/* Robertson's reaction with its conservation law as the constraint. The reference is from the Test
 * Set for IVP Solvers (University of Bari). */
#include "problems.h"

static int f(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = -0.04 * y[0] + 1e4 * y[1] * z[0];
    out[1] = -out[0] - 3e7 * y[1] * y[1];
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = y[0] + y[1] + z[0] - 1;
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    const double rows[3][3] = {
        {-0.04, 1e4 * z[0], 1e4 * y[1]}, {0.04, -1e4 * z[0] - 6e7 * y[1], -1e4 * y[1]}, {1, 1, 1}};
    set_jacobian(out, 3, (const double *)rows);
    return SDC_SUCCESS;
}

static int reduced(double t, const double *y, double *z, double *slope, void *user) {
    z[0] = 1 - y[0] - y[1];
    return f(t, y, z, slope, user);
}

static bool solution(double t, double *u, void *user) {
    static const double end[] = {0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050};
    return solution_at(1e11, end, 3, t, u);
}

static double error(const double *u, const double *known, void *user) {
    return largest_relative_error(u, known, 3);
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[] = {1, 0, 0};
    *model = (sdc_model){
        .problem =
            {.ny = 2, .nz = 1, .f = f, .g = g, .jacobian = jacobian, .lower = no_negative_amounts},
        .t_end = 1e11,
        .y0 = initial,
        .z0 = initial + 2,
        .rtol = 1e-8,
        .atol = 1e-14,
        .solution = solution,
        .error = error,
        .error_at_end = true,
        .relative_error = true,
        .reduced = reduced};
    return NULL;
}

const sdc_model_type robertson_model = {
    SDC_MODEL_VERSION, "robertson", "Robertson's stiff reaction, to t = 1e11", create, {{0}}};
