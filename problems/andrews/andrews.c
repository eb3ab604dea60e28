#include "fixed_point.h"
#include "scalar.h"

#include <string.h>
#include <strings.h>

static const double initial[NY + NZ] = {
    -0.0617138900142764496358948458001, 0,
    0.455279819163070380255912382449,   0.222668390165885884674473185609,
    0.487364979543842550225598953530,   -0.222668390165885884674473185609,
    1.23054744454982119249735015568,    [NY] = 14222.4439199541138705911625887,
    -10666.8329399655854029433719415,   [NY + ANGLES] = 98.5668703962410896057654982170,
    -6.12268834425566265503114393122};

/* q(0.03) from the Test Set for IVP Solvers. It is 1.43e-9 away from the refined reference. */
static const double published[ANGLES] = {
    15.81077119629904,  -15.75637105984298, 0.04082224013073101, -0.5347301163226948,
    0.5244099658805304, 0.5347301163226948, 1.048080741042263};

/* Rows of t and all unknowns, which the build makes from reference-data/andrews-refined.csv. */
static const double refined[][1 + NY + NZ] = {
#include "andrews_refined.inc"
};

int andrews_f(double t, const double *y, const double *z, double *out, void *user) {
    memcpy(out, y + ANGLES, ANGLES * sizeof *out);
    memcpy(out + ANGLES, z, ANGLES * sizeof *out);
    return SDC_SUCCESS;
}

int andrews_g(double t, const double *y, const double *z, double *out, void *user) {
    mechanism m;
    evaluate_mechanism(&m, y, y + ANGLES);
    apply_mass(&m, z, out);
    point motion[ANGLES];
    for (int i = 0; i < ANGLES; i++) {
        out[i] += dot(m.column[i], multiplier_on(i, z + ANGLES)) - m.F[i];
        motion[i] = times(z[i], m.column[i]);
    }
    point own[3] = {motion[2], plus(motion[3], motion[4]), plus(motion[5], motion[6])};
    for (int loop = 0; loop < 3; loop++) {
        point gap = minus(plus(plus(motion[0], motion[1]), own[loop]), m.centripetal[loop]);
        out[ANGLES + 2 * loop] = gap.x;
        out[ANGLES + 2 * loop + 1] = gap.y;
    }
    return SDC_SUCCESS;
}

static iteration_verdict judge_w(const double *w, const double *before, long iterations,
                                 double *previous) {
    double update = 0, size = 0;
    for (int i = 0; i < ANGLES; i++) {
        update += fabs(w[i] - before[i]);
        size += fabs(w[i]);
    }
    return judge_iteration(update, size, iterations, previous);
}

/* A fixed-point iteration on w, which contracts at the step sizes that resolve the motion. */
static int solve_node(sdc_node *node, void *user) {
    double y[NY], z[NZ], w[ANGLES], previous = 0;
    iteration_verdict verdict = ITERATE_AGAIN;
    memcpy(z, node->z, sizeof z);
    while (verdict == ITERATE_AGAIN) {
        memcpy(w, z, sizeof w);
        integrate_twice(node->r, node->a, w, y);
        accelerations(y, y + ANGLES, z);
        verdict = judge_w(z, w, ++node->iterations, &previous);
        if (verdict == ITERATE_AGAIN && (node->inexact || node->a == 0))
            verdict = ITERATION_DONE;
    }
    if (verdict == ITERATION_FAILED)
        return SDC_RECOVERABLE;
    memcpy(node->z, z, sizeof z);
    integrate_twice(node->r, node->a, z, node->y);
    return andrews_f(node->t, node->y, z, node->slope, user);
}

static bool published_solution(double t, double *u, void *user) {
    for (int i = ANGLES; i < NY + NZ; i++)
        u[i] = NAN;
    return solution_at(0.03, published, ANGLES, t, u);
}

static bool refined_solution(double t, double *u, void *user) {
    for (size_t row = 0; row < sizeof refined / sizeof *refined; row++)
        if (solution_at(refined[row][0], refined[row] + 1, NY + NZ, t, u))
            return true;
    return false;
}

static double error_in_angles(const double *u, const double *solution, void *user) {
    double error = 0;
    for (int i = 0; i < ANGLES; i++)
        error = fmax(error, fabs(u[i] - solution[i]));
    return error;
}

static const char *create(sdc_model *model, const char *const *values) {
    static const char *const names[] = {"β", "Θ", "γ", "Φ", "δ", "Ω", "ε", NULL};
    bool is_refined = strcasecmp(values[0], "refined") == 0;
    if (!is_refined && strcasecmp(values[0], "published") != 0)
        return "reference must be published or refined";
    *model = (sdc_model){.problem = {.ny = NY,
                                     .nz = NZ,
                                     .f = andrews_f,
                                     .g = andrews_g,
                                     .jacobian = andrews_jacobian,
                                     .solve_node = solve_node,
                                     .solve_batch = BEST_KERNEL(andrews_batch),
                                     .nonstiff = true,
                                     .smooth_inputs = true},
                         .t_end = 0.03,
                         .y0 = initial,
                         .z0 = initial + NY,
                         .dt = 0.001,
                         .e_tol = 1e-9,
                         .k_max = 20,
                         .solution = is_refined ? refined_solution : published_solution,
                         .error = error_in_angles,
                         .error_at_end = true,
                         .names = names,
                         .drawn = ANGLES,
                         .reduced = BEST_KERNEL(andrews_reduced),
                         .solve_as_authors = andrews_solve_as_authors,
                         .authors_tolerance = andrews_authors_tolerance};
    return NULL;
}

const sdc_model_type andrews_model = {
    SDC_MODEL_VERSION,
    "andrews",
    "Andrews' squeezing mechanism in index-1 form",
    create,
    {{"reference", "published", "what the error is measured against: published or refined"}}};
