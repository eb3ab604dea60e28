/* The two-transistor amplifier of the Test Set for IVP Solvers (University of Bari), written
 * semi-explicitly: y holds the capacitors' voltages. */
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
