/* The Chemical Akzo Nobel problem, from the Test Set for IVP Solvers (University of Bari). */
#include "problems.h"

#include <math.h>

enum { NY = 5, N = 6, REACTIONS = 5 };

static const double k1 = 18.7, k2 = 0.58, k3 = 0.09, k4 = 0.42, K = 34.4;
static const double klA = 3.3, Ks = 115.83, pressure = 0.9, H = 737;

static void mix(const double *r, double inflow, double *out) {
    out[0] = -2 * r[0] + r[1] - r[2] - r[3];
    out[1] = -r[0] / 2 - r[3] - r[4] / 2 + inflow;
    out[2] = r[0] - r[1] + r[2];
    out[3] = -r[1] + r[2] - 2 * r[3];
    out[4] = r[1] - r[2] + r[4];
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    if (y[1] < 0)
        return SDC_RECOVERABLE;
    double root = sqrt(y[1]), square = y[0] * y[0];
    double r[REACTIONS] = {k1 * square * square * root, k2 * y[2] * y[3], k2 / K * y[0] * y[4],
                           k3 * y[0] * y[3] * y[3], k4 * z[0] * z[0] * root};
    mix(r, klA * (pressure / H - y[1]), out);
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = Ks * y[0] * y[3] - z[0];
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    if (y[1] <= 0)
        return SDC_RECOVERABLE;
    double root = sqrt(y[1]), cube = y[0] * y[0] * y[0];
    const double rates_by[N][REACTIONS] = {
        {4 * k1 * cube * root, 0, k2 / K * y[4], k3 * y[3] * y[3], 0},
        {k1 * cube * y[0] / (2 * root), 0, 0, 0, k4 * z[0] * z[0] / (2 * root)},
        {0, k2 * y[3], 0, 0, 0},
        {0, k2 * y[2], 0, 2 * k3 * y[0] * y[3], 0},
        {0, 0, k2 / K * y[0], 0, 0},
        {0, 0, 0, 0, 2 * k4 * z[0] * root}};
    const double g_by[N] = {Ks * y[3], 0, 0, Ks * y[0], 0, -1};
    for (size_t j = 0; j < N; j++) {
        double column[N] = {[NY] = g_by[j]};
        mix(rates_by[j], j == 1 ? -klA : 0, column);
        for (size_t i = 0; i < N; i++)
            *sdc_entry(out, i, j) = column[i];
    }
    return SDC_SUCCESS;
}

static int reduced(double t, const double *y, double *z, double *slope, void *user) {
    z[0] = Ks * y[0] * y[3];
    return f(t, y, z, slope, user);
}

static bool solution(double t, double *u, void *user) {
    static const double end[N] = {0.1150794920661702,    0.1203831471567715e-2,
                                  0.1611562887407974,    0.3656156421249283e-3,
                                  0.1708010885264404e-1, 0.4873531310307455e-2};
    return solution_at(180, end, N, t, u);
}

static double error(const double *u, const double *known, void *user) {
    return largest_relative_error(u, known, N);
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[N] = {0.444, 0.00123, 0, 0.007, 0, 115.83 * 0.444 * 0.007};
    *model = (sdc_model){
        .problem =
            {.ny = NY, .nz = 1, .f = f, .g = g, .jacobian = jacobian, .lower = no_negative_amounts},
        .t_end = 180,
        .y0 = initial,
        .z0 = initial + NY,
        .solution = solution,
        .error = error,
        .error_at_end = true,
        .relative_error = true,
        .reduced = reduced};
    return NULL;
}

const sdc_model_type akzo_model = {
    SDC_MODEL_VERSION, "akzo", "the Chemical Akzo Nobel problem", create, {{0}}};
