/* The WSCC system of three machines and nine buses, with the two-axis machines and IEEE type I
 * exciters of Sauer and Pai, Power System Dynamics and Stability (1998), chapter 7. Its loads and
 * its disturbance are those of Anderson and Fouad, Power System Control and Stability (1977),
 * section 2.10: constant impedances, and a short circuit at bus 7 that is cleared after five cycles
 * by opening the line to bus 5. All is per unit on 100 MVA, with angles in radians.
 *
 * The unknowns are seven for each machine, and then the real and imaginary part of each bus's
 * voltage. The mass matrix holds the time constants, and zeros for the buses' current balances. */
#include "complex_of.h"
#include "test_set/test_set.h"

#include <math.h>

enum { MACHINES = 3, BUSES = 9, FAULTED_BUS = 6, OPENED_LINE = 5 };
enum { ANGLE, SLIP, E_Q, E_D, FIELD, FEEDBACK, REGULATOR, STATES };
enum { FIRST_VOLTAGE = MACHINES * STATES, N = FIRST_VOLTAGE + 2 * BUSES };

static const double synchronous_speed = 120 * M_PI, switchings[] = {0.1, 0.1 + 5.0 / 60};
static const double fault_conductance = 1e3;
static const double K_A = 20, T_A = 0.2, T_E = 0.314, K_F = 0.063, T_F = 0.35;

/* The damping is D / M. */
static const struct {
    double H, damping, X_d, transient_X_d, X_q, transient_X_q, T_d, T_q;
} machines[MACHINES] = {{23.64, 0.1, 0.146, 0.0608, 0.0969, 0.0969, 8.96, 0.31},
                        {6.4, 0.2, 0.8958, 0.1198, 0.8645, 0.1969, 6, 0.535},
                        {3.01, 0.3, 1.3125, 0.1813, 1.2578, 0.25, 5.89, 0.6}};

static const struct {
    size_t from, to;
    double resistance, reactance, charging;
} lines[] = {
    {0, 3, 0, 0.0576, 0},       {1, 6, 0, 0.0625, 0},         {2, 8, 0, 0.0586, 0},
    {3, 4, 0.01, 0.085, 0.176}, {3, 5, 0.017, 0.092, 0.158},  {4, 6, 0.032, 0.161, 0.306},
    {5, 8, 0.039, 0.17, 0.358}, {6, 7, 0.0085, 0.072, 0.149}, {7, 8, 0.0119, 0.1008, 0.209}};
enum { LINES = sizeof lines / sizeof *lines };

/* From the published load flow. Angles are in degrees here. */
static const double terminals[MACHINES][2] = {{1.04, 0}, {1.025, 9.28}, {1.025, 4.665}};
static const struct {
    size_t bus;
    double power, reactive_power, voltage;
} loads[] = {{4, 1.25, 0.5, 0.9956}, {5, 0.9, 0.3, 1.0127}, {7, 1, 0.35, 1.0159}};

/* It is the same for every instance. */
static struct {
    double complex series[LINES], load[BUSES];
    double torque[MACHINES], reference[MACHINES];
    double initial[N], mass[FIRST_VOLTAGE];
    size_t diagonal[FIRST_VOLTAGE];
} grid;

static double complex voltage(const double *u, size_t bus) {
    return complex_of(u[FIRST_VOLTAGE + 2 * bus], u[FIRST_VOLTAGE + 2 * bus + 1]);
}

