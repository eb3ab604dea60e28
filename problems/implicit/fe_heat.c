/* The heat equation on the unit square in bilinear finite elements, M u' = -K u, with u = 0 on the
 * boundary. It starts from a hot square in the middle.
 *
 * M and K are built from tensor products of the matrices of linear elements on a line, whose common
 * eigenvectors are sines. So the discrete solution is known: it is the product of two on a line. */
#include "problems.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STENCIL = 9 };

typedef struct {
    size_t nx, count;
    double spacing;
    size_t *rows, *columns;
    double *mass, *stiffness, *initial, *line;
} mesh;

static int f(double t, const double *y, const double *z, double *out, void *user) {
    const mesh *m = user;
    for (size_t i = 0, k = 0; i < m->nx * m->nx; i++) {
        double sum = 0;
        for (; k < m->count && m->rows[k] == i; k++)
            sum -= m->stiffness[k] * y[m->columns[k]];
        out[i] = sum;
    }
    return SDC_SUCCESS;
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    const mesh *m = user;
    for (size_t k = 0; k < m->count; k++)
        *sdc_entry(out, m->rows[k], m->columns[k]) = -m->stiffness[k];
    return SDC_SUCCESS;
}

static double hot_on_line(const mesh *m, size_t i) {
    return 4 * (i + 1) > m->nx + 1 && 4 * (i + 1) < 3 * (m->nx + 1);
}

static bool solution(double t, double *u, void *user) {
    const mesh *m = user;
    memset(m->line, 0, m->nx * sizeof *m->line);
    for (size_t mode = 1; mode <= m->nx; mode++) {
        double angle = M_PI * (double)mode * m->spacing, half = sin(angle / 2), amplitude = 0;
        for (size_t i = 0; i < m->nx; i++)
            amplitude += 2 * m->spacing * hot_on_line(m, i) * sin(angle * (double)(i + 1));
        amplitude *= exp(-t * 12 * half * half / (2 + cos(angle)) / (m->spacing * m->spacing));
        for (size_t i = 0; i < m->nx; i++)
            m->line[i] += amplitude * sin(angle * (double)(i + 1));
    }
    for (size_t i = 0; i < m->nx; i++)
        for (size_t j = 0; j < m->nx; j++)
            u[i * m->nx + j] = m->line[i] * m->line[j];
    return true;
}

static void assemble(mesh *m) {
    const double mass[] = {1.0 / 6, 4.0 / 6, 1.0 / 6}, stiffness[] = {-1, 2, -1};
    for (size_t i = 0; i < m->nx * m->nx; i++) {
        m->initial[i] = hot_on_line(m, i / m->nx) * hot_on_line(m, i % m->nx);
        for (size_t k = 0; k < STENCIL; k++) {
            size_t a = k / 3, b = k % 3, row = i / m->nx + a, column = i % m->nx + b;
            if (row == 0 || row > m->nx || column == 0 || column > m->nx)
                continue;
            m->rows[m->count] = i;
            m->columns[m->count] = (row - 1) * m->nx + column - 1;
            m->mass[m->count] = m->spacing * m->spacing * mass[a] * mass[b];
            m->stiffness[m->count++] = stiffness[a] * mass[b] + mass[a] * stiffness[b];
        }
    }
}

static mesh *new_mesh(size_t nx) {
    size_t most = STENCIL * nx * nx;
    mesh *m =
        malloc(sizeof *m + 2 * most * sizeof(size_t) + (2 * most + nx * nx + nx) * sizeof(double));
    if (!m)
        return NULL;
    double *values = (double *)(m + 1);
    size_t *indices = (size_t *)(values + 2 * most + nx * nx + nx);
    *m = (mesh){nx,
                0,
                1 / (double)(nx + 1),
                indices,
                indices + most,
                values,
                values + most,
                values + 2 * most,
                values + 2 * most + nx * nx};
    assemble(m);
    return m;
}

static const char *create(sdc_model *model, const char *const *values) {
    size_t nx;
    bool is_banded = strcmp(values[1], "band") == 0;
    if (!parse_count(values[0], 3, 1024, &nx))
        return "nx must be a whole number from 3 to 1024";
    if (!is_banded && strcmp(values[1], "pattern") != 0)
        return "structure must be band or pattern";
    mesh *m = new_mesh(nx);
    if (!m)
        return "out of memory";
    *model = (sdc_model){.problem = {.ny = nx * nx,
                                     .f = f,
                                     .user = m,
                                     .jacobian = jacobian,
                                     .banded = is_banded,
                                     .lower_bandwidth = nx + 1,
                                     .upper_bandwidth = nx + 1,
                                     .pattern_count = is_banded ? 0 : m->count,
                                     .pattern_rows = m->rows,
                                     .pattern_columns = m->columns,
                                     .smooth_inputs = true,
                                     .mass = m->mass,
                                     .mass_count = m->count,
                                     .mass_rows = m->rows,
                                     .mass_columns = m->columns},
                         .t_end = 0.05,
                         .y0 = m->initial,
                         .rtol = 1e-8,
                         .atol = 1e-8,
                         .solution = solution,
                         .error_at_end = true,
                         .destroy = free};
    return NULL;
}

const sdc_model_type fe_heat_model = {
    SDC_MODEL_VERSION,
    "fe-heat",
    "the heat equation on a square in finite elements, with a sparse mass matrix",
    create,
    {{"nx", "16", "inner nodes along a side"},
     {"structure", "band", "of the Jacobian: band or pattern"}}};
