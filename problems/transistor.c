/* The two-transistor amplifier of the Test Set for IVP Solvers (University of Bari). `transistor`
 * is its semi-explicit form, in which y holds the capacitors' voltages. `transamp` is the published
 * one, with the eight node voltages and a capacitance matrix of rank 5. */
#include "problems.h"

#include <math.h>
#include <string.h>

enum { NY = 5, N = 8 };

static const double Ub = 6, UF = 0.026, alpha = 0.99, beta = 1e-6, R0 = 1000, R = 9000;

static double input(double t) {
    return 0.1 * sin(200 * M_PI * t);
}

static double per_capacitance(size_t i) {
    return 1e6 / (double)(i + 1);
}

static double diode(double voltage) {
    return beta * (exp(voltage / UF) - 1);
}

static void charge(double Ue, const double *y, const double *z, double d1, double d2, double *out) {
    const double current[NY] = {(Ue - y[0] - z[0]) / R0, d1 - y[1] / R,
                                (Ub - y[2] - z[1]) / R - alpha * d1, d2 - y[3] / R,
                                (Ub - y[4] - z[2]) / R - alpha * d2};
    for (size_t i = 0; i < NY; i++)
        out[i] = current[i] * per_capacitance(i);
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    charge(input(t), y, z, diode(z[0] - y[1]), diode(z[1] - y[3]), out);
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    double d1 = diode(z[0] - y[1]), d2 = diode(z[1] - y[3]);
    out[0] = (y[0] + z[0] - input(t)) / R0 + (2 * z[0] - Ub) / R + (1 - alpha) * d1;
    out[1] = (y[2] + z[1] - Ub) / R + alpha * d1 + (2 * z[1] - Ub) / R + (1 - alpha) * d2;
    out[2] = (y[4] + z[2] - Ub) / R + alpha * d2 + z[2] / R;
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    double s1 = (diode(z[0] - y[1]) + beta) / UF, s2 = (diode(z[1] - y[3]) + beta) / UF;
    double a1 = alpha * s1, a2 = alpha * s2, b1 = s1 - a1, b2 = s2 - a2;
    double rows[N][N] = {{-1 / R0, 0, 0, 0, 0, -1 / R0, 0, 0},
                         {0, -s1 - 1 / R, 0, 0, 0, s1, 0, 0},
                         {0, a1, -1 / R, 0, 0, -a1, -1 / R, 0},
                         {0, 0, 0, -s2 - 1 / R, 0, 0, s2, 0},
                         {0, 0, 0, a2, -1 / R, 0, -a2, -1 / R},
                         {1 / R0, -b1, 0, 0, 0, 1 / R0 + 2 / R + b1, 0, 0},
                         {0, -a1, 1 / R, -b2, 0, a1, 3 / R + b2, 0},
                         {0, 0, 0, -a2, 1 / R, 0, a2, 2 / R}};
    for (size_t i = 0; i < NY; i++)
        for (size_t j = 0; j < N; j++)
            rows[i][j] *= per_capacitance(i);
    set_jacobian(out, N, (const double *)rows);
    return SDC_SUCCESS;
}

/* Solves conductance z + (1 - alpha) diode(z - emitter) = current and gives the diode's current.
 * The left side is convex, so from the right of the root Newton's method cannot overshoot. */
static bool solve_base(double conductance, double current, double emitter, double *z, double *d) {
    double leak = (1 - alpha) * beta;
    double excess = fmax(current - conductance * emitter, 0);
    double ceiling = emitter + UF * log1p(excess / leak);
    for (int iteration = 0; iteration < 100; iteration++) {
        *z = fmin(*z, ceiling);
        *d = diode(*z - emitter);
        double gain = (*d + beta) / UF;
        double update =
            (current - conductance * *z - (1 - alpha) * *d) / (conductance + (1 - alpha) * gain);
        *z += update;
        *d += gain * update;
        if (fabs(update) < 1e-9)
            return true;
    }
    return false;
}

static int reduced(double t, const double *y, double *z, double *slope, void *user) {
    double Ue = input(t), d1, d2;
    if (!solve_base(1 / R0 + 2 / R, (Ue - y[0]) / R0 + Ub / R, y[1], &z[0], &d1) ||
        !solve_base(3 / R, (2 * Ub - y[2]) / R - alpha * d1, y[3], &z[1], &d2))
        return SDC_RECOVERABLE;
    z[2] = (Ub - y[4] - R * alpha * d2) / 2;
    charge(Ue, y, z, d1, d2, slope);
    return SDC_SUCCESS;
}

