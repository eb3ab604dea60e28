/* The structured node solve for SDC_LANES nodes at a time, on Fourier states. The transforms are
 * FFTW's, over arrays whose nodes lie side by side, so its vector codelets run across the nodes. */
#include "fixed_point.h"
#include "reaction_diffusion.h"

#include <string.h>

enum { L = SDC_LANES };

/* A block of lanes within the batch. */
typedef struct {
    size_t stride;
    const double *t, *a, *r;
    double *y, *z, *slope;
} block;

/* w_x is the sum of the two parts of c with each mode multiplied by i / (2 pi k). */
static void load(const reaction_diffusion *p, const block *b) {
    size_t nx = p->space.nx;
    for (size_t k = 0; k < nx; k++) {
        const double *re = b->y + 2 * k * b->stride, *im = re + b->stride;
        double *c = p->lanes.c + 2 * k * L, *w_x = p->lanes.w_x + 2 * k * L;
        size_t twice = 2 * (k < nx / 2 ? k : nx - k);
        double factor = twice == nx ? 0 : p->space.wave[twice] * p->space.inverse[twice];
        factor *= (k < nx / 2 ? 1 : -1) / (double)nx;
#pragma omp simd
        for (size_t m = 0; m < L; m++) {
            c[2 * m] = re[m];
            c[2 * m + 1] = im[m];
            w_x[2 * m] = -factor * im[m];
            w_x[2 * m + 1] = factor * re[m];
        }
    }
}

/* Leaves the spectra in lanes.c. */
static void react(const reaction_diffusion *p, const block *b) {
    const lane_transforms *lanes = &p->lanes;
    size_t nx = p->space.nx, cutoff = p->space.cutoff;
    double *values = lanes->spare, *w_x = lanes->c;
    fftw_execute_dft(lanes->to_values, (fftw_complex *)lanes->c, (fftw_complex *)values);
    fftw_execute_dft(lanes->to_values, (fftw_complex *)lanes->w_x, (fftw_complex *)w_x);
#pragma omp simd
    for (size_t i = 0; i < nx * L; i++) {
        double gradient = w_x[2 * i] + w_x[2 * i + 1];
        values[2 * i] *= gradient;
        values[2 * i + 1] *= -gradient;
    }
    fftw_execute(lanes->to_modes);
    memset(lanes->c + 2 * (cutoff + 1) * L, 0, 2 * (nx - 2 * cutoff - 1) * L * sizeof(double));
    for (size_t m = 0; m < L; m++) {
        size_t mode[SOURCE_MODES];
        double amplitude[SOURCE_MODES][2];
        sources(nx, b->t[m], mode, amplitude);
        for (size_t j = 0; j < SOURCE_MODES; j++) {
            lanes->c[2 * (mode[j] * L + m)] += amplitude[j][0];
            lanes->c[2 * (mode[j] * L + m) + 1] += amplitude[j][1];
        }
    }
}

static iteration_verdict diffuse(const reaction_diffusion *p, const block *b, long iterations,
                                 double *previous) {
    double update[L] = {0}, size[L] = {0};
    for (size_t k = 0; k < p->space.nx; k++) {
        const double *forcing = p->lanes.c + 2 * k * L, decay = p->space.decay[2 * k];
        size_t re = 2 * k * b->stride, im = re + b->stride;
#pragma omp simd
        for (size_t m = 0; m < L; m++) {
            double a = b->a[m], damping = 1 / (1 + a * decay);
            double next_re = (b->r[re + m] + a * forcing[2 * m]) * damping;
            double next_im = (b->r[im + m] + a * forcing[2 * m + 1]) * damping;
            update[m] += fabs(next_re - b->y[re + m]) + fabs(next_im - b->y[im + m]);
            size[m] += fabs(next_re) + fabs(next_im);
            b->slope[re + m] = forcing[2 * m] - decay * next_re;
            b->slope[im + m] = forcing[2 * m + 1] - decay * next_im;
            b->y[re + m] = next_re;
            b->y[im + m] = next_im;
        }
    }
    for (size_t m = 1; m < L; m++) {
        update[0] += update[m];
        size[0] += size[m];
    }
    return judge_iteration(update[0], size[0], iterations, previous);
}

/* As solve_for_w. */
static void solve_for_w_in_lanes(const spectral *space, const block *b) {
    size_t nx = space->nx, stride = b->stride;
    for (size_t m = 0; m < L; m++) {
        b->z[m] = 0;
        b->z[stride + m] =
            (b->y[nx * stride + m] + b->y[(nx + 1) * stride + m]) * space->inverse[1];
    }
    for (size_t i = 2; i < nx; i += 2) {
        const double *c = b->y + i * stride, *mirror = b->y + (2 * nx - i) * stride;
        double *w = b->z + i * stride, half = space->inverse[i] / 2;
#pragma omp simd
        for (size_t m = 0; m < L; m++) {
            w[m] = ((c[m] + c[stride + m]) + (mirror[m] + mirror[stride + m])) * half;
            w[stride + m] = ((c[stride + m] - c[m]) - (mirror[stride + m] - mirror[m])) * half;
        }
    }
}

int THIS_KERNEL(rd_batch)(sdc_batch *batch, void *user) {
    const reaction_diffusion *p = user;
    for (size_t lane = 0; lane < batch->stride; lane += L) {
        block b = {batch->stride,   batch->t + lane, batch->a + lane,    batch->r + lane,
                   batch->y + lane, batch->z + lane, batch->slope + lane};
        iteration_verdict verdict;
        double previous = 0;
        long iterations = 0;
        do {
            load(p, &b);
            react(p, &b);
            verdict = diffuse(p, &b, ++iterations, &previous);
        } while (verdict == ITERATE_AGAIN && !batch->inexact);
        if (verdict == ITERATION_FAILED)
            return SDC_RECOVERABLE;
        solve_for_w_in_lanes(&p->space, &b);
        if (iterations > batch->iterations)
            batch->iterations = iterations;
    }
    return SDC_SUCCESS;
}
