/* Textbook PDEs on (0, 1), by central or upwind differences. Most start from rest or have a front,
 * so that many unknowns lie far below their tolerance. */
#include "problem.h"

enum { POINTS = 100, PAIRS = 2 * POINTS, TRIPLES = 3 * POINTS };
static const double PER_DX = POINTS + 1, PER_SQUARE = (POINTS + 1) * (POINTS + 1);

/* A value and its neighbours. */
typedef struct {
    double left, here, right;
} stencil;

/* Of a field that has every `stride`th unknown, and the given values on the boundary. */
static inline stencil around(const double *u, size_t i, size_t stride, double first, double last) {
    return (stencil){i > 0 ? u[(i - 1) * stride] : first, u[i * stride],
                     i + 1 < POINTS ? u[(i + 1) * stride] : last};
}

static inline double second_derivative(stencil u) {
    return (u.left - 2 * u.here + u.right) * PER_SQUARE;
}

static double place(size_t i) {
    return (double)(i + 1) / PER_DX;
}

/* One end is suddenly hot. */
EQUATIONS(heat) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = second_derivative(around(y, i, 1, 1, 0));
    return 0;
}

/* A shock enters from the left. */
EQUATIONS(burgers) {
    for (size_t i = 0; i < POINTS; i++) {
        stencil u = around(y, i, 1, 1, 0);
        out[i] = 0.005 * second_derivative(u) - (u.right * u.right - u.left * u.left) * PER_DX / 4;
    }
    return 0;
}

/* u_t = (u^3)_xx has a sharp front. */
EQUATIONS(porous_medium) {
    for (size_t i = 0; i < POINTS; i++) {
        stencil u = around(y, i, 1, 1, 0);
        out[i] = second_derivative((stencil){u.left * u.left * u.left, u.here * u.here * u.here,
                                             u.right * u.right * u.right});
    }
    return 0;
}

/* The rest state is stable in Nagumo's equation, and unstable in Fisher's. */
EQUATIONS(nagumo) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = 0.01 * second_derivative(around(y, i, 1, 1, 0)) +
                 100 * y[i] * (1 - y[i]) * (y[i] - 0.25);
    return 0;
}

EQUATIONS(fisher) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = 0.01 * second_derivative(around(y, i, 1, 1, 0)) + 10 * y[i] * (1 - y[i]);
    return 0;
}

/* Program 34 of Trefethen, Spectral Methods in MATLAB, on this grid. Interfaces stay for a long
 * time, and then vanish in pairs. */
EQUATIONS(allen_cahn) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = 0.0025 * second_derivative(around(y, i, 1, -1, 1)) + y[i] * (1 - y[i] * y[i]);
    return 0;
}

static void start_allen_cahn(double *u) {
    for (size_t i = 0; i < POINTS; i++) {
        double x = 2 * place(i) - 1;
        u[i] = 0.53 * x - 0.47 * sin(1.5 * M_PI * x);
    }
}

/* A string is shaken at one end. Displacements and velocities alternate. */
EQUATIONS(wave) {
    double end = sin(3 * t) * sin(3 * t);
    for (size_t i = 0; i < POINTS; i++) {
        out[2 * i] = y[2 * i + 1];
        out[2 * i + 1] = second_derivative(around(y, i, 2, end * end, 0));
    }
    return 0;
}

/* A clean column takes up a solute by Langmuir kinetics. The dissolved and the adsorbed amounts
 * alternate. */
EQUATIONS(adsorption) {
    for (size_t i = 0; i < POINTS; i++) {
        stencil c = around(y, i, 2, 1, y[PAIRS - 2]);
        double adsorbed = y[2 * i + 1];
        out[2 * i + 1] = 200 * (5 * c.here * (1 - adsorbed) - adsorbed);
        out[2 * i] = 1e-3 * second_derivative(c) - (c.here - c.left) * PER_DX - 3 * out[2 * i + 1];
    }
    return 0;
}

/* The heat equation again, with its two boundary values as constraints. One end radiates. */
EQUATIONS(radiating_rod) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = second_derivative(around(y, i, 1, z[0], z[1]));
    return 0;
}

EQUATIONS(ends_of_rod) {
    out[0] = z[0] + 2 * expm1(-50 * t);
    out[1] = (y[POINTS - 1] - z[1]) * PER_DX - 5 * z[1] * z[1] * z[1] * z[1];
    return 0;
}

/* The divergence of u's flux, by diffusion and by a drift up the gradient of a potential. Nothing
 * crosses the boundary. */
