/* Problems with a mass matrix or a residual. */
#include "problem.h"

#define RESIDUAL(name)                                                                             \
    static int name(double t, const double *y, const double *slope, double *out, void *user)

/* A source drives a coil, a resistor and a diode through a floating varactor, whose charge is
 * 2 sqrt(1 + v) - 2 at the voltage v across it. In the charge form of nodal analysis, y holds the
 * potentials of its two nodes, its charge and the coil's current. The same charge leaves one node
 * and enters the other, so the nodes' capacitance matrix is singular. */
EQUATIONS(charge_form) {
    double across = y[0] - y[1];
    out[0] = 0.6 * sin(3 * t) + 0.5 - y[0];
    out[1] = -y[1] / 5 - y[3] - 1e-6 * expm1(y[1] / 0.026);
    out[2] = y[2] - (2 * sqrt(1 + across) - 2);
    out[3] = y[1];
    return across > -1 ? SDC_SUCCESS : SDC_RECOVERABLE;
}

static const double charge_and_flux[4][4] = {{[2] = 1}, {[2] = -1}, {0}, {[3] = 0.1}};

/* A stiff lag whose capacity depends on its state. Its solution is 2 + sin t. */
RESIDUAL(varying_mass) {
    double target = 2 + sin(t);
    out[0] = (1 + y[0] * y[0]) * slope[0] + 1e8 * (y[0] - target) - (1 + target * target) * cos(t);
    return SDC_SUCCESS;
}

const corpus_problem implicit_problems[] = {
    {"transamp", .is_built_in = true},
    {"nand", .is_built_in = true},
    {"fe-heat", .is_built_in = true},
    {"wscc9", .is_built_in = true},
    {"charge-form",
     {4, .f = charge_form, .mass = (const double *)charge_and_flux},
     20,
     {[3] = 0.5}},
    {"mass-varies", {1, .residual = varying_mass}, 20, {2}},
    {0}};
