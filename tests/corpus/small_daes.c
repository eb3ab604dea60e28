/* Textbook circuits, machines and reactors as DAEs. */
#include "problem.h"

/* The amplifier with one transistor of Hairer and Wanner, Solving Ordinary Differential Equations
 * II, section VI.1. y holds the voltages of its three capacitors, and z those of the input node and
 * the collector. The currents are in amperes. */
static double emitter_current(const double *y, const double *z) {
    return 1e-6 * expm1((z[0] - y[0] - y[1]) / 0.026);
}

static double input_current(double t, const double *z) {
    return (0.4 * sin(200 * M_PI * t) - z[0]) / 1000;
}

EQUATIONS(amplifier_f) {
    out[0] = input_current(t, z) / 1e-6;
    out[1] = (emitter_current(y, z) - y[1] / 9000) / 2e-6;
    out[2] = (z[1] - y[2]) / 9000 / 3e-6;
    return 0;
}

EQUATIONS(amplifier_g) {
    double emitter = emitter_current(y, z);
    out[0] = input_current(t, z) + (6 - 2 * (z[0] - y[0])) / 9000 - 0.01 * emitter;
    out[1] = (6 - z[1]) / 9000 - 0.99 * emitter - (z[1] - y[2]) / 9000;
    return 0;
}

/* Greinacher's voltage doubler. y holds its capacitors' voltages, and z is the source's current in
 * milliamperes. */
static double diode(double voltage) {
    return 1e-9 * expm1(voltage / 0.026);
}

static double between_diodes(double t, const double *y, const double *z) {
    return 5 * sin(100 * M_PI * t) - 0.1 * z[0] - y[0];
}

EQUATIONS(doubler_f) {
    out[0] = 100 * z[0];
    out[1] = 100 * (diode(between_diodes(t, y, z) - y[1]) - y[1] / 100);
    return 0;
}

EQUATIONS(doubler_g) {
    double voltage = between_diodes(t, y, z);
    out[0] = z[0] + diode(-voltage) - diode(voltage - y[1]);
    return 0;
}

/* A generator swings against a stiff grid. z holds the voltage and angle of a load between them. */
EQUATIONS(generator_f) {
    out[0] = y[1];
    out[1] = 30 * (1 - 1.1 * z[0] * sin(y[0] - z[1]) / 0.3) - 0.5 * y[1];
    return 0;
}

EQUATIONS(power_balance) {
    double v = z[0], from_generator = y[0] - z[1];
    out[0] = 1.1 * v * sin(from_generator) / 0.3 - v * sin(z[1]) / 0.2 - 0.8;
    out[1] = v * (1.1 * cos(from_generator) - v) / 0.3 + v * (cos(z[1]) - v) / 0.2 - 0.2;
    return 0;
}

/* Two unit masses on unit rods, in Cartesian coordinates. y holds positions and velocities, and z
 * the rods' tensions, which keep the second derivatives of their lengths at 0. */
EQUATIONS(double_pendulum_f) {
    for (int k = 0; k < 2; k++) {
        double pull = z[1] * (y[2 + k] - y[k]), gravity = k == 1 ? 9.81 : 0;
        out[k] = y[4 + k];
        out[2 + k] = y[6 + k];
        out[4 + k] = pull - z[0] * y[k] - gravity;
        out[6 + k] = -pull - gravity;
    }
    return 0;
}

EQUATIONS(double_pendulum_g) {
    double slope[8];
    double_pendulum_f(t, y, z, slope, user);
    out[0] = out[1] = 0;
    for (int k = 0; k < 2; k++) {
        double speed = y[6 + k] - y[4 + k];
        out[0] += y[k] * slope[4 + k] + y[4 + k] * y[4 + k];
        out[1] += (y[2 + k] - y[k]) * (slope[6 + k] - slope[4 + k]) + speed * speed;
    }
    return 0;
}

/* Van der Pol's oscillator in its singular limit, from the same section, until shortly before its
 * fold at t = 0.807. */
EQUATIONS(slow_motion) {
    out[0] = z[0];
    return 0;
}

EQUATIONS(slow_manifold) {
    out[0] = (1 - y[0] * y[0]) * z[0] - y[0];
    return 0;
}

/* A batch reactor with three acids in equilibrium. z holds H+ and their anions. */
EQUATIONS(batch_reactor_f) {
    double first = 21.893 * y[1] * y[5] - 2.14e9 * z[3], second = 32.318 * y[1] * z[1];
    double third = 21.893 * y[3] * y[5] - 1.07e9 * z[2];
    const double slope[] = {-second, -first - second, second + third,
                            -third,  first,           -first - third};
    for (int i = 0; i < 6; i++)
        out[i] = slope[i];
    return 0;
}

