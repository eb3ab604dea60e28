/* The equations of test_hard_cases.c, each with its solution. `user` points to the row's variant.
 */
#ifndef HARD_CASES_H
#define HARD_CASES_H

#include "small_problems.h"

#define SOLUTION(name) static inline void name(double t, double v, double *u)
#define VARIANT (*(const double *)user)

static const double EPOCH = 1.7e9, DAY = 86400;

FUNCTION(z_is_slope) {
    out[0] = z[0];
    return SDC_SUCCESS;
}

/* A half-wave rectifier: 10 V at 50 Hz, 10 Ohm, a diode, and 1 mF beside 10 kOhm. y is the voltage
 * of the capacitor and z that of the diode. */
static inline double diode_current(double voltage) {
    return 1e-14 * expm1(voltage / 0.026);
}

static inline double resistor_current(double t, double capacitor, double diode) {
    return (10 * sin(100 * M_PI * t) - capacitor - diode) / 10;
}

FUNCTION(rectifier_f) {
    out[0] = 1e3 * (resistor_current(t, y[0], z[0]) - 1e-4 * y[0]);
    return SDC_SUCCESS;
}

FUNCTION(rectifier_g) {
    out[0] = resistor_current(t, y[0], z[0]) - diode_current(z[0]);
    return SDC_SUCCESS;
}

/* The constraint is concave, so Newton's method converges from any voltage that is too high. */
static inline double rectifier_slope(double t, double y, double *z) {
    double slope, update = 1;
    *z = fmin(0.8, fmax(10 * resistor_current(t, y, 0), 0));
    while (fabs(update) > 1e-13) {
        update = (resistor_current(t, y, *z) - diode_current(*z)) /
                 (0.1 + (diode_current(*z) + 1e-14) / 0.026);
        *z += update;
    }

    rectifier_f(t, &y, z, &slope, NULL);
    return slope;
}

/* The classical Runge-Kutta method with steps of 5 us, kept for every tenth of a second. */
SOLUTION(rectifier) {
    enum { TENTHS = 20, STEPS_A_TENTH = 20000 };
    static double kept[TENTHS + 1];
    double h = 0.1 / STEPS_A_TENTH, y = 0;
    for (int step = 0; kept[TENTHS] == 0; step++) {
        double k1 = rectifier_slope(step * h, y, u + 1);
        double k2 = rectifier_slope((step + 0.5) * h, y + h / 2 * k1, u + 1);
        double k3 = rectifier_slope((step + 0.5) * h, y + h / 2 * k2, u + 1);
        y += h / 6 * (k1 + 2 * (k2 + k3) + rectifier_slope((step + 1) * h, y + h * k3, u + 1));
        if ((step + 1) % STEPS_A_TENTH == 0)
            kept[(step + 1) / STEPS_A_TENTH] = y;
    }
    u[0] = kept[lround(10 * t)];
    rectifier_slope(t, u[0], u + 1);
}

/* A crank of length 1 turns once a second. A coupler of 3.5 joins it to a rocker of 3, whose pivot
 * is 4 away. y and z are the angles of crank and rocker. */
FUNCTION(crank_f) {
    out[0] = 2 * M_PI;
    return SDC_SUCCESS;
}

FUNCTION(four_bar_g) {
    out[0] = pow(4 + 3 * cos(z[0]) - cos(y[0]), 2) + pow(3 * sin(z[0]) - sin(y[0]), 2) - 3.5 * 3.5;
    return SDC_SUCCESS;
}

SOLUTION(four_bar) {
    u[0] = 2 * M_PI * t;
    double diagonal = sqrt(17 - 8 * cos(u[0]));
    u[1] = M_PI - asin(sin(u[0]) / diagonal) -
           acos((diagonal * diagonal + 3 * 3 - 3.5 * 3.5) / (2 * 3 * diagonal));
}

/* A pressure of 1e6 beside a nonlinear unknown, whose size is the variant. */
FUNCTION(decay_f) {
    out[0] = -y[0];
    return SDC_SUCCESS;
}

FUNCTION(two_sizes_g) {
    out[0] = z[0] - 1e6 * y[0];
    out[1] = z[1] / VARIANT * (1 + z[1] / VARIANT) - 2 * y[0];
    return SDC_SUCCESS;
}

SOLUTION(two_sizes) {
    u[0] = exp(-t);
    u[1] = 1e6 * u[0];
    u[2] = v * (sqrt(0.25 + 2 * u[0]) - 0.5);
}

/* The same decay, through that unknown. */
FUNCTION(decay_by_z_f) {
    out[0] = -z[1] / VARIANT * (1 + z[1] / VARIANT) / 2;
    return SDC_SUCCESS;
}