static inline double drift_and_diffusion(const double *u, size_t i, size_t stride,
                                         stencil potential, double mobility) {
    stencil v = around(u, i, stride, 0, 0);
    double left =
        v.left - v.here + mobility * (v.left + v.here) / 2 * (potential.here - potential.left);
    double right =
        v.here - v.right + mobility * (v.here + v.right) / 2 * (potential.right - potential.here);
    return ((i > 0 ? left : 0) - (i + 1 < POINTS ? right : 0)) * PER_SQUARE;
}

/* Keller and Segel's cells gather, drawn by a signal z that they secrete. */
EQUATIONS(chemotaxis) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = drift_and_diffusion(y, i, 1, around(z, i, 1, 0, 0), 60);
    return 0;
}

EQUATIONS(secretion) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = second_derivative(around(z, i, 1, 0, 0)) + y[i];
    return 0;
}

static void start_chemotaxis(double *u) {
    for (size_t i = 0; i < POINTS; i++) {
        u[i] = 1;
        u[POINTS + i] = place(i) * (1 - place(i)) / 2;
    }
}

/* Poisson, Nernst and Planck: two ions between electrodes that they cannot pass. */
EQUATIONS(ions) {
    for (size_t i = 0; i < POINTS; i++) {
        stencil potential = around(z, i, 1, 0, 4);
        out[2 * i] = drift_and_diffusion(y, i, 2, potential, -1);
        out[2 * i + 1] = drift_and_diffusion(y + 1, i, 2, potential, 1);
    }
    return 0;
}

EQUATIONS(gauss_law) {
    for (size_t i = 0; i < POINTS; i++)
        out[i] = 1e-3 * second_derivative(around(z, i, 1, 0, 4)) + y[2 * i] - y[2 * i + 1];
    return 0;
}

static void start_ions(double *u) {
    for (size_t i = 0; i < POINTS; i++) {
        u[2 * i] = u[2 * i + 1] = 1;
        u[PAIRS + i] = 4 * place(i);
    }
}

/* Benjamin, Bona and Mahony's long waves z enter still water, with y = z - 0.001 z_xx. */
static double wave_maker(double t) {
    return 0.5 * sin(10 * t) * sin(10 * t);
}

EQUATIONS(long_waves) {
    double end = wave_maker(t);
    for (size_t i = 0; i < POINTS; i++) {
        stencil u = around(z, i, 1, end, 0);
        out[i] = (u.left - u.right) * (1 + (u.left + u.right) / 2) * PER_DX / 2;
    }
    return 0;
}

EQUATIONS(dispersion) {
    double end = wave_maker(t);
    for (size_t i = 0; i < POINTS; i++)
        out[i] = z[i] - 1e-3 * second_derivative(around(z, i, 1, end, 0)) - y[i];
    return 0;
}

/* The places in a band of y and z, with one or two values of y at a point, and those of the rod. */
static size_t one_field[PAIRS], two_fields[TRIPLES], rod[POINTS + 2];

__attribute__((constructor)) static void order_into_bands(void) {
    for (size_t i = 0; i < POINTS; i++) {
        one_field[i] = 2 * i, one_field[POINTS + i] = 2 * i + 1;
        two_fields[2 * i] = 3 * i, two_fields[2 * i + 1] = 3 * i + 1,
                       two_fields[PAIRS + i] = 3 * i + 2;
        rod[i] = i + 1;
    }
    rod[POINTS + 1] = POINTS + 1;
}

const corpus_problem problems_on_a_line[] = {
    {"heat", {POINTS, 0, heat, BAND(1)}, 0.05},
    {"burgers", {POINTS, 0, burgers, BAND(1)}, 1.5},
    {"porous-medium", {POINTS, 0, porous_medium, BAND(1)}, 0.1},
    {"nagumo", {POINTS, 0, nagumo, BAND(1)}, 2},
    {"fisher", {POINTS, 0, fisher, BAND(1)}, 1.2},
    {"allen-cahn", {POINTS, 0, allen_cahn, BAND(1)}, 70, .fill_start = start_allen_cahn},
    {"wave", {PAIRS, 0, wave, BAND(3)}, 3, .is_nonstiff = true},
    {"adsorption", {PAIRS, 0, adsorption, BAND(2)}, 2.5},
    {"radiating-rod", {POINTS, 2, radiating_rod, ends_of_rod, BAND(1), .band_position = rod}, 0.5},
    {"chemotaxis",
     {POINTS, POINTS, chemotaxis, secretion, BAND(3), .band_position = one_field},
     0.05,
     .fill_start = start_chemotaxis},
    {"electrolyte",
     {PAIRS, POINTS, ions, gauss_law, BAND(5), .band_position = two_fields},
     0.02,
     .fill_start = start_ions},
    {"long-waves",
     {POINTS, POINTS, long_waves, dispersion, BAND(3), .band_position = one_field},
     1,
     .is_nonstiff = true},
    {0}};
