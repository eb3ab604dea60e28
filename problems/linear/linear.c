/* y' = -2y + z, 0 = -2y - z, with y = exp(-4t) and z = -2y. */
#include "problems.h"

#include <math.h>

static int f(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = -2 * y[0] + z[0];
    return SDC_SUCCESS;
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    out[0] = -2 * y[0] - z[0];
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    set_jacobian(out, 2, (const double[]){-2, 1, -2, -1});
    return SDC_SUCCESS;
}

static int reduced(double t, const double *y, double *z, double *slope, void *user) {
    z[0] = -2 * y[0];
    slope[0] = -4 * y[0];
    return SDC_SUCCESS;
}

static int solve_node(sdc_node *node, void *user) {
    node->y[0] = node->r[0] / (1 + 4 * node->a);
    node->iterations = 1;
    return reduced(node->t, node->y, node->z, node->slope, user);
}

/* They solve directly too, but in NumPy. So does the program, and this serves where it has no
 * Python. */
static int solve_as_authors(sdc_node *node, const sdc_authors_rule *rule, void *user) {
    return solve_node(node, user);
}

static bool solution(double t, double *u, void *user) {
    u[0] = exp(-4 * t);
    u[1] = -2 * u[0];
    return true;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial[] = {1, -2};
    static const char *const names[] = {"y", "z", NULL};
    *model = (sdc_model){.problem = {.ny = 1,
                                     .nz = 1,
                                     .f = f,
                                     .g = g,
                                     .jacobian = jacobian,
                                     .solve_node = solve_node,
                                     .solve_batch = BEST_KERNEL(linear_batch),
                                     .nonstiff = true,
                                     .smooth_inputs = true},
                         .t_end = 1,
                         .y0 = initial,
                         .z0 = initial + 1,
                         .dt = 0.05,
                         .e_tol = 1e-12,
                         .k_max = 12,
                         .solution = solution,
                         .names = names,
                         .reduced = reduced,
                         .solve_as_authors = solve_as_authors};
    return NULL;
}

const sdc_model_type linear_model = {
    SDC_MODEL_VERSION, "linear", "the paper's linear test problem", create, {{0}}};
