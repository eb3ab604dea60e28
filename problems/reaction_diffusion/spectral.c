#include "spectral.h"

#include <math.h>
#include <string.h>

static void fill_wavenumbers(const spectral *s) {
    size_t nx = s->nx;
    for (size_t i = 0; i < 2 * nx; i++) {
        size_t k = i / 2 <= nx / 2 ? i / 2 : nx - i / 2;
        s->decay[i] = (2 * M_PI * (double)k) * (2 * M_PI * (double)k);
    }
    for (size_t i = 0; i < nx; i++) {
        size_t k = i == 1 ? nx / 2 : i / 2;
        s->wave[i] = 2 * M_PI * (double)k;
        s->inverse[i] = k == 0 ? 0 : 1 / s->decay[2 * k];
    }
}

/* FFTW_MEASURE would choose different plans on different ranks and runs, and so different bits. */
static bool make_plans(spectral *s) {
    int n = (int)s->nx;
    fftw_complex *modes = (fftw_complex *)s->modes, *values = (fftw_complex *)s->values;
    fftw_complex *real_modes = (fftw_complex *)s->real_modes;
    s->to_values = fftw_plan_dft_1d(n, modes, values, FFTW_BACKWARD, FFTW_ESTIMATE);
    s->to_modes = fftw_plan_dft_1d(n, values, modes, FFTW_FORWARD, FFTW_ESTIMATE);
    s->real_to_values = fftw_plan_dft_c2r_1d(n, real_modes, s->real_values, FFTW_ESTIMATE);
    s->real_to_modes = fftw_plan_dft_r2c_1d(n, s->real_values, real_modes, FFTW_ESTIMATE);
    return s->to_values && s->to_modes && s->real_to_values && s->real_to_modes;
}

bool spectral_create(spectral *s, size_t nx) {
    size_t slot = (nx + 2 + 7) / 8 * 8;
    double *memory = fftw_alloc_real(10 * slot);
    if (!memory)
        return false;
    *s = (spectral){.nx = nx,
                    .cutoff = nx / 3,
                    .decay = memory,
                    .modes = memory + 2 * slot,
                    .values = memory + 4 * slot,
                    .real_modes = memory + 6 * slot,
                    .real_values = memory + 7 * slot,
                    .inverse = memory + 8 * slot,
                    .wave = memory + 9 * slot};
    fill_wavenumbers(s);
    return make_plans(s);
}

void spectral_destroy(spectral *s) {
    fftw_plan plans[] = {s->to_values, s->to_modes, s->real_to_values, s->real_to_modes};
    for (size_t i = 0; i < 4; i++)
        if (plans[i])
            fftw_destroy_plan(plans[i]);
    fftw_free(s->decay);
}

void c_from_grid(const spectral *s, const double *uv, double *c) {
    size_t nx = s->nx;
    double *restrict values = s->values;
    for (size_t i = 0; i < nx; i++) {
        values[2 * i] = uv[i] / (double)nx;
        values[2 * i + 1] = uv[nx + i] / (double)nx;
    }
    fftw_execute(s->to_modes);
    memcpy(c, s->modes, 2 * nx * sizeof *c);
}

/* The plan leaves its input alone, and takes any array that is aligned as its own is. */
void c_to_values(const spectral *s, const double *c) {
    double *modes = (double *)c;
    if (fftw_alignment_of(modes) != fftw_alignment_of(s->modes))
        modes = memcpy(s->modes, c, 2 * s->nx * sizeof *c);
    fftw_execute_dft(s->to_values, (fftw_complex *)modes, (fftw_complex *)s->values);
}

void c_to_grid(const spectral *s, const double *c, double *uv) {
    size_t nx = s->nx;
    c_to_values(s, c);
    for (size_t i = 0; i < nx; i++) {
        uv[i] = s->values[2 * i];
        uv[nx + i] = s->values[2 * i + 1];
    }
}

void w_from_grid(const spectral *s, const double *values, double *w) {
    size_t nx = s->nx;
    for (size_t i = 0; i < nx; i++)
        s->real_values[i] = values[i] / (double)nx;
    fftw_execute(s->real_to_modes);
    memcpy(w, s->real_modes, nx * sizeof *w);
    w[1] = s->real_modes[nx];
}

