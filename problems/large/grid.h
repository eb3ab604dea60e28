/* What the large problems share: square or cubic cells on the unit square or cube, with no flux
 * through its boundary. The unknowns are one field after another, each with x running fastest. */
#ifndef GRID_H
#define GRID_H

#include "problems.h"

typedef struct {
    const char *name;
    size_t side, dimensions, cells, n;
    double per_area; /* 1 / dx^2 */
    double t_end;
    double *initial;
    size_t *rows, *columns, entries; /* of the Jacobian's pattern */
} grid;

/* Returns NULL, or why it refuses. The grid must lie at the start of the model's user data. */
const char *grid_create(grid *g, const char *name, const char *side, size_t dimensions,
                        size_t fields);
void grid_destroy(grid *g);

/* Of a cell's centre along an axis. */
double grid_coordinate(const grid *g, size_t cell, size_t axis);
/* Returns how many of the up to six there are. */
size_t grid_neighbours(const grid *g, size_t cell, size_t *neighbours);
/* Adds to the pattern how one field's equation depends on another field: in the same cell, and with
 * `across_faces` in the neighbours too. */
void grid_couple(grid *g, size_t row_field, size_t column_field, bool across_faces);
/* Gives the model its pattern, initial values, stored solution and measure of the error. */
void grid_complete(grid *g, sdc_model *model);

#endif