/* The Test Set's eight node voltages at t = 0.2. */
static const double end[N] = {-0.5562145012262709e-2, 3.006522471903042, 2.849958788608128,
                              2.926422536206241,      2.704617865010554, 2.761837778393145,
                              4.770927631616772,      1.236995868091548};

static bool solution(double t, double *u, void *user) {
    const double known[N] = {end[0] - end[1], end[2], end[3] - end[4], end[5],
                             end[6] - end[7], end[1], end[4],          end[7]};
    return solution_at(0.2, known, N, t, u);
}

static void to_voltages(const double *u, double *voltages) {
    const double *y = u, *z = u + NY;
    const double all[N] = {y[0] + z[0], z[0], y[1], y[2] + z[1], z[1], y[3], y[4] + z[2], z[2]};
    memcpy(voltages, all, sizeof all);
}

static double error_in_voltages(const double *u, const double *known, void *user) {
    double found[N], expected[N];
    to_voltages(u, found);
    to_voltages(known, expected);
    return largest_relative_error(found, expected, N);
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[N] = {-3, 3, 3, 3, 6, 3, 3, 0};
    *model = (sdc_model){.problem = {.ny = NY, .nz = N - NY, .f = f, .g = g, .jacobian = jacobian},
                         .t_end = 0.2,
                         .y0 = initial,
                         .z0 = initial + NY,
                         .solution = solution,
                         .error = error_in_voltages,
                         .error_at_end = true,
                         .relative_error = true,
                         .reduced = reduced};
    return NULL;
}

const sdc_model_type transistor_model = {
    SDC_MODEL_VERSION, "transistor", "the two-transistor amplifier", create, {{0}}};

/* The currents that leave each node through its resistors and transistors. */
static int node_currents(double t, const double *v, const double *z, double *out, void *user) {
    out[0] = (v[0] - input(t)) / R0;
    for (size_t base = 1; base < N - 1; base += 3) {
        double emitted = diode(v[base] - v[base + 1]);
        out[base] = (2 * v[base] - Ub) / R + (1 - alpha) * emitted;
        out[base + 1] = v[base + 1] / R - emitted;
        out[base + 2] = (v[base + 2] - Ub) / R + alpha * emitted;
    }
    out[N - 1] = v[N - 1] / R;
    return SDC_SUCCESS;
}

static int conductances(double t, const double *v, const double *z, const sdc_matrix *out,
                        void *user) {
    const double shares[] = {1 - alpha, -1, alpha}; /* of base, emitter and collector */
    for (size_t i = 0; i < N; i++)
        *sdc_entry(out, i, i) = i == 0 ? 1 / R0 : i == 1 || i == 4 ? 2 / R : 1 / R;
    for (size_t base = 1; base < N - 1; base += 3) {
        double gain = (diode(v[base] - v[base + 1]) + beta) / UF;
        for (size_t k = 0; k < 3; k++) {
            *sdc_entry(out, base + k, base) += shares[k] * gain;
            *sdc_entry(out, base + k, base + 1) -= shares[k] * gain;
        }
    }
    return SDC_SUCCESS;
}

static bool end_voltages(double t, double *u, void *user) {
    return solution_at(0.2, end, N, t, u);
}

static double relative_error(const double *u, const double *known, void *user) {
    return largest_relative_error(u, known, N);
}

static const char *create_as_published(sdc_model *model, const char *const *values) {
    static const double initial[N] = {0, 3, 3, 6, 3, 3, 6, 0};
    static const double mass[N][N] = {{-1e-6, 1e-6},       {1e-6, -1e-6},       {[2] = -2e-6},
                                      {[3] = -3e-6, 3e-6}, {[3] = 3e-6, -3e-6}, {[5] = -4e-6},
                                      {[6] = -5e-6, 5e-6}, {[6] = 5e-6, -5e-6}};
    *model = (sdc_model){.problem = {.ny = N,
                                     .f = node_currents,
                                     .jacobian = conductances,
                                     .mass = (const double *)mass},
                         .t_end = 0.2,
                         .y0 = initial,
                         .solution = end_voltages,
                         .error = relative_error,
                         .error_at_end = true,
                         .relative_error = true};
    return NULL;
}

const sdc_model_type transamp_model = {
    SDC_MODEL_VERSION,
    "transamp",
    "the two-transistor amplifier as published, with a singular mass matrix",
    create_as_published,
    {{0}}};
