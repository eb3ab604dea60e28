/* The files that include this are compiled twice: in long double for the values, and in double to
 * see how much of them is round-off. */
#ifndef REAL_H
#define REAL_H

#include "outcome.h"

#include <float.h>
#include <tgmath.h>

#ifdef IN_DOUBLE
typedef double real;
typedef double _Complex complex_real;
#define EPSILON DBL_EPSILON
/* Both builds are linked into one program. */
#define sine_and_cosine sine_and_cosine_in_double
#define exponential exponential_in_double
#define factor_lu factor_lu_in_double
#define solve_lu solve_lu_in_double
#define set_up_fourier set_up_fourier_in_double
#define to_modes to_modes_in_double
#define to_values to_values_in_double
#define evaluate_mechanism_at evaluate_mechanism_at_in_double
#define set_up_linear set_up_linear_in_double
#define set_up_heat_modes set_up_heat_modes_in_double
#define set_up_prothero_robinson set_up_prothero_robinson_in_double
#define set_up_andrews set_up_andrews_in_double
#define set_up_reaction_diffusion set_up_reaction_diffusion_in_double
#define set_up_problem set_up_problem_in_double
#define set_up_scheme set_up_scheme_in_double
#define begin_step begin_step_in_double
#define sweep sweep_in_double
#define end_with_last_z end_with_last_z_in_double
#define step_end step_end_in_double
#define run_in_this_precision run_in_double
#else
typedef long double real;
typedef long double _Complex complex_real;
/* POWER's long double is a pair of doubles, whose LDBL_EPSILON may be the least denormal number.
 * GCC does not round in that format, so no static constant may be an inexact sum or quotient. */
#define EPSILON (LDBL_MANT_DIG == 2 * DBL_MANT_DIG ? 0x1p-104L : LDBL_EPSILON)
#define run_in_this_precision run_in_extended
#endif

/* A constant with all the digits that the precision holds. */
#define R(constant) ((real)constant##L)
#define PI R(3.14159265358979323846264338327950288)

/* elementary.c. The C library's functions differ in their last bits between versions and
 * processors, and the stored references must not. */
void sine_and_cosine(real x, real *sine, real *cosine);
real exponential(real x);

/* dense.c: Gaussian elimination with row pivoting, on a matrix stored by rows. The factoring
 * returns the determinant. */
real factor_lu(size_t n, real *matrix, size_t *pivots);
void solve_lu(size_t n, const real *factors, const size_t *pivots, real *x);

/* NaN if any entry is. */
static inline real largest_magnitude(const real *values, size_t count) {
    real largest = 0;
    for (size_t i = 0; i < count; i++)
        if (fabs(values[i]) > largest || isnan(values[i]))
            largest = fabs(values[i]);
    return largest;
}

/* Between -1 and 1, from Knuth's 64-bit linear congruential generator. */
static inline real next_random(unsigned long long *state) {
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (real)(*state >> 11) * R(0x1p-52) - 1;
}

/* An iteration is at round-off when its update is, or is small and has stopped shrinking. */
static inline bool is_at_round_off(real update, real previous, real size) {
    const real stalls_below = 1e4 * EPSILON; /* leaves room for an ill-conditioned system */
    return update <= 2 * EPSILON * size || (update >= previous && update <= stalls_below * size);
}

#endif