/* C's own product also looks after infinities, which takes most of its time. */
static double complex times(double complex a, double complex b) {
    return complex_of(creal(a) * creal(b) - cimag(a) * cimag(b),
                      creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* What each bus sends into the lines and its load. */
static void network_currents(double t, const double *u, double complex *current) {
    for (size_t bus = 0; bus < BUSES; bus++)
        current[bus] = times(grid.load[bus], voltage(u, bus));
    for (size_t k = 0; k < LINES; k++) {
        if (k == OPENED_LINE && t > switchings[1])
            continue;
        double complex from = voltage(u, lines[k].from), to = voltage(u, lines[k].to);
        double complex through = times(grid.series[k], from - to),
                       shunt = complex_of(0, lines[k].charging / 2);
        current[lines[k].from] += times(shunt, from) + through;
        current[lines[k].to] += times(shunt, to) - through;
    }
    if (t > switchings[0] && t <= switchings[1])
        current[FAULTED_BUS] += fault_conductance * voltage(u, FAULTED_BUS);
}

static double exciter_load(double field) {
    return (1 + 0.0039 * exp(1.555 * field)) * field;
}

static double electrical_torque(size_t k, const double *x, double I_d, double I_q) {
    return x[E_D] * I_d + x[E_Q] * I_q +
           (machines[k].transient_X_q - machines[k].transient_X_d) * I_d * I_q;
}

/* Returns the current that it feeds into its bus. */
static double complex machine(size_t k, const double *x, double complex terminal, double *out) {
    double complex axis = complex_of(sin(x[ANGLE]), -cos(x[ANGLE])),
                   V = times(terminal, conj(axis));
    double I_d = (x[E_Q] - cimag(V)) / machines[k].transient_X_d;
    double I_q = (creal(V) - x[E_D]) / machines[k].transient_X_q;
    double size = sqrt(creal(V) * creal(V) + cimag(V) * cimag(V));
    out[ANGLE] = x[SLIP];
    out[SLIP] = grid.torque[k] - electrical_torque(k, x, I_d, I_q) -
                machines[k].damping * grid.mass[k * STATES + SLIP] * x[SLIP];
    out[E_Q] = x[FIELD] - x[E_Q] - (machines[k].X_d - machines[k].transient_X_d) * I_d;
    out[E_D] = (machines[k].X_q - machines[k].transient_X_q) * I_q - x[E_D];
    out[FIELD] = x[REGULATOR] - exciter_load(x[FIELD]);
    out[FEEDBACK] = K_F / T_F * x[FIELD] - x[FEEDBACK];
    out[REGULATOR] = K_A * (grid.reference[k] - size - out[FEEDBACK]) - x[REGULATOR];
    return times(complex_of(I_d, I_q), axis);
}

static int f(double t, const double *u, const double *z, double *out, void *user) {
    double complex current[BUSES];
    network_currents(t, u, current);
    for (size_t k = 0; k < MACHINES; k++)
        current[k] -= machine(k, u + k * STATES, voltage(u, k), out + k * STATES);
    for (size_t bus = 0; bus < BUSES; bus++) {
        out[FIRST_VOLTAGE + 2 * bus] = cimag(current[bus]);
        out[FIRST_VOLTAGE + 2 * bus + 1] = -creal(current[bus]);
    }
    return SDC_SUCCESS;
}

static void set_voltage(size_t bus, double complex value) {
    grid.initial[FIRST_VOLTAGE + 2 * bus] = creal(value);
    grid.initial[FIRST_VOLTAGE + 2 * bus + 1] = cimag(value);
}

/* Given the terminals' voltages the network is linear, and Gauss-Seidel sweeps reach round-off. */
static void solve_network(double complex *current) {
    enum { SWEEPS = 200 };
    double complex own[BUSES] = {0};
    for (size_t k = 0; k < sizeof loads / sizeof *loads; k++)
        own[loads[k].bus] = grid.load[loads[k].bus] =
            complex_of(loads[k].power, -loads[k].reactive_power) /
            (loads[k].voltage * loads[k].voltage);
    for (size_t k = 0; k < LINES; k++) {
        grid.series[k] = 1 / complex_of(lines[k].resistance, lines[k].reactance);
        own[lines[k].from] += grid.series[k];
        own[lines[k].to] += grid.series[k];
    }
    for (size_t bus = 0; bus < BUSES; bus++)
        set_voltage(bus, bus < MACHINES ? terminals[bus][0] *
                                              cexp(complex_of(0, terminals[bus][1] * M_PI / 180))
                                        : 1);
    network_currents(0, grid.initial, current);
    for (size_t k = 0; k < (size_t)SWEEPS * (BUSES - MACHINES); k++) {
        size_t bus = MACHINES + k % (BUSES - MACHINES);
        set_voltage(bus, voltage(grid.initial, bus) - current[bus] / own[bus]);
        network_currents(0, grid.initial, current);
    }
}

static void start_at_rest(size_t k, double complex current) {
    double *x = grid.initial + k * STATES;
    double complex terminal = voltage(grid.initial, k);
    x[ANGLE] = carg(terminal + complex_of(0, machines[k].X_q) * current);
    double complex to_axes = complex_of(sin(x[ANGLE]), cos(x[ANGLE]));
    double I_d = creal(current * to_axes), I_q = cimag(current * to_axes);
    x[E_D] = (machines[k].X_q - machines[k].transient_X_q) * I_q;
    x[E_Q] = cimag(terminal * to_axes) + machines[k].transient_X_d * I_d;
    x[FIELD] = x[E_Q] + (machines[k].X_d - machines[k].transient_X_d) * I_d;
    x[FEEDBACK] = K_F / T_F * x[FIELD];
    x[REGULATOR] = exciter_load(x[FIELD]);
    grid.reference[k] = terminals[k][0] + x[REGULATOR] / K_A;
    grid.torque[k] = electrical_torque(k, x, I_d, I_q);
    const double times_of_states[STATES] = {
        1, 2 * machines[k].H / synchronous_speed, machines[k].T_d, machines[k].T_q, T_E, T_F, T_A};
    for (size_t i = 0; i < STATES; i++)
        grid.mass[grid.diagonal[k * STATES + i] = k * STATES + i] = times_of_states[i];
}

static const char *create(sdc_model *model, const char *const *values) {
    double complex current[BUSES];
    solve_network(current);
    for (size_t k = 0; k < MACHINES; k++)
        start_at_rest(k, current[k]);
    *model = (sdc_model){.problem = {.ny = N,
                                     .f = f,
                                     .breakpoint_count = 2,
                                     .breakpoints = switchings,
                                     .smooth_inputs = true,
                                     .mass = grid.mass,
                                     .mass_count = FIRST_VOLTAGE,
                                     .mass_rows = grid.diagonal,
                                     .mass_columns = grid.diagonal},
                         .t_end = 5,
                         .y0 = grid.initial};
    return complete_test_problem(model, "wscc9");
}

const sdc_model_type wscc9_model = {
    SDC_MODEL_VERSION,
    "wscc9",
    "a power grid of nine buses after a short circuit, with a singular mass matrix",
    create,
    {{0}}};
