/* The even and the odd points are transformed together, as one complex sequence of half the length.
 */
#include "problems/fourier.h"

void set_up_fourier(fourier *f, size_t nx, workspace *memory) {
    *f = (fourier){nx, TAKE(memory, complex_real, nx), TAKE(memory, complex_real, nx / 2),
                   TAKE(memory, complex_real, nx / 2)};
    for (size_t k = 0; k < nx; k++) {
        real sine, cosine;
        sine_and_cosine(2 * PI * (real)k / (real)nx, &sine, &cosine);
        f->roots[k] = complex_from(cosine, -sine);
    }
}

/* out_k = sum_j in_(j stride) exp(-2 pi i j k / n), by Cooley and Tukey's halving while n is even.
 */
static void transform(const fourier *f, size_t n, const complex_real *in, size_t stride,
                      complex_real *out) {
    if (n == 2) {
        out[0] = in[0] + in[stride];
        out[1] = in[0] - in[stride];
    } else if (n % 2 == 1) {
        for (size_t k = 0; k < n; k++) {
            out[k] = 0;
            for (size_t j = 0; j < n; j++)
                out[k] += in[j * stride] * f->roots[2 * stride * (j * k % n)];
        }
    } else {
        transform(f, n / 2, in, 2 * stride, out);
        transform(f, n / 2, in + stride, 2 * stride, out + n / 2);
        for (size_t k = 0; k < n / 2; k++) {
            complex_real even = out[k], odd = out[n / 2 + k] * f->roots[2 * stride * k];
            out[k] = even + odd;
            out[n / 2 + k] = even - odd;
        }
    }
}

void to_modes(const fourier *f, const real *values, complex_real *modes) {
    size_t half = f->nx / 2;
    for (size_t j = 0; j < half; j++)
        f->in[j] = complex_from(values[2 * j], values[2 * j + 1]);
    transform(f, half, f->in, 1, f->out);
    real scale = 1 / (real)(2 * f->nx);
    for (size_t k = 0; k <= half; k++) {
        complex_real own = f->out[k < half ? k : 0], mirror = conj(f->out[k > 0 ? half - k : 0]);
        modes[k] = scale * (own + mirror + f->roots[k] * i_times(mirror - own));
    }
}

/* The inverse transform is the conjugate of the conjugate's. */
void to_values(const fourier *f, const complex_real *modes, real *values) {
    size_t half = f->nx / 2;
    for (size_t k = 0; k < half; k++) {
        complex_real own = modes[k], mirror = conj(modes[half - k]);
        f->in[k] = conj(own + mirror + conj(f->roots[k]) * i_times(own - mirror));
    }
    transform(f, half, f->in, 1, f->out);
    for (size_t j = 0; j < half; j++) {
        values[2 * j] = creal(f->out[j]);
        values[2 * j + 1] = -cimag(f->out[j]);
    }
}
