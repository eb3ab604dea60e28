/* The Pleiades: seven bodies in a plane, with masses 1 to 7. y is all x, all y and their speeds. */
#include "test_set.h"

#include <math.h>

enum { BODIES = 7, PLACES = 2 * BODIES };

static int f(double t, const double *y, const double *z, double *out, void *user) {
    double pull[PLACES] = {0};
#pragma GCC unroll 7
    for (size_t i = 1; i < BODIES; i++) {
#pragma GCC unroll 7
        for (size_t j = 0; j < i; j++) {
            double dx = y[j] - y[i], dy = y[BODIES + j] - y[BODIES + i];
            double square = dx * dx + dy * dy, per_cube = 1 / (square * sqrt(square));
            pull[i] += (double)(j + 1) * (dx * per_cube),
                pull[BODIES + i] += (double)(j + 1) * (dy * per_cube);
            pull[j] -= (double)(i + 1) * (dx * per_cube),
                pull[BODIES + j] -= (double)(i + 1) * (dy * per_cube);
        }
    }
    for (size_t i = 0; i < PLACES; i++) {
        out[i] = y[PLACES + i];
        out[PLACES + i] = pull[i];
    }
    return SDC_SUCCESS;
}

static void add_pull(const double *y, size_t i, size_t j, const sdc_matrix *out) {
    const double d[2] = {y[j] - y[i], y[BODIES + j] - y[BODIES + i]};
    double square = d[0] * d[0] + d[1] * d[1], strength = (double)(j + 1) / (square * sqrt(square));
    for (size_t a = 0; a < 2; a++) {
        for (size_t b = 0; b < 2; b++) {
            double entry = strength * ((a == b) - 3 * d[a] * d[b] / square);
            J(PLACES + a * BODIES + i, b * BODIES + j) = entry;
            J(PLACES + a * BODIES + i, b * BODIES + i) -= entry;
        }
    }
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    for (size_t i = 0; i < PLACES; i++)
        J(i, PLACES + i) = 1;
    for (size_t i = 0; i < BODIES; i++)
        for (size_t j = 0; j < BODIES; j++)
            if (i != j)
                add_pull(y, i, j, out);
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[2 * PLACES] = {
        3, 3, -1, -3, 2, -2, 2, 3, -3, 2, 0, 0, -4, 4, [19] = 1.75, -1.5, [24] = -1.25, 1};
    *model = (sdc_model){
        .problem = {.ny = (size_t)2 * PLACES, .nonstiff = true, .f = f, .jacobian = jacobian},
        .t_end = 3,
        .y0 = initial};
    return complete_test_problem(model, "plei");
}

const sdc_model_type plei_model = {
    SDC_MODEL_VERSION, "plei", "the Pleiades, seven bodies in a plane", create, {{0}}};
