/* The Brusselator with diffusion, on the unit square or cube:
 *
 *     u' = 1 + u^2 v - 4.4 u + 0.02 Lu,    v' = 3.4 u - u^2 v + 0.02 Lv.
 *
 * The reaction is that of Hairer and Wanner, Solving Ordinary Differential Equations II, section
 * IV.10. It has no preconditioner. */
#include "grid.h"

#include <math.h>
#include <stdlib.h>

static const double DIFFUSION = 0.02;

/* The diffusion along one line in x. A missing neighbour is the cell itself, which gives no flux.
 */
static void diffuse_line(const grid *g, const double *field, size_t line, double *restrict out) {
    size_t side = g->side, plane = side * side, y = line % side, z = line / side;
    const double *here = field + line * side, rate = DIFFUSION * g->per_area;
    const double *south = y > 0 ? here - side : here, *north = y + 1 < side ? here + side : here;
    const double *below = z > 0 ? here - plane : here;
    const double *above = (z + 1) * plane < g->cells ? here + plane : here;
    for (size_t x = 0; x < side; x++)
        out[x] = rate * (south[x] + north[x] + below[x] + above[x] - 6 * here[x]);
    out[0] += rate * (here[0] + here[1]);
    for (size_t x = 1; x + 1 < side; x++)
        out[x] += rate * (here[x - 1] + here[x + 1]);
    out[side - 1] += rate * (here[side - 2] + here[side - 1]);
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    const grid *g = user;
    const double *u = y, *v = y + g->cells;
    double *restrict u_slope = out, *restrict v_slope = out + g->cells;
    for (size_t line = 0, first = 0; first < g->cells; line++, first += g->side) {
        diffuse_line(g, u, line, u_slope + first);
        diffuse_line(g, v, line, v_slope + first);
#pragma omp simd
        for (size_t i = first; i < first + g->side; i++) {
            u_slope[i] += 1 + u[i] * u[i] * v[i] - 4.4 * u[i];
            v_slope[i] += 3.4 * u[i] - u[i] * u[i] * v[i];
        }
    }
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    const grid *g = user;
    double rate = DIFFUSION * g->per_area;
    for (size_t i = 0, j = g->cells; i < g->cells; i++, j++) {
        size_t others[6], count = grid_neighbours(g, i, others);
        *sdc_entry(out, i, i) = 2 * y[i] * y[j] - 4.4 - (double)count * rate;
        *sdc_entry(out, i, j) = y[i] * y[i];
        *sdc_entry(out, j, i) = 3.4 - 2 * y[i] * y[j];
        *sdc_entry(out, j, j) = -y[i] * y[i] - (double)count * rate;
        for (size_t k = 0; k < count; k++)
            *sdc_entry(out, i, others[k]) = *sdc_entry(out, j, g->cells + others[k]) = rate;
    }
    return SDC_SUCCESS;
}

static void destroy(void *user) {
    if (user)
        grid_destroy(user);
    free(user);
}

static const char *create(sdc_model *model, const char *name, const char *side, size_t dimensions) {
    grid *g = malloc(sizeof *g);
    const char *refusal = g ? grid_create(g, name, side, dimensions, 2) : "out of memory";
    if (refusal) {
        destroy(g);
        return refusal;
    }
    for (size_t i = 0; i < g->cells; i++) {
        double height = dimensions == 3 ? grid_coordinate(g, i, 2) : 0;
        g->initial[i] = 1.5 + 0.5 * cos(2 * M_PI * grid_coordinate(g, i, 1));
        g->initial[g->cells + i] =
            3 + 2 * cos(M_PI * grid_coordinate(g, i, 0)) * cos(M_PI * height);
    }
    for (size_t field = 0; field < 2; field++) {
        grid_couple(g, field, field, true);
        grid_couple(g, field, 1 - field, false);
    }
    *model = (sdc_model){
        .t_end = 6, .destroy = destroy, .problem = {.ny = g->n, .f = f, .jacobian = jacobian}};
    grid_complete(g, model);
    return NULL;
}

static const char *create_square(sdc_model *model, const char *const *values) {
    return create(model, brusselator_square_model.name, values[0], 2);
}

static const char *create_cube(sdc_model *model, const char *const *values) {
    return create(model, brusselator_cube_model.name, values[0], 3);
}

const sdc_model_type brusselator_square_model = {
    SDC_MODEL_VERSION,
    "brusselator-square",
    "the Brusselator with diffusion in two dimensions, a sparse ODE",
    create_square,
    {{"side", "96", "cells along a side, with two unknowns in each"}}};

const sdc_model_type brusselator_cube_model = {
    SDC_MODEL_VERSION,
    "brusselator-cube",
    "the Brusselator with diffusion in three dimensions, a sparse ODE",
    create_cube,
    {{"side", "20", "cells along a side, with two unknowns in each"}}};
