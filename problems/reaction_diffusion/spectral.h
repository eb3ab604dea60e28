/* Fourier collocation of
 *
 *     u_t = u_xx + u w_x + s_u,     v_t = v_xx - v w_x + s_v,     0 = -u - v - w_xx
 *
 * on the periodic interval [0, 1). One complex field c = u + i v carries both species, for then
 * c_t = c_xx + conj(c) w_x + s. Its spectrum has nx complex amplitudes, stored as pairs of doubles.
 * The real w has nx doubles: its mean, its mode nx / 2, and then pairs for k = 1 .. nx / 2 - 1. */
#ifndef SPECTRAL_H
#define SPECTRAL_H

#include "problems.h"

#include <fftw3.h>

/* The solution is (A, B, W) sin(2 pi x) exp(t). */
#define AMPLITUDE_A (-1.0)
#define AMPLITUDE_B (-1.0)
#define AMPLITUDE_W ((AMPLITUDE_A + AMPLITUDE_B) / (4 * M_PI * M_PI))

enum { SOURCE_MODES = 4 };

typedef struct {
    size_t nx;
    size_t cutoff;          /* the products keep modes up to this one */
    double *decay;          /* (2 pi k)^2 for each double of c's spectrum */
    double *inverse;        /* 1 / (2 pi k)^2 for each double of w's spectrum, and 0 for the mean */
    double *wave;           /* 2 pi k likewise */
    double *modes, *values; /* what the complex plans work on */
    double *real_modes, *real_values; /* and the real ones */
    fftw_plan to_values, to_modes, real_to_values, real_to_modes;
} spectral;

bool spectral_create(spectral *s, size_t nx);
void spectral_destroy(spectral *s);

/* `uv` is all of u, then all of v. */
void c_from_grid(const spectral *s, const double *uv, double *c);
void c_to_grid(const spectral *s, const double *c, double *uv);
void w_from_grid(const spectral *s, const double *values, double *w);
void w_to_grid(const spectral *s, const double *w, double *values);

/* The spectrum of u + v, stored as w's is. */
void sum_of_species(const spectral *s, const double *c, double *sum);
/* g. Mode 0 would not hold w at all, so it states that w has zero mean. */
void constraint(const spectral *s, const double *c, const double *w, double *residual);
void solve_for_w(const spectral *s, const double *c, double *w);

/* The sources' nonzero amplitudes, and the modes that they belong to. */
void sources(size_t nx, double t, size_t mode[SOURCE_MODES], double amplitude[SOURCE_MODES][2]);

/* Leaves c on the grid in `values`. */
void c_to_values(const spectral *s, const double *c);
/* Leaves w_x / nx in real_values: the scale that the forward transform of a product needs. */
void w_x_to_values(const spectral *s, const double *w);

/* The filtered products plus the sources. The result lasts until the next transform. */
const double *reaction(const spectral *s, double t, const double *c, const double *w);

#endif