void w_to_grid(const spectral *s, const double *w, double *values) {
    size_t nx = s->nx;
    memcpy(s->real_modes, w, nx * sizeof *w);
    s->real_modes[nx] = w[1];
    s->real_modes[1] = s->real_modes[nx + 1] = 0;
    fftw_execute(s->real_to_values);
    memcpy(values, s->real_values, nx * sizeof *values);
}

/* u + v is the real part of (1 - i) c, whose mode k averages that of k and the conjugate of -k. */
void sum_of_species(const spectral *s, const double *c, double *restrict sum) {
    size_t nx = s->nx;
    sum[0] = c[0] + c[1];
    sum[1] = c[nx] + c[nx + 1];
    const double *mirror = c + 2 * nx;
#pragma omp simd
    for (ptrdiff_t i = 2; i < (ptrdiff_t)nx; i += 2) {
        sum[i] = ((c[i] + c[i + 1]) + (mirror[-i] + mirror[1 - i])) / 2;
        sum[i + 1] = ((c[i + 1] - c[i]) - (mirror[1 - i] - mirror[-i])) / 2;
    }
}

void constraint(const spectral *s, const double *c, const double *w, double *residual) {
    sum_of_species(s, c, residual);
    for (size_t i = 0; i < s->nx; i++)
        residual[i] = s->wave[i] * s->wave[i] * w[i] - residual[i];
    residual[0] = w[0];
}

void solve_for_w(const spectral *s, const double *c, double *restrict w) {
    sum_of_species(s, c, w);
    for (size_t i = 0; i < s->nx; i++)
        w[i] *= s->inverse[i];
}

/* s = (A + iB)(1 + 4 pi^2) e^t sin(2 pi x) - (A - iB) W pi e^(2t) sin(4 pi x), and a sine has the
 * amplitudes -i/2 and i/2 at k and -k. */
void sources(size_t nx, double t, size_t mode[SOURCE_MODES], double amplitude[SOURCE_MODES][2]) {
    double growth = exp(t);
    double first = (1 + 4 * M_PI * M_PI) * growth, second = -AMPLITUDE_W * M_PI * growth * growth;
    const double sine[2][2] = {{AMPLITUDE_A * first, AMPLITUDE_B * first},
                               {AMPLITUDE_A * second, -AMPLITUDE_B * second}};
    for (size_t j = 0; j < SOURCE_MODES; j++) {
        size_t k = j / 2 + 1;
        double half = j % 2 == 0 ? 0.5 : -0.5;
        mode[j] = j % 2 == 0 ? k : nx - k;
        amplitude[j][0] = half * sine[k - 1][1];
        amplitude[j][1] = -half * sine[k - 1][0];
    }
}

void w_x_to_values(const spectral *s, const double *w) {
    size_t nx = s->nx;
    double *restrict w_x = s->real_modes, scale = 1 / (double)nx;
    for (size_t i = 0; i < nx; i += 2) {
        w_x[i] = -scale * s->wave[i] * w[i + 1];
        w_x[i + 1] = scale * s->wave[i] * w[i];
    }
    w_x[nx] = w_x[nx + 1] = 0;
    fftw_execute(s->real_to_values);
}

const double *reaction(const spectral *s, double t, const double *c, const double *w) {
    size_t nx = s->nx, mode[SOURCE_MODES];
    double amplitude[SOURCE_MODES][2];
    c_to_values(s, c);
    w_x_to_values(s, w);
    double *values = s->values;
    const double *w_x = s->real_values;
#pragma omp simd
    for (size_t i = 0; i < nx; i++) {
        values[2 * i] *= w_x[i];
        values[2 * i + 1] *= -w_x[i];
    }
    fftw_execute(s->to_modes);
    memset(s->modes + 2 * (s->cutoff + 1), 0, 2 * (nx - 2 * s->cutoff - 1) * sizeof(double));
    sources(nx, t, mode, amplitude);
    for (size_t j = 0; j < SOURCE_MODES; j++) {
        s->modes[2 * mode[j]] += amplitude[j][0];
        s->modes[2 * mode[j] + 1] += amplitude[j][1];
    }
    return s->modes;
}
