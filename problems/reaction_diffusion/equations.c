/* The equations and their structured solver, for either way of storing the state. */
#include "fixed_point.h"
#include "reaction_diffusion.h"

#include <string.h>

const double *c_spectrum(const reaction_diffusion *p, const double *stored, double *room) {
    if (!p->on_grid)
        return stored;
    c_from_grid(&p->space, stored, room);
    return room;
}

const double *w_spectrum(const reaction_diffusion *p, const double *stored, double *room) {
    if (!p->on_grid)
        return stored;
    w_from_grid(&p->space, stored, room);
    return room;
}

void store_c(const reaction_diffusion *p, const double *c, double *stored) {
    if (p->on_grid)
        c_to_grid(&p->space, c, stored);
    else if (c != stored)
        memcpy(stored, c, 2 * p->space.nx * sizeof *c);
}

void store_w(const reaction_diffusion *p, const double *w, double *stored) {
    if (p->on_grid)
        w_to_grid(&p->space, w, stored);
    else if (w != stored)
        memcpy(stored, w, p->space.nx * sizeof *w);
}

static void store_slope(const reaction_diffusion *p, double t, const double *c, const double *w,
                        double *stored) {
    const double *forcing = reaction(&p->space, t, c, w), *decay = p->space.decay;
    double *slope = p->on_grid ? p->slope : stored;
    for (size_t i = 0; i < 2 * p->space.nx; i++)
        slope[i] = forcing[i] - decay[i] * c[i];
    store_c(p, slope, stored);
}

int rd_f(double t, const double *y, const double *z, double *out, void *user) {
    const reaction_diffusion *p = user;
    const double *c = c_spectrum(p, y, p->c);
    store_slope(p, t, c, w_spectrum(p, z, p->w), out);
    return SDC_SUCCESS;
}

int rd_g(double t, const double *y, const double *z, double *out, void *user) {
    const reaction_diffusion *p = user;
    const double *w = w_spectrum(p, z, p->w);
    double *residual = p->on_grid ? p->r : out;
    constraint(&p->space, c_spectrum(p, y, p->c), w, residual);
    store_w(p, residual, out);
    return SDC_SUCCESS;
}

int rd_reduced(double t, const double *y, double *z, double *slope, void *user) {
    const reaction_diffusion *p = user;
    const double *c = c_spectrum(p, y, p->c);
    double *w = p->on_grid ? p->w : z;
    solve_for_w(&p->space, c, w);
    store_slope(p, t, c, w, slope);
    store_w(p, w, z);
    return SDC_SUCCESS;
}

/* f and g are quadratic, so a central difference over any distance is their exact derivative. */
int rd_jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    const reaction_diffusion *p = user;
    size_t ny = 2 * p->space.nx, n = 3 * p->space.nx;
    double *u = p->probe, *side[2] = {u + n, u + 2 * n};
    memcpy(u, y, ny * sizeof *u);
    memcpy(u + ny, z, (n - ny) * sizeof *u);
    for (size_t j = 0; j < n; j++) {
        double centre = u[j];
        for (int k = 0; k < 2; k++) {
            u[j] = centre + (k - 0.5);
            rd_f(t, u, u + ny, side[k], user);
            rd_g(t, u, u + ny, side[k] + ny, user);
        }
        u[j] = centre;
        for (size_t i = 0; i < n; i++)
            *sdc_entry(out, i, j) = side[1][i] - side[0][i];
    }
    return SDC_SUCCESS;
}

/* Solves for diffusion mode by mode, with the products at the last iterate. The slope comes from
 * the modes, where the round-off of y on the grid cannot reach it. */
static iteration_verdict iterate(const reaction_diffusion *p, sdc_node *node, const double *r,
                                 const double *guess, double *slope, double *previous) {
    const spectral *space = &p->space;
    const double *w = node->z; /* the last iterate's will do, if it is at hand as a spectrum */
    if (p->on_grid || !node->inexact || node->a == 0) {
        solve_for_w(space, guess, p->w);
        w = p->w;
    }
    const double *forcing = reaction(space, node->t, guess, w), *decay = space->decay;
    double a = node->a, update = 0, size = 0, *c = p->c;
#pragma omp simd reduction(+ : update, size)
    for (size_t i = 0; i < 2 * space->nx; i++) {
        double next = (r[i] + a * forcing[i]) / (1 + a * decay[i]);
        update += fabs(next - guess[i]);
        size += fabs(next);
        slope[i] = forcing[i] - decay[i] * next;
        c[i] = next;
    }
    iteration_verdict verdict = judge_iteration(update, size, ++node->iterations, previous);
    return verdict == ITERATE_AGAIN && node->inexact ? ITERATION_DONE : verdict;
}

int rd_solve_node(sdc_node *node, void *user) {
    const reaction_diffusion *p = user;
    const double *r = c_spectrum(p, node->r, p->r);
    const double *guess = node->a == 0 ? r : c_spectrum(p, node->y, p->c);
    double *slope = p->on_grid ? p->slope : node->slope, *w = p->on_grid ? p->w : node->z;
    double previous = 0;
    iteration_verdict verdict;
    while ((verdict = iterate(p, node, r, guess, slope, &previous)) == ITERATE_AGAIN)
        guess = p->c;
    if (verdict == ITERATION_FAILED)
        return SDC_RECOVERABLE;
    solve_for_w(&p->space, p->c, w);
    store_c(p, p->c, node->y);
    store_w(p, w, node->z);
    store_c(p, slope, node->slope);
    return SDC_SUCCESS;
}

/* Exact but for the products. */
void rd_precondition(double shift, const double *b, double *x, void *user) {
    const reaction_diffusion *p = user;
    const spectral *space = &p->space;
    size_t nx = space->nx;
    const double *b_c = c_spectrum(p, b, p->r), *b_w = w_spectrum(p, b + 2 * nx, p->slope);
    double *c = p->on_grid ? p->c : x, *w = p->on_grid ? p->w : x + 2 * nx;
    for (size_t i = 0; i < 2 * nx; i++)
        c[i] = b_c[i] / (shift + space->decay[i]);
    sum_of_species(space, c, w);
    for (size_t i = 0; i < nx; i++)
        w[i] = (w[i] + b_w[i]) * space->inverse[i];
    w[0] = b_w[0];
    store_c(p, c, x);
    store_w(p, w, x + 2 * nx);
}
