/* Between real values at x_i = i / nx, for an even nx, and their modes k = 0 .. nx / 2. A mode is
 * the coefficient of exp(2 pi i k x). */
#ifndef FOURIER_H
#define FOURIER_H

#include "real.h"

typedef struct {
    size_t nx;
    complex_real *roots; /* exp(-2 pi i k / nx) */
    complex_real *in, *out;
} fourier;

void set_up_fourier(fourier *f, size_t nx, workspace *memory);
void to_modes(const fourier *f, const real *values, complex_real *modes);
void to_values(const fourier *f, const complex_real *modes, real *values);

static inline complex_real complex_from(real re, real im) {
    union {
        real parts[2];
        complex_real whole;
    } number = {{re, im}};
    return number.whole;
}

static inline complex_real i_times(complex_real z) {
    return complex_from(-cimag(z), creal(z));
}

#endif