/* A dose t exp(-t), on top of as much as the variant says, in a store that leaks slowly. */
FUNCTION(dose_f) {
    out[0] = t * exp(-t) - 1e-5 * y[0];
    return SDC_SUCCESS;
}

SOLUTION(dose) {
    double rate = 1 - 1e-5;
    u[0] = exp(-1e-5 * t) * (v + (1 - (1 + rate * t) * exp(-rate * t)) / (rate * rate));
    u[1] = t * exp(-t);
}

FUNCTION(dose_by_z_f) {
    out[0] = z[0] - 1e-5 * y[0];
    return SDC_SUCCESS;
}

FUNCTION(dose_g) {
    out[0] = z[0] - t * exp(-t);
    return SDC_SUCCESS;
}

/* A decay over a minute, and a sensor that lags it by a microsecond. */
FUNCTION(minute_f) {
    out[0] = -y[0] / 60;
    return SDC_SUCCESS;
}

FUNCTION(sensor_f) {
    out[1] = 1e6 * (y[0] - y[1]);
    return minute_f(t, y, z, out, user);
}

SOLUTION(sensor) {
    u[0] = exp((EPOCH - t) / 60);
    u[1] = (u[0] - exp(1e6 * (EPOCH - t))) / (1 - 1 / 60e6);
}

/* The mains, on a clock whose ticks are 2.4e-7 s. */
FUNCTION(mains_f) {
    out[0] = 100 * M_PI * z[0];
    return SDC_SUCCESS;
}

FUNCTION(mains_g) {
    out[0] = z[0] - cos(100 * M_PI * (t - EPOCH) + 1);
    return SDC_SUCCESS;
}

SOLUTION(mains) {
    u[0] = 2 + sin(100 * M_PI * (t - EPOCH) + 1);
    u[1] = cos(100 * M_PI * (t - EPOCH) + 1);
}

/* A table with an entry for each second, and straight lines between them. */
static inline double table_entry(double second) {
    return fmod(second * (7 * second + 1), 11) / 10;
}

FUNCTION(table_f) {
    double second = floor(t), part = t - second;
    out[0] = (1 - part) * table_entry(second) + part * table_entry(second + 1);
    return SDC_SUCCESS;
}

SOLUTION(table_lookup) {
    u[0] = 1 + (table_entry(0) - table_entry(t)) / 2;
    for (long second = 1; second <= lround(t); second++)
        u[0] += table_entry((double)second);
}

/* The kink is in g, and z has it too. */
FUNCTION(table_g) {
    table_f(t, y, z, out, user);
    out[0] -= z[0];
    return SDC_SUCCESS;
}

SOLUTION(table_in_g) {
    table_lookup(t, v, u);
    u[1] = table_entry(t);
}

/* 1 uF discharges through 1 MOhm, a closed switch and 1 MOhm. z are the voltages on either side of
 * the switch, whose resistance is the variant. */
FUNCTION(switch_f) {
    out[0] = z[0] - y[0];
    return SDC_SUCCESS;
}

FUNCTION(switch_g) {
    double through = (z[0] - z[1]) / VARIANT;
    out[0] = 1e-6 * (y[0] - z[0]) - through;
    out[1] = through - 1e-6 * z[1];
    return SDC_SUCCESS;
}

SOLUTION(closed_switch) {
    double share = 1e6 / (2e6 + v);
    u[0] = exp(-share * t);
    u[1] = (1 - share) * u[0];
    u[2] = share * u[0];
}

/* A valve opens after a day. The variant says whether it is open at that very time. */
FUNCTION(valve_f) {
    bool is_open = VARIANT != 0 ? t >= DAY : t > DAY;
    out[0] = 100 * (is_open - y[0]);
    return SDC_SUCCESS;
}

SOLUTION(valve) {
    u[0] = -expm1(-100 * fmax(t - DAY, 0));
}

/* z magnifies a ripple of y that is far below y's own tolerance. */
FUNCTION(ripple_f) {
    out[0] = 1e-4 * 40 * cos(40 * t);
    return SDC_SUCCESS;
}

FUNCTION(ripple_g) {
    out[0] = z[0] - 2 - 1e4 * (y[0] - 1);
    return SDC_SUCCESS;
}

SOLUTION(ripple) {
    u[0] = 1 + 1e-4 * sin(40 * t);
    u[1] = 2 + sin(40 * t);
}

/* A relay, which switches z from 1 to 3 when y passes 1. */
FUNCTION(relay_g) {
    out[0] = z[0] - (y[0] < 1 ? 1 : 3);
    return SDC_SUCCESS;
}

SOLUTION(relay) {
    u[0] = t < 1 ? t : 3 * t - 2;
    u[1] = t < 1 ? 1 : 3;
}

/* Stiffness that vanishes: y follows sin t up to a stop at 0.5, whose stiffness is the variant, and
 * leaves it when the motion turns. */
