/* Sets the reaction-diffusion problem up, and turns its states into grid values. */
#include "reaction_diffusion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_NX = 1 << 22 };
enum { MAX_DENSE_NX = 2048 }; /* where the authors' matrix has 150 MB */

static bool solution(double t, double *u, void *user) {
    const reaction_diffusion *p = user;
    size_t nx = p->space.nx;
    double growth = exp(t);
    for (size_t i = 0; i < nx; i++) {
        double shape = sin(2 * M_PI * (double)i / (double)nx) * growth;
        u[i] = AMPLITUDE_A * shape;
        u[nx + i] = AMPLITUDE_B * shape;
        u[2 * nx + i] = AMPLITUDE_W * shape;
    }
    return true;
}

static void to_grid(const double *y, const double *z, double *u, void *user) {
    const reaction_diffusion *p = user;
    c_to_grid(&p->space, y, u);
    w_to_grid(&p->space, z, u + 2 * p->space.nx);
}

static double norm_on_grid(const double *dy, const double *dz, void *user) {
    const reaction_diffusion *p = user;
    double norm = 0;
    to_grid(dy, dz, p->probe, user);
#pragma omp simd reduction(max : norm)
    for (size_t i = 0; i < 3 * p->space.nx; i++)
        norm = fabs(p->probe[i]) > norm ? fabs(p->probe[i]) : norm;
    return norm;
}

static void diffusion(double *diagonal, void *user) {
    const spectral *space = &((const reaction_diffusion *)user)->space;
    for (size_t i = 0; i < 2 * space->nx; i++)
        diagonal[i] = -space->decay[i];
}

static void destroy(void *user) {
    reaction_diffusion *p = user;
    if (p->lanes.to_values)
        fftw_destroy_plan(p->lanes.to_values);
    if (p->lanes.to_modes)
        fftw_destroy_plan(p->lanes.to_modes);
    fftw_free(p->lanes.c);
    fftw_free(p->initial);
    mode_jacobian_destroy(&p->dense);
    spectral_destroy(&p->space);
    free(p);
}

static fftw_plan plan_lanes(size_t nx, double *in, double *out, int sign) {
    int n = (int)nx;
    return fftw_plan_many_dft(1, &n, SDC_LANES, (fftw_complex *)in, NULL, SDC_LANES, 1,
                              (fftw_complex *)out, NULL, SDC_LANES, 1, sign, FFTW_ESTIMATE);
}

static bool create_lanes(lane_transforms *lanes, size_t nx) {
    size_t field = 2 * nx * SDC_LANES;
    if (!(lanes->c = fftw_alloc_real(3 * field)))
        return false;
    lanes->w_x = lanes->c + field;
    lanes->spare = lanes->w_x + field;
    lanes->to_values = plan_lanes(nx, lanes->c, lanes->spare, FFTW_BACKWARD);
    lanes->to_modes = plan_lanes(nx, lanes->spare, lanes->c, FFTW_FORWARD);
    return lanes->to_values && lanes->to_modes;
}

static bool set_up(reaction_diffusion *p, size_t nx) {
    if (!spectral_create(&p->space, nx) || !(p->initial = fftw_alloc_real(19 * nx)))
        return false;
    p->c = p->initial + 3 * nx;
    p->r = p->c + 2 * nx;
    p->slope = p->r + 2 * nx;
    p->w = p->slope + 2 * nx;
    p->probe = p->w + nx;
    solution(0, p->initial, p);
    if (nx <= MAX_DENSE_NX && !mode_jacobian_create(&p->dense, &p->space))
        return false;
    if (p->on_grid)
        return true;
    c_from_grid(&p->space, p->initial, p->initial);
    w_from_grid(&p->space, p->initial + 2 * nx, p->initial + 2 * nx);
    return create_lanes(&p->lanes, nx);
}

static const char *create(sdc_model *model, const char *const *values) {
    size_t nx;
    if (!parse_count(values[0], 8, MAX_NX, &nx) || nx % 2 != 0)
        return "nx must be an even number from 8 to 4194304";
    bool on_grid = strcasecmp(values[1], "grid") == 0;
    if (!on_grid && strcasecmp(values[1], "fourier") != 0)
        return "state must be grid or fourier";
    reaction_diffusion *p = calloc(1, sizeof *p);
    if (!p)
        return "out of memory";
    p->on_grid = on_grid;
    if (!set_up(p, nx)) {
        destroy(p);
        return "out of memory";
    }
    *model = (sdc_model){.problem = {.ny = 2 * nx,
                                     .nz = nx,
                                     .f = rd_f,
                                     .g = rd_g,
                                     .user = p,
                                     .jacobian = rd_jacobian,
                                     .solve_node = rd_solve_node,
                                     .solve_batch = on_grid ? NULL : BEST_KERNEL(rd_batch),
                                     .norm = on_grid ? NULL : norm_on_grid,
                                     .smooth_inputs = true},
                         .t_end = 0.25,
                         .y0 = p->initial,
                         .z0 = p->initial + 2 * nx,
                         .dt = 0.05,
                         .e_tol = 1e-12,
                         .k_max = 25,
                         .solution = solution,
                         .present = on_grid ? NULL : to_grid,
                         .destroy = destroy,
                         .reduced = rd_reduced,
                         .precondition = rd_precondition,
                         .stiff_diagonal = on_grid ? NULL : diffusion,
                         .solve_as_authors = nx <= MAX_DENSE_NX ? rd_solve_as_authors : NULL,
                         .authors_tolerance = rd_authors_tolerance};
    return NULL;
}

const sdc_model_type reaction_diffusion_model = {
    SDC_MODEL_VERSION,
    "reaction-diffusion",
    "the paper's stiff reaction-diffusion PDAE, by Fourier collocation",
    create,
    {{"nx", "256", "grid points: even, from 8"},
     {"state", "grid", "how iterates are stored: grid, as in the paper, or fourier"}}};
