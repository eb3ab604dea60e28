#include "grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CELLS = 4200000 };

/* The build makes these from reference-data/large.csv, whose unknowns count from 1. */
static const struct {
    const char *problem;
    size_t side, unknown;
    double value;
} end_values[] = {
#include "large.inc"
};

const char *grid_create(grid *g, const char *name, const char *side, size_t dimensions,
                        size_t fields) {
    *g = (grid){name, .dimensions = dimensions};
    if (!parse_count(side, 2, (size_t)pow(MOST_CELLS, 1.0 / (double)dimensions), &g->side))
        return dimensions == 2 ? "side must be a whole number from 2 to 2049"
                               : "side must be a whole number from 2 to 161";
    g->cells = g->side * g->side * (dimensions == 3 ? g->side : 1);
    g->n = fields * g->cells;
    g->per_area = (double)(g->side * g->side);
    size_t most_entries = fields * g->n * (2 * dimensions + 1);
    g->initial = calloc(g->n, sizeof *g->initial);
    g->rows = malloc(most_entries * sizeof *g->rows);
    g->columns = malloc(most_entries * sizeof *g->columns);
    return g->initial && g->rows && g->columns ? NULL : "out of memory";
}

void grid_destroy(grid *g) {
    free(g->initial);
    free(g->rows);
    free(g->columns);
}

double grid_coordinate(const grid *g, size_t cell, size_t axis) {
    while (axis-- > 0)
        cell /= g->side;
    return ((double)(cell % g->side) + 0.5) / (double)g->side;
}

size_t grid_neighbours(const grid *g, size_t cell, size_t *neighbours) {
    size_t count = 0;
    for (size_t stride = 1; stride < g->cells; stride *= g->side) {
        size_t place = cell / stride % g->side;
        if (place > 0)
            neighbours[count++] = cell - stride;
        if (place + 1 < g->side)
            neighbours[count++] = cell + stride;
    }
    return count;
}

/* The diagonal is always part of a pattern. */
void grid_couple(grid *g, size_t row_field, size_t column_field, bool across_faces) {
    for (size_t cell = 0; cell < g->cells; cell++) {
        size_t others[7], count = across_faces ? grid_neighbours(g, cell, others) : 0;
        if (row_field != column_field)
            others[count++] = cell;
        for (size_t k = 0; k < count; k++, g->entries++) {
            g->rows[g->entries] = row_field * g->cells + cell;
            g->columns[g->entries] = column_field * g->cells + others[k];
        }
    }
}

static bool solution(double t, double *u, void *user) {
    const grid *g = user;
    bool is_stored = false;
    for (size_t i = 0; t == g->t_end && i < g->n; i++)
        u[i] = NAN;
    for (size_t k = 0; t == g->t_end && k < sizeof end_values / sizeof *end_values; k++) {
        if (end_values[k].side == g->side && strcmp(end_values[k].problem, g->name) == 0) {
            u[end_values[k].unknown - 1] = end_values[k].value;
            is_stored = true;
        }
    }
    return is_stored;
}

static double error(const double *u, const double *known, void *user) {
    return largest_mixed_error(u, known, ((const grid *)user)->n);
}

void grid_complete(grid *g, sdc_model *model) {
    g->t_end = model->t_end;
    model->problem.user = g;
    model->problem.pattern_count = g->entries;
    model->problem.pattern_rows = g->rows;
    model->problem.pattern_columns = g->columns;
    model->y0 = g->initial;
    model->z0 = g->initial + model->problem.ny;
    model->rtol = model->atol = 1e-6;
    model->solution = solution;
    model->error = error;
    model->error_at_end = true;
}