FUNCTION(stop_f) {
    out[0] = cos(t) - VARIANT * fmax(y[0] - 0.5, 0);
    return SDC_SUCCESS;
}

SOLUTION(stop) {
    u[0] = t < M_PI / 2 ? fmin(sin(t), 0.5 + cos(t) / v) : sin(t) - 0.5;
}

/* A brake holds y until t = 1.3. */
FUNCTION(brake_f) {
    out[0] = t < 1.3 ? VARIANT * (1 - y[0]) : -0.25;
    return SDC_SUCCESS;
}

SOLUTION(brake) {
    u[0] = 1 - 0.25 * fmax(t - 1.3, 0);
}

/* An ideal diode, which lets only the negative part of cos t through. */
FUNCTION(diode_g) {
    out[0] = cos(t) - z[0] - VARIANT * fmax(z[0], 0);
    return SDC_SUCCESS;
}

SOLUTION(ideal_diode) {
    u[0] = t < M_PI / 2 ? 3 : 2 + sin(t);
    u[1] = t < M_PI / 2 ? cos(t) / (1 + v) : cos(t);
}

/* A titration: y is the excess of base and z the concentration of H+. Past the equivalence point
 * the negative root continues z smoothly. The variant chooses the equation's form. */
FUNCTION(titration_f) {
    out[0] = 1e-3;
    return SDC_SUCCESS;
}

FUNCTION(titration_g) {
    out[0] = VARIANT != 0 ? z[0] + y[0] - 1e-14 / z[0] : z[0] * (z[0] + y[0]) - 1e-14;
    return SDC_SUCCESS;
}

SOLUTION(titration) {
    u[0] = 1e-3 * (t - 10);
    double larger_root = (fabs(u[0]) + sqrt(u[0] * u[0] + 4e-14)) / 2;
    u[1] = u[0] < 0 ? larger_root : 1e-14 / larger_root;
}

/* The current through a small resistor into a capacitor, which magnifies y's error. */
FUNCTION(current_g) {
    out[0] = z[0] - 2 + VARIANT * (y[0] - 2 * t - cos(t)) + sin(t);
    return SDC_SUCCESS;
}

SOLUTION(current) {
    u[0] = 2 * t + cos(t);
    u[1] = 2 - sin(t);
}

/* The Pleiades and HIRES, with their end values, from the Test Set for IVP Solvers (University of
 * Bari). */
FUNCTION(pleiades_f) {
    memcpy(out, y + 14, 14 * sizeof *y);
    memset(out + 14, 0, 14 * sizeof *y);
    for (int i = 0; i < 7; i++) {
        for (int j = 0; j < 7; j++) {
            double dx = y[j] - y[i], dy = y[7 + j] - y[7 + i], square = dx * dx + dy * dy;
            double pull = i == j ? 0 : (j + 1) / (square * sqrt(square));
            out[14 + i] += pull * dx;
            out[21 + i] += pull * dy;
        }
    }
    return SDC_SUCCESS;
}

SOLUTION(pleiades) {
    static const double start[28] = {3, 3,  -1, -3,          2,    -2,           2, 3, -3, 2, 0,
                                     0, -4, 4,  [19] = 1.75, -1.5, [24] = -1.25, 1};
    static const double end[28] = {
        0.3706139143970502,  3.237284092057233,  -3.222559032418324,  0.659709145577531,
        0.3425581707156584,  1.562172101400631,  -0.7003092922212495, -3.943437585517392,
        -3.27138097397255,   5.225081843456543,  -2.59061243497747,   1.198213693392275,
        -0.2429682344935824, 1.09144924042898,   3.417003806314313,   1.354584501625501,
        -2.590065597810775,  2.025053734714242,  -1.155815100160448,  -0.8072988170223021,
        0.595239635420871,   -3.74124496123401,  0.377345968575063,   0.9386858869551074,
        0.3667922227200571,  -0.347404635380849, 2.344915448180937,   -1.947020434263292};
    memcpy(u, t == 0 ? start : end, sizeof end);
}

FUNCTION(hires_f) {
    double binding = 280 * y[5] * y[7];
    out[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
    out[1] = 1.71 * y[0] - 8.75 * y[1];
    out[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
    out[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
    out[4] = -1.745 * y[4] + 0.43 * (y[5] + y[6]);
    out[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
    out[6] = binding - 1.81 * y[6];
    out[7] = -out[6];
    return SDC_SUCCESS;
}

SOLUTION(hires) {
    static const double start[8] = {1, [7] = 0.0057};
    static const double end[8] = {
        0.0007371312573325668, 0.0001442485726316185, 5.888729740967575e-05, 0.001175651343283149,
        0.002386356198831331,  0.006238968252742796,  0.002849998395185769,  0.002850001604814231};
    memcpy(u, t == 0 ? start : end, sizeof end);
}

#endif
