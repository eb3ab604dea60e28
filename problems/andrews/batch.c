/* The structured node solve with a node in each lane. */
#include "fixed_point.h"
#include "vector_trigonometry.h"

#include "andrews.h"

typedef vector real;

static inline void sine_and_cosine(vector x, vector *sine, vector *cosine) {
    vector_sine_and_cosine(x, sine, cosine);
}

static inline vector square_root(vector x) {
    vector root = {0};
#pragma omp simd
    for (int lane = 0; lane < WIDTH; lane++)
        root[lane] = sqrt(x[lane]);
    return root;
}

#include "mechanism.h"

static iteration_verdict judge_w(const vector *w, const vector *before, long iterations,
                                 double *previous) {
    double update = 0, size = 0;
    for (int i = 0; i < ANGLES; i++) {
#pragma omp simd reduction(+ : update, size)
        for (int lane = 0; lane < WIDTH; lane++) {
            update += fabs(w[i][lane] - before[i][lane]);
            size += fabs(w[i][lane]);
        }
    }
    return judge_iteration(update / WIDTH, size / WIDTH, iterations, previous);
}

/* Returns the iterations made, or 0 if they failed. */
static long solve_lanes(const sdc_batch *b, size_t lane) {
    vector r[NY], y[NY], z[NZ], w[ANGLES], a = AT(b->a + lane);
    double previous = 0;
    long iterations = 0;
    for (size_t i = 0; i < NY; i++)
        r[i] = AT(b->r + i * b->stride + lane);
    for (size_t i = 0; i < ANGLES; i++)
        z[i] = AT(b->z + i * b->stride + lane);
    for (iteration_verdict verdict = ITERATE_AGAIN; verdict != ITERATION_DONE;) {
        for (size_t i = 0; i < ANGLES; i++)
            w[i] = z[i];
        integrate_twice(r, a, w, y);
        accelerations(y, y + ANGLES, z);
        iterations++;
        verdict = b->inexact ? ITERATION_DONE : judge_w(z, w, iterations, &previous);
        if (verdict == ITERATION_FAILED)
            return 0;
    }
    integrate_twice(r, a, z, y);
    for (size_t i = 0; i < NY; i++) {
        AT(b->y + i * b->stride + lane) = y[i];
        AT(b->slope + i * b->stride + lane) = i < ANGLES ? y[ANGLES + i] : z[i - ANGLES];
    }
    for (size_t i = 0; i < NZ; i++)
        AT(b->z + i * b->stride + lane) = z[i];
    return iterations;
}

int THIS_KERNEL(andrews_batch)(sdc_batch *batch, void *user) {
    const sdc_batch arrays = *batch; /* which the vector stores cannot alias */
    for (size_t lane = 0; lane < arrays.stride; lane += WIDTH) {
        long iterations = solve_lanes(&arrays, lane);
        if (iterations == 0)
            return SDC_RECOVERABLE;
        if (iterations > batch->iterations)
            batch->iterations = iterations;
    }
    return SDC_SUCCESS;
}