EQUATIONS(batch_reactor_g) {
    out[0] = y[5] + z[1] + z[2] + z[3] - z[0] - 0.0131;
    out[1] = z[1] - 4.03e-11 * y[0] / (4.03e-11 + z[0]);
    out[2] = z[2] - 5.32e-18 * y[2] / (5.32e-18 + z[0]);
    out[3] = z[3] - 7.65e-18 * y[4] / (7.65e-18 + z[0]);
    return 0;
}

static void start_batch_reactor(double *u) {
    u[0] = 1.5776, u[1] = 8.32, u[5] = 0.0131;
    u[6] = u[7] = (sqrt(4.03e-11 * (4.03e-11 + 4 * u[0])) - 4.03e-11) / 2;
}

/* A nickel electrode is charged at a constant current, until oxygen evolves. y is its state of
 * charge and z its potential. */
static const double PER_THERMAL_VOLTAGE = 96487 / (8.314 * 298.15);

static double charging_current(const double *y, const double *z) {
    double rate = exp(PER_THERMAL_VOLTAGE * (z[0] - 0.42) / 2);
    return 2e-4 * ((1 - y[0]) * rate - y[0] / rate);
}

EQUATIONS(electrode_f) {
    out[0] = charging_current(y, z) * 92.7 / (3.4e-5 * 96487);
    return 0;
}

EQUATIONS(electrode_g) {
    out[0] = charging_current(y, z) + 2e-10 * sinh(PER_THERMAL_VOLTAGE * (z[0] - 0.303)) - 1e-5;
    return 0;
}

/* Hahn and Edgar's column (Computers and Chemical Engineering 26, 2002) separates two components
 * with the relative volatility 1.6. y and z hold the lighter one's fractions of liquid and vapour,
 * from the condenser down to the reboiler. */
enum { STAGES = 32, FEED_STAGE = 16 };

EQUATIONS(distillation_f) {
    const double feed = 0.4, distillate = 0.2, reflux = 0.6, vapour = reflux + distillate;
    out[0] = vapour * (z[1] - y[0]) / 0.5;
    for (int i = 1; i + 1 < STAGES; i++) {
        double from_above =
            (reflux + (i > FEED_STAGE ? feed : 0)) * y[i - 1] + (i == FEED_STAGE ? feed / 2 : 0);
        out[i] = (from_above - (reflux + (i >= FEED_STAGE ? feed : 0)) * y[i] +
                  vapour * (z[i + 1] - z[i])) /
                 0.25;
    }
    out[STAGES - 1] = (reflux + feed) * y[STAGES - 2] - (feed - distillate) * y[STAGES - 1] -
                      vapour * z[STAGES - 1];
    return 0;
}

EQUATIONS(distillation_g) {
    for (int i = 0; i < STAGES; i++)
        out[i] = z[i] * (1 + 0.6 * y[i]) - 1.6 * y[i];
    return 0;
}

static void start_distillation(double *u) {
    for (int i = 0; i < STAGES; i++)
        u[i] = 0.5, u[STAGES + i] = 0.8 / 1.3;
}

/* Henson and Seborg's stirred tank (Nonlinear Process Control, 1997), with a jacket at 305 K,
 * ignites again and again. y holds concentration and temperature, and z is the reaction's rate. */
EQUATIONS(stirred_tank_f) {
    out[0] = 1 - y[0] - z[0];
    out[1] = 350 - y[1] + 209.2 * z[0] + 2.092 * (305 - y[1]);
    return 0;
}

EQUATIONS(arrhenius_law) {
    out[0] = z[0] - 7.2e10 * exp(-8750 / y[1]) * y[0];
    return 0;
}

static void start_stirred_tank(double *u) {
    u[0] = 1, u[1] = 350, u[2] = 7.2e10 * exp(-25);
}

const corpus_problem small_daes[] = {
    {"amplifier", {3, 2, amplifier_f, amplifier_g}, 0.05, {-3, 3, 6, 0, 6}},
    {"voltage-doubler", {2, 1, doubler_f, doubler_g}, 0.105},
    {"generator",
     {2, 2, generator_f, power_balance},
     10,
     {1, 0, 0.8894226574700531, 0.2637},
     .is_nonstiff = true},
    {"double-pendulum",
     {8, 2, double_pendulum_f, double_pendulum_g},
     2,
     {1, 0, 2},
     .is_nonstiff = true},
    {"van-der-pol-limit",
     {1, 1, slow_motion, slow_manifold},
     0.8,
     {2, -2.0 / 3},
     .is_nonstiff = true},
    {"batch-reactor",
     {6, 4, batch_reactor_f, batch_reactor_g},
     10,
     .fill_start = start_batch_reactor,
     .scale = 1e-8},
    {"nickel-electrode", {1, 1, electrode_f, electrode_g}, 4000, {0.05, 0.350236}},
    {"distillation",
     {STAGES, STAGES, distillation_f, distillation_g},
     100,
     .fill_start = start_distillation},
    {"stirred-tank", {2, 1, stirred_tank_f, arrhenius_law}, 10, .fill_start = start_stirred_tank},
    {0}};
