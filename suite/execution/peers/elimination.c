#include "execution/peers/peers.h"

#include <float.h>
#include <math.h>
#include <string.h>

void dgesv_(const int *n, const int *nrhs, double *a, const int *lda, int *pivots, double *b,
            const int *ldb, int *info);
void dgemm_(const char *trans_a, const char *trans_b, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc, size_t length_a, size_t length_b);

void init_elimination(elimination *e, const instance *inst, bool with_jacobian) {
    size_t ny = inst->ny, n = inst->n;
    *e = (elimination){.model = &inst->model,
                       .ny = ny,
                       .n = n,
                       .z = NEW(double, n - ny),
                       .scratch = NEW(double, 3 * n),
                       .pivots = NEW(int, n)};
    memcpy(e->z, inst->initial + ny, (n - ny) * sizeof(double));
    if (sdc_is_implicit(&inst->model.problem) || (!inst->model.reduced && n > ny))
        e->constraint = new_solver(&inst->model.problem, NULL);
    size_t *position = NEW(size_t, n);
    for (size_t i = 0; i < n; i++)
        position[i] = i;
    e->jacobian = (sdc_matrix){NEW(double, with_jacobian ? n *n : 0), n, .position = position};
}

int reduced_slope(elimination *e, double t, const double *y, double *slope) {
    const sdc_problem *problem = &e->model->problem;
    if (e->model->reduced)
        return e->model->reduced(t, y, e->z, slope, problem->user);
    if (e->n > e->ny && sdc_solver_make_consistent(e->constraint, t, y, e->z, NULL) != SDC_OK)
        return SDC_RECOVERABLE;
    return problem->f(t, y, e->z, slope, problem->user);
}

bool make_start_consistent(const elimination *e, double t, double *u, double *slope) {
    const sdc_problem *problem = &e->model->problem;
    if (e->model->reduced)
        return e->model->reduced(t, u, u + e->ny, slope, problem->user) == 0;
    if (!sdc_is_implicit(problem))
        return e->n == e->ny ||
               sdc_solver_make_consistent(e->constraint, t, u, u + e->ny, NULL) == SDC_OK;
    for (size_t i = 0; i < e->n; i++)
        slope[i] = problem->initial_slope ? problem->initial_slope[i] : 0;
    return sdc_solver_find_consistent(e->constraint, t, u, slope, NULL) == SDC_OK;
}

void add_mass_matrix(const sdc_problem *problem, double factor, const sdc_matrix *to) {
    for (size_t i = 0; !problem->mass && i < problem->ny; i++)
        *sdc_entry(to, i, i) += factor;
    for (size_t k = 0; k < sdc_mass_entries(problem); k++)
        if (problem->mass[k] != 0)
            *sdc_entry(to, sdc_mass_row(problem, k), sdc_mass_column(problem, k)) +=
                factor * problem->mass[k];
}

bool dense_jacobian(elimination *e, double t, const double *y, const double *z) {
    const sdc_problem *problem = &e->model->problem;
    memset(e->jacobian.values, 0, e->n * e->n * sizeof(double));
    return problem->jacobian(t, y, z, &e->jacobian, problem->user) == 0;
}

static bool by_differences(elimination *e, double t, const double *y, double *rows) {
    size_t ny = e->ny;
    double *base = e->scratch, *moved = base + ny, *slope = moved + ny;
    memcpy(moved, y, ny * sizeof *y);
    for (size_t j = 0; j < ny; j++) {
        moved[j] += sqrt(DBL_EPSILON) * fmax(fabs(y[j]), 1e-5);
        if (reduced_slope(e, t, moved, slope) != 0)
            return false;
        for (size_t i = 0; i < ny; i++)
            rows[i * ny + j] = (slope[i] - base[i]) / (moved[j] - y[j]);
        moved[j] = y[j];
    }
    return true;
}

bool reduced_jacobian(elimination *e, double t, const double *y, double *rows) {
    if (reduced_slope(e, t, y, e->scratch) != 0)
        return false;
    if (!e->model->problem.jacobian)
        return by_differences(e, t, y, rows);
    if (!dense_jacobian(e, t, y, e->z))
        return false;
    int n = (int)e->n, ny = (int)e->ny, nz = n - ny, info = 0;
    double *f_y = e->jacobian.values, *g_y = f_y + ny, *f_z = f_y + e->ny * e->n, *g_z = f_z + ny;
    const double one = 1, minus_one = -1;
    if (nz > 0) {
        dgesv_(&nz, &ny, g_z, &n, e->pivots, g_y, &n, &info);
        dgemm_("N", "N", &ny, &ny, &nz, &minus_one, f_z, &n, g_y, &n, &one, f_y, &n, 1, 1);
    }
    for (size_t i = 0; i < e->ny; i++)
        for (size_t j = 0; j < e->ny; j++)
            rows[i * e->ny + j] = *sdc_entry(&e->jacobian, i, j);
    return info == 0;
}
