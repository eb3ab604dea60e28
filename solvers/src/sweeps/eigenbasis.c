#include "sweeps/eigenbasis.h"

#include "base/collocation.h"
#include "linear/lapack.h"
#include "linear/shifted.h"

#include <math.h>

enum { MOST = SDC_MAX_FULL_NODES };

/* Gauss-Jordan in more than double precision, since Q^-1 defines what the sweeps converge to. `a`
 * has the identity beside it. */
static void invert(wide a[MOST][2 * MOST], size_t M) {
    for (size_t k = 0; k < M; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < M; i++)
            pivot = fabsl(a[i][k]) > fabsl(a[pivot][k]) ? i : pivot;
        wide divisor = a[pivot][k];
        for (size_t j = 0; j < 2 * M; j++) {
            wide held = a[pivot][j];
            a[pivot][j] = a[k][j];
            a[k][j] = held / divisor;
        }
        for (size_t i = 0; i < M; i++) {
            wide factor = i == k ? 0 : a[i][k];
            for (size_t j = 0; j < 2 * M; j++)
                a[i][j] -= factor * a[k][j];
        }
    }
}

static void fill_q(sdc_eigenbasis *basis, sdc_node_family family, const double *c,
                   const double *q) {
    size_t M = basis->M;
    wide both[MOST][2 * MOST] = {{0}};
    sdc_rule rule;
    sdc_compute_rule(&rule, family, (int)M);
    for (size_t m = 0; m < M; m++) {
        basis->c[m] = c[m];
        both[m][M + m] = basis->ones[m] = 1;
        for (size_t j = 0; j < M; j++) {
            basis->q[j * basis->stride + m] = q[m * M + j];
            both[m][j] = rule.q[m][j];
        }
    }
    invert(both, M);
    for (size_t m = 0; m < M; m++)
        for (size_t j = 0; j < M; j++)
            basis->q_inverse[j * basis->stride + m] = (double)both[m][M + j];
}

static void fill_differences(sdc_eigenbasis *basis, const double *c) {
    size_t M = basis->M;
    for (size_t k = 1; k <= M; k++) {
        size_t first = k < M ? M - 1 - k : 0;
        for (size_t j = first; j < M; j++) {
            double product = k < M ? 1 : c[j];
            for (size_t i = first; i < M; i++)
                product *= i == j ? 1 : c[j] - c[i];
            basis->differences[j * basis->stride + k - 1] = 1 / product;
        }
    }
}

/* LAPACK gives a pair as the real and imaginary parts of the eigenvector of d. Coordinates in those
 * two, taken as one complex number, are multiplied by the conjugate of d. */
static void place_systems(sdc_eigenbasis *basis, const double *re, const double *im,
                          size_t *places) {
    for (size_t k = 0; k < basis->M; k++) {
        if (im[k] < 0) {
            places[k] = places[k - 1] + BLOCK_SYSTEMS;
            continue;
        }
        places[k] = sdc_place_of_system(basis->systems++);
        basis->shifts[places[k]] = re[k] / (re[k] * re[k] + im[k] * im[k]);
        basis->shifts[places[k] + BLOCK_SYSTEMS] = im[k] / (re[k] * re[k] + im[k] * im[k]);
    }
    for (size_t spare = basis->systems; spare < basis->stride / 2; spare++) {
        double *shift = basis->shifts + sdc_place_of_system(spare);
        shift[0] = basis->shifts[0];
        shift[BLOCK_SYSTEMS] = basis->shifts[BLOCK_SYSTEMS];
    }
}

/* T's round-off only slows the sweeps, as their residual is formed at the nodes. */
static void fill_t(sdc_eigenbasis *basis, const double *q) {
    size_t M = basis->M, places[MOST] = {0};
    double a[MOST * MOST], re[MOST], im[MOST], t[MOST * MOST], work[8 * MOST];
    int n = (int)M, work_size = 8 * MOST, info;
    wide both[MOST][2 * MOST] = {{0}};
    for (size_t k = 0; k < M * M; k++)
        a[k] = q[k % M * M + k / M];
    dgeev_("N", "V", &n, a, &n, re, im, NULL, &n, t, &n, work, &work_size, &info, 1, 1);
    place_systems(basis, re, im, places);
    for (size_t m = 0; m < M; m++) {
        both[m][M + m] = 1;
        for (size_t k = 0; k < M; k++)
            both[m][k] = basis->to_nodes[places[k] * basis->stride + m] = t[k * M + m];
    }
    invert(both, M);
    for (size_t m = 0; m < M; m++)
        for (size_t k = 0; k < M; k++)
            basis->to_systems[m * basis->stride + places[k]] = (double)both[k][M + m];
}

void sdc_eigenbasis_init(sdc_eigenbasis *basis, sdc_node_family family, size_t M, const double *c,
                         const double *q, size_t stride, sdc_memory *memory) {
    double *rows = sdc_doubles(memory, (3 + 5 * stride) * stride), *matrices = rows + 3 * stride;
    if (!rows)
        return;
    size_t square = stride * stride;
    *basis = (sdc_eigenbasis){M,
                              stride,
                              .c = rows,
                              .ones = rows + stride,
                              .shifts = rows + 2 * stride,
                              .differences = matrices + 4 * square,
                              .q = matrices,
                              .q_inverse = matrices + square,
                              .to_systems = matrices + 2 * square,
                              .to_nodes = matrices + 3 * square};
    fill_q(basis, family, c, q);
    fill_differences(basis, c);
    fill_t(basis, q);
}
