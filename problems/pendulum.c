/* The pendulum in index-1 form, with y = (p, q, u, v) and z = lambda. */
#include "problems.h"

#include <math.h>

/* Makes the period exactly 2. */
static const double G = 13.750371636040745654980191559621;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = y[2];
    out[1] = y[3];
    out[2] = -z[0] * y[0];
    out[3] = -z[0] * y[1] - G;
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = y[2] * y[2] + y[3] * y[3] - G * y[1] - z[0] * (y[0] * y[0] + y[1] * y[1]);
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    double p = y[0], q = y[1], lambda = z[0];
    const double rows[5][5] = {
        {0, 0, 1, 0, 0},
        {0, 0, 0, 1, 0},
        {-lambda, 0, 0, 0, -p},
        {0, -lambda, 0, 0, -q},
        {-2 * lambda * p, -G - 2 * lambda * q, 2 * y[2], 2 * y[3], -(p * p + q * q)}};
    set_jacobian(out, 5, (const double *)rows);
    return SDC_SUCCESS;
}

static int reduced(double t, const double *y, double *z, double *slope, void *user) {
    z[0] = (y[2] * y[2] + y[3] * y[3] - G * y[1]) / (y[0] * y[0] + y[1] * y[1]);
    return f(t, y, z, slope, user);
}

/* Known at every quarter period. */
static bool solution(double t, double *u, void *user) {
    double speed = sqrt(2 * G), quarters = round(2 * t);
    const double known[4][5] = {
        {1, 0, 0, 0, 0}, {0, -1, -speed, 0, 3 * G}, {-1, 0, 0, 0, 0}, {0, -1, speed, 0, 3 * G}};
    return t >= 0 && solution_at(quarters / 2, known[(int)fmod(quarters, 4)], 5, t, u);
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[] = {1, 0, 0, 0, 0};
    static const char *const names[] = {"p", "q", "u", "v", "λ", NULL};
    *model = (sdc_model){
        .problem = {.ny = 4, .nz = 1, .f = f, .g = g, .jacobian = jacobian, .nonstiff = true},
        .t_end = 2,
        .y0 = initial,
        .z0 = initial + 4,
        .solution = solution,
        .error_at_end = true,
        .names = names,
        .reduced = reduced};
    return NULL;
}

const sdc_model_type pendulum_model = {
    SDC_MODEL_VERSION, "pendulum", "one period of a pendulum in index-1 form", create, {{0}}};
