/* Copies of the linear problem whose node solve is padded with useless arithmetic. It serves one
 * purpose: to find the cost of a node solve at which more ranks begin to pay. */
#include "problems.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    size_t work, size;
    volatile double sink;
    double initial[];
} synthetic;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    for (size_t i = 0; i < ((const synthetic *)user)->size; i++)
        out[i] = -2 * y[i] + z[i];
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    for (size_t i = 0; i < ((const synthetic *)user)->size; i++)
        out[i] = -2 * y[i] - z[i];
    return SDC_SUCCESS;
}

static int solve_node(sdc_node *node, void *user) {
    synthetic *p = user;
    /* One chain through all calls, so that the processor cannot overlap two nodes. */
    double x = p->sink;
    for (size_t i = 0; i < p->work; i++)
        x = 0.5 * x + node->a;
    p->sink = x;
    for (size_t i = 0; i < p->size; i++) {
        node->y[i] = node->r[i] / (1 + 4 * node->a);
        node->z[i] = -2 * node->y[i];
    }
    node->iterations = 1;
    return f(node->t, node->y, node->z, node->slope, user);
}

static bool solution(double t, double *u, void *user) {
    const synthetic *p = user;
    for (size_t i = 0; i < p->size; i++) {
        u[i] = exp(-4 * t);
        u[p->size + i] = -2 * u[i];
    }
    return true;
}

static const char *create(sdc_model *model, const char *const *values) {
    size_t work, size;
    if (!parse_count(values[0], 0, 1000000000, &work))
        return "work must be a whole number from 0 to 1e9";
    if (!parse_count(values[1], 1, 1000000, &size))
        return "size must be a whole number from 1 to 1000000";
    synthetic *p = calloc(1, sizeof *p + 2 * size * sizeof(double));
    if (!p)
        return "out of memory";
    p->work = work;
    p->size = size;
    solution(0, p->initial, p);
    *model = (sdc_model){.problem = {.ny = size,
                                     .nz = size,
                                     .f = f,
                                     .g = g,
                                     .user = p,
                                     .solve_node = solve_node,
                                     .nonstiff = true},
                         .t_end = 0.25,
                         .y0 = p->initial,
                         .z0 = p->initial + size,
                         .dt = 0.05,
                         .e_tol = 1e-12,
                         .k_max = 12,
                         .solution = solution,
                         .destroy = free};
    return NULL;
}

const sdc_model_type synthetic_model = {
    SDC_MODEL_VERSION,
    "synthetic",
    "the linear problem with a node solve of adjustable cost, to find the break-even",
    create,
    {{"work", "1000", "multiply-adds that pad each node solve"},
     {"size", "14", "differential unknowns, which sets the length of a message"}}};
