/* Reaction and diffusion on a square grid, with sources that make the solution known:
 *
 *     y' = D L y - y^3 - z + s,    0 = L z - z - z^3 + y + r.
 *
 * The field z may be left out, or be a single unknown, the mean of y. */
#ifndef GRID_PROBLEM_H
#define GRID_PROBLEM_H

#include <math.h>
#include <sdcdae/sdcdae.h>
#include <stdlib.h>

typedef enum { NO_Z, ELLIPTIC_Z, MEAN_Z } constraint;

typedef struct {
    size_t side;
    constraint kind;
    double diffusion;
    size_t cells, n;
    double *exact, *values; /* scratch */
    size_t *rows, *columns;
    sdc_problem problem; /* with a pattern, and nothing else of the Jacobian */
} grid;

static inline size_t neighbours_of(const grid *g, size_t i, size_t *others) {
    size_t count = 0;
    for (size_t stride = 1; stride < g->cells; stride *= g->side) {
        if (i / stride % g->side > 0)
            others[count++] = i - stride;
        if (i / stride % g->side + 1 < g->side)
            others[count++] = i + stride;
    }
    return count;
}

static inline double laplacian(const grid *g, const double *field, size_t i) {
    size_t others[4];
    double sum = 0;
    for (size_t k = neighbours_of(g, i, others); k-- > 0;)
        sum += field[others[k]] - field[i];
    return sum * (double)g->cells;
}

/* Each unknown is a wave whose phase depends on its place. */
static inline double phase_of(const grid *g, size_t i) {
    size_t line = i / g->side;
    return 2 * cos(3 * (double)(i % g->side) / (double)g->side) + (double)line / (double)g->side;
}

static inline void grid_solution(const grid *g, double t, double *u) {
    for (size_t i = 0; i < g->n; i++)
        u[i] = sin(3 * t + phase_of(g, i));
}

/* Without the sources. */
static inline double bare_row(const grid *g, const double *y, const double *z, size_t row) {
    size_t i = row % g->cells;
    if (row < g->cells)
        return g->diffusion * laplacian(g, y, i) - y[i] * y[i] * y[i] -
               (g->kind == NO_Z ? 0 : z[g->kind == MEAN_Z ? 0 : i]);
    if (g->kind == ELLIPTIC_Z)
        return laplacian(g, z, i) - z[i] - z[i] * z[i] * z[i] + y[i];
    double sum = 0;
    for (size_t k = 0; k < g->cells; k++)
        sum += y[k];
    return sum / (double)g->cells - z[0];
}

static inline int grid_f(double t, const double *y, const double *z, double *out, void *user) {
    const grid *g = user;
    grid_solution(g, t, g->exact);
    for (size_t i = 0; i < g->cells; i++)
        out[i] = bare_row(g, y, z, i) - bare_row(g, g->exact, g->exact + g->cells, i) +
                 3 * cos(3 * t + phase_of(g, i));
    return SDC_SUCCESS;
}

static inline int grid_g(double t, const double *y, const double *z, double *out, void *user) {
    const grid *g = user;
    grid_solution(g, t, g->exact);
    for (size_t i = g->cells; i < g->n; i++)
        out[i - g->cells] = bare_row(g, y, z, i) - bare_row(g, g->exact, g->exact + g->cells, i);
    return SDC_SUCCESS;
}

/* For an ELLIPTIC_Z. */
static inline int grid_product(double t, const double *y, const double *z, const double *v,
                               double *out, void *user) {
    const grid *g = user;
    const double *w = v + g->cells;
    for (size_t i = 0; i < g->cells; i++) {
        out[i] = g->diffusion * laplacian(g, v, i) - 3 * y[i] * y[i] * v[i] - w[i];
        out[g->cells + i] = laplacian(g, w, i) - (1 + 3 * z[i] * z[i]) * w[i] + v[i];
    }
    return SDC_SUCCESS;
}

static inline void add_to_pattern(grid *g, size_t row, size_t column) {
    g->rows[g->problem.pattern_count] = row;
    g->columns[g->problem.pattern_count++] = column;
}

static inline void complete_grid(grid *g) {
    size_t cells = g->cells = g->side * g->side, others[4];
    g->n = cells + (g->kind == ELLIPTIC_Z ? cells : g->kind == MEAN_Z);
    g->exact = calloc(2 * g->n, sizeof(double));
    g->values = g->exact + g->n;
    g->rows = calloc(20 * cells, sizeof(size_t));
    g->columns = g->rows + 10 * cells;
    g->problem = (sdc_problem){cells,
                               g->n - cells,
                               grid_f,
                               g->kind == NO_Z ? NULL : grid_g,
                               .user = g,
                               .pattern_rows = g->rows,
                               .pattern_columns = g->columns};
    for (size_t i = 0; i < cells; i++) {
        for (size_t k = neighbours_of(g, i, others); k-- > 0;) {
            add_to_pattern(g, i, others[k]);
            if (g->kind == ELLIPTIC_Z)
                add_to_pattern(g, cells + i, cells + others[k]);
        }
        if (g->kind != NO_Z) {
            add_to_pattern(g, i, cells + (g->kind == MEAN_Z ? 0 : i));
            add_to_pattern(g, cells + (g->kind == MEAN_Z ? 0 : i), i);
        }
    }
}

static inline void free_grid(grid *g) {
    free(g->exact);
    free(g->rows);
}

#endif
