/* y' = -k (y - cos t) - sin t, whose solution is cos t at any stiffness k (Prothero and Robinson,
 * Math. Comp. 28, 1974). It shows how much order a method loses when k dt is large. */
#include "problems.h"

#include <math.h>
#include <stdlib.h>

static int f(double t, const double *y, const double *z, double *out, void *user) {
    *out = -*(const double *)user * (*y - cos(t)) - sin(t);
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    *sdc_entry(out, 0, 0) = -*(const double *)user;
    return SDC_SUCCESS;
}

static int solve_node(sdc_node *node, void *user) {
    f(node->t, node->r, NULL, node->slope, user);
    *node->slope /= 1 + node->a * *(const double *)user;
    *node->y = *node->r + node->a * *node->slope;
    node->iterations = 1;
    return SDC_SUCCESS;
}

static bool solution(double t, double *u, void *user) {
    *u = cos(t);
    return true;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const double initial = 1;
    char *end;
    double k = strtod(values[0], &end);
    if (end == values[0] || *end || !(k >= 0 && isfinite(k)))
        return "stiffness must be a finite number that is not negative";
    double *stiffness = malloc(sizeof k);
    if (!stiffness)
        return "out of memory";
    *stiffness = k;
    *model = (sdc_model){.problem = {.ny = 1,
                                     .f = f,
                                     .user = stiffness,
                                     .jacobian = jacobian,
                                     .solve_node = solve_node},
                         .t_end = 2 * M_PI,
                         .y0 = &initial,
                         .dt = M_PI / 10,
                         .e_tol = 1e-12,
                         .k_max = 25,
                         .solution = solution,
                         .destroy = free};
    return NULL;
}

const sdc_model_type prothero_robinson_model = {
    SDC_MODEL_VERSION,
    "prothero-robinson",
    "y' = -k (y - cos t) - sin t, to study order reduction",
    create,
    {{"stiffness", "1000", "k"}}};
