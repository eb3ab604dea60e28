/* Problems of test_bounds.c that reach a bound, each with its solution. */
#ifndef BOUNDED_CASES_H
#define BOUNDED_CASES_H

#include "testing.h"

#include <sdcdae/sdcdae.h>

enum { MOST = 3 };

static const double zeros[MOST];
static bool was_called_outside;

static double seen(double value) {
    was_called_outside |= value < 0;
    return value;
}

typedef struct {
    sdc_problem problem;
    double t_end;
    void (*solution)(double t, double *u);
    bool keeps_sum;
} bounded_case;

/* What is left of a powder decays as 1 / t, and would run away below zero. */
FUNCTION(dissolving_f) {
    out[0] = -1e7 * (1 - seen(y[1])) * seen(y[0]);
    out[1] = -out[0];
    return SDC_SUCCESS;
}

static void dissolving(double t, double *u) {
    u[0] = 1 / (1 + 1e7 * t);
    u[1] = 1 - u[0];
}

/* A reactant of order one half runs out at t = 4. */
FUNCTION(half_order_f) {
    out[0] = -sqrt(seen(y[0]));
    out[1] = -out[0] - seen(y[1]);
    return SDC_SUCCESS;
}

static int half_order_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                               void *user) {
    *sdc_entry(out, 0, 0) = -(*sdc_entry(out, 1, 0) = 0.5 / sqrt(seen(y[0])));
    *sdc_entry(out, 1, 1) = -1;
    return SDC_SUCCESS;
}

static void half_order(double t, double *u) {
    double s = fmin(t, 4);
    u[0] = (2 - s / 2) * (2 - s / 2);
    u[1] = (2.5 - s / 2 - 2.5 * exp(-s)) * exp(s - t);
}

/* A reaction of order zero, which its model switches off at the bound. */
FUNCTION(zero_order_f) {
    out[1] = seen(y[0]) > 0;
    out[0] = -out[1];
    return SDC_SUCCESS;
}

static void zero_order(double t, double *u) {
    u[0] = fmax(1 - t, 0);
    u[1] = 1 - u[0];
}

/* A tank with the net inflow -cos t is empty from t = pi / 6 to pi / 2, and full from pi to 3 pi
 * / 2. Its level is measured through z. */
FUNCTION(tank_f) {
    was_called_outside |= seen(y[0]) > 1;
    out[0] = -cos(t);
    return SDC_SUCCESS;
}

FUNCTION(tank_g) {
    out[0] = seen(z[0]) - 2 * seen(y[0]);
    return SDC_SUCCESS;
}

static void tank(double t, double *u) {
    u[0] = t < M_PI / 2 ? fmax(0.5 - sin(t), 0) : t < 1.5 * M_PI ? fmin(1 - sin(t), 1) : -sin(t);
    u[1] = 2 * u[0];
}

/* A tank with an orifice fills from empty. With s^2 = y, t = -2 s - 2 log(1 - s). */
FUNCTION(filling_f) {
    out[0] = 1 - sqrt(seen(y[0]));
    out[1] = -out[0];
    return SDC_SUCCESS;
}

static int filling_jacobian(double t, const double *y, const double *z, const sdc_matrix *out,
                            void *user) {
    *sdc_entry(out, 0, 0) = -(*sdc_entry(out, 1, 0) = 0.5 / sqrt(seen(y[0])));
    return SDC_SUCCESS;
}

static void filling(double t, double *u) {
    double s = 0;
    for (int bit = 1; t > 0 && bit < 54; bit++) {
        double next = s + ldexp(1, -bit);
        s = -2 * next - 2 * log1p(-next) <= t ? next : s;
    }
    u[0] = s * s;
    u[1] = 1 - u[0];
}

static const bounded_case cases[] = {
    {{.ny = 2, .f = dissolving_f, .lower = zeros}, 1e4, dissolving, true},
    {{.ny = 2, .f = half_order_f, .lower = zeros}, 10, half_order},
    {{.ny = 2, .f = half_order_f, .jacobian = half_order_jacobian, .lower = zeros}, 10, half_order},
    {{.ny = 2, .f = filling_f, .jacobian = filling_jacobian, .lower = zeros}, 4, filling},
    {{.ny = 2, .f = zero_order_f, .lower = zeros}, 3, zero_order, true},
    {{1, 1, tank_f, tank_g, .lower = zeros, .upper = (const double[]){1, INFINITY}}, 6, tank}};

#endif
