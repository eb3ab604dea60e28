/* LU factors that store no zeros, made row by row with a choice of columns as pivots (Gilbert and
 * Peierls, SIAM J. Sci. Stat. Comput. 9, 1988). */
#ifndef SDC_SPARSE_LU_H
#define SDC_SPARSE_LU_H

#include "linear/shape.h"

/* The matrix is `factor` times `values`, with `shift` added to the diagonal of y, or else
 * `shift` times `mass`. */
typedef struct {
    const sdc_rows *rows;
    const double *values;
    double factor, shift;
    const double *weight; /* of the unknowns, by which pivots are compared; NULL: all 1 */
    const double *mass;   /* stored as `values` are, or NULL */
} sdc_lu_input;

/* Step k eliminates row order[k]. Its entries are L's from start[k], in an order in which they can
 * be found, then the pivot at pivot[k], and then U's. Columns are the unknowns' own. */
typedef struct {
    size_t n, ny, capacity;
    sdc_memory *memory;
    const uint32_t *order;
    size_t *start, *pivot;
    uint32_t *column, *step_of; /* the step whose pivot is in a column */
    double *value;
    size_t operations; /* multiplications of the factorization */
    double *row;
    uint32_t *found, *path, *mark;
    size_t *cursor;
} sdc_lu;

/* A pivot on y's diagonal is kept unless it cancels to this part of its entry. */
static const double SDC_CANCELLED_PIVOT = 1e-6;

/* The factors grow beyond `capacity` entries if they must. */
void sdc_lu_init(sdc_lu *lu, const sdc_shape *shape, size_t capacity, sdc_memory *memory);
/* False if the matrix is singular or memory is short. */
bool sdc_lu_factor(sdc_lu *lu, const sdc_lu_input *input);
void sdc_lu_solve(const sdc_lu *lu, const double *b, double *x);
/* The sign of the determinant. */
int sdc_lu_orientation(sdc_lu *lu);

#endif
