/* A ring modulator, whose four diodes mix a low and a high frequency. y is seven voltages and eight
 * currents. */
#include "test_set.h"

#include <math.h>

enum { UNKNOWNS = 15, DIODES = 4 };
static const double GAMMA = 40.67286402e-9, DELTA = 17.7493332, LARGEST_EXPONENT = 300;
static const double C = 1.6e-8, CS = 2e-12, CP = 1e-8, R = 25000, RP = 50, RG = 17.3;
static const double LH = 4.45, LS1 = 2e-3, LS2 = 5e-4;

/* How each diode's voltage follows y[2] to y[6]. Its current leaves those nodes likewise. */
static const double wiring[DIODES][5] = {
    {1, 0, -1, 0, -1}, {0, -1, 0, 1, -1}, {0, 1, 1, 0, 1}, {-1, 0, 0, -1, 1}};

static bool find_exponentials(double t, const double *y, double *e) {
    double carrier = 2 * sin(20000 * M_PI * t);
    const double voltage[DIODES] = {y[2] - y[4] - y[6] - carrier, -y[3] + y[5] - y[6] - carrier,
                                    y[3] + y[4] + y[6] + carrier, -y[2] - y[5] + y[6] + carrier};
    for (int k = 0; k < DIODES; k++) {
        if (DELTA * voltage[k] > LARGEST_EXPONENT)
            return false;
        e[k] = exp(DELTA * voltage[k]);
    }
    return true;
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    double q[DIODES];
    if (!find_exponentials(t, y, q))
        return SDC_RECOVERABLE;
    for (int k = 0; k < DIODES; k++)
        q[k] = GAMMA * (q[k] - 1);
    out[0] = (y[7] - y[9] / 2 + y[10] / 2 + y[13] - y[0] * (1 / R)) * (1 / C);
    out[1] = (y[8] - y[11] / 2 + y[12] / 2 + y[14] - y[1] * (1 / R)) * (1 / C);
    out[2] = (y[9] - q[0] + q[3]) * (1 / CS);
    out[3] = (-y[10] + q[1] - q[2]) * (1 / CS);
    out[4] = (y[11] + q[0] - q[2]) * (1 / CS);
    out[5] = (-y[12] - q[1] + q[3]) * (1 / CS);
    out[6] = (-y[6] * (1 / RP) + q[0] + q[1] - q[2] - q[3]) * (1 / CP);
    out[7] = -y[0] * (1 / LH);
    out[8] = -y[1] * (1 / LH);
    out[9] = (y[0] / 2 - y[2] - RG * y[9]) * (1 / LS2);
    out[10] = (-y[0] / 2 + y[3] - RG * y[10]) * (1 / LS2);
    out[11] = (y[1] / 2 - y[4] - RG * y[11]) * (1 / LS2);
    out[12] = (-y[1] / 2 + y[5] - RG * y[12]) * (1 / LS2);
    out[13] = (-y[0] + 0.5 * sin(2000 * M_PI * t) - 86.3 * y[13]) * (1 / LS1);
    out[14] = (-y[1] - 636.3 * y[14]) * (1 / LS1);
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    double e[DIODES];
    if (!find_exponentials(t, y, e))
        return SDC_RECOVERABLE;
    for (size_t side = 0; side < 2; side++) {
        size_t coil = 9 + 2 * side, node = 2 + 2 * side;
        J(side, side) = -1 / R / C, J(side, 7 + side) = J(side, 13 + side) = 1 / C;
        J(side, coil) = -0.5 / C, J(side, coil + 1) = 0.5 / C;
        J(node, coil) = 1 / CS, J(node + 1, coil + 1) = -1 / CS;
        J(7 + side, side) = -1 / LH, J(13 + side, side) = -1 / LS1;
        J(coil, side) = 0.5 / LS2, J(coil, node) = -1 / LS2;
        J(coil + 1, side) = -0.5 / LS2, J(coil + 1, node + 1) = 1 / LS2;
        J(coil, coil) = J(coil + 1, coil + 1) = -RG / LS2;
    }
    J(6, 6) = -1 / RP / CP, J(13, 13) = -86.3 / LS1, J(14, 14) = -636.3 / LS1;
#pragma GCC unroll 100
    for (size_t at = 0; at < (size_t)DIODES * 25; at++) {
        size_t k = at / 25, i = at / 5 % 5, j = at % 5;
        if (wiring[k][i] * wiring[k][j] != 0)
            J(2 + i, 2 + j) -=
                wiring[k][i] * wiring[k][j] * GAMMA * DELTA / (i < 4 ? CS : CP) * e[k];
    }
    return SDC_SUCCESS;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[UNKNOWNS];
    *model = (sdc_model){
        .problem = {.ny = UNKNOWNS, .f = f, .jacobian = jacobian}, .t_end = 1e-3, .y0 = initial};
    return complete_test_problem(model, "ringmod");
}

const sdc_model_type ringmod_model = {
    SDC_MODEL_VERSION, "ringmod", "a ring modulator with four diodes", create, {{0}}};
