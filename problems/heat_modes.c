/* y_k' = -(2 pi k)^2 y_k for k = 1 .. modes: the diffusion of the reaction-diffusion problem, as
 * Dahlquist's test equation. */
#include "problems.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    size_t modes;
    double initial[];
} heat;

static double lambda(size_t i) {
    double wavenumber = 2 * M_PI * (double)(i + 1);
    return -wavenumber * wavenumber;
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    for (size_t i = 0; i < ((const heat *)user)->modes; i++)
        out[i] = lambda(i) * y[i];
    return SDC_SUCCESS;
}

static int solve_node(sdc_node *node, void *user) {
    for (size_t i = 0; i < ((const heat *)user)->modes; i++)
        node->y[i] = node->r[i] / (1 - node->a * lambda(i));
    node->iterations = 1;
    return f(node->t, node->y, node->z, node->slope, user);
}

static bool solution(double t, double *u, void *user) {
    for (size_t i = 0; i < ((const heat *)user)->modes; i++)
        u[i] = exp(lambda(i) * t);
    return true;
}

static const char *create(sdc_model *model, const char *const *values) {
    size_t modes;
    if (!parse_count(values[0], 1, 1000000, &modes))
        return "modes must be a whole number from 1 to 1000000";
    heat *p = malloc(sizeof *p + modes * sizeof(double));
    if (!p)
        return "out of memory";
    p->modes = modes;
    solution(0, p->initial, p);
    *model = (sdc_model){
        .problem = {.ny = modes, .f = f, .user = p, .banded = true, .solve_node = solve_node},
        .t_end = 0.05,
        .y0 = p->initial,
        .dt = 0.05,
        .e_tol = 1e-12,
        .k_max = 25,
        .solution = solution,
        .destroy = free};
    return NULL;
}

const sdc_model_type heat_modes_model = {
    SDC_MODEL_VERSION,
    "heat-modes",
    "y' = lambda y for the diffusion modes, to study stability",
    create,
    {{"modes", "128", "lambda = -(2 pi k)^2 for k = 1 up to this"}}};
