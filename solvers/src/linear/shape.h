/* Where a square matrix has its entries: everywhere, in a band, or in a sparse pattern. Indices
 * here are places in the band, which otherwise are the unknowns' own. */
#ifndef SDC_SHAPE_H
#define SDC_SHAPE_H

#include "base/memory.h"

#include <sdcdae/sdcdae.h>
#include <stdint.h>

/* The same entries by rows, with rows and columns counted as unknowns. */
typedef struct {
    size_t *start;
    uint32_t *column;
    size_t *source;  /* each one's place among the values */
    uint32_t *order; /* of the rows, for little fill */
} sdc_rows;

typedef struct {
    size_t n;
    size_t ny; /* The first so many unknowns have equations y' = f. An implicit problem has none. */
    bool banded, sparse;
    bool may_use_threads; /* of the BLAS, where no run on ranks has to give the same bits */
    size_t lower, upper;
    size_t *position;            /* unknown -> place */
    size_t *unknown;             /* place -> unknown */
    size_t *column_start, *rows; /* sparse: by columns, in order, with the whole diagonal */
    sdc_rows by_rows;            /* sparse */
    /* Columns that share no row, so that one difference serves them all. */
    size_t groups, *group_start, *group_columns, *group_of;
    /* A few dense rows are left out of that, and each spreads its change over a group's columns. */
    bool may_lump, lumps_rows;
    /* What LU factors are expected to hold, and the multiplications that make them. */
    double factor_entries, factor_operations;
} sdc_shape;

/* The multiplications for each entry of the factors. That is about the width of their dense parts.
 */
static inline double sdc_fill_depth(const sdc_shape *shape) {
    return shape->factor_operations / shape->factor_entries;
}

/* A column: `count` values from `offset`. */
typedef struct {
    size_t offset, count, first_row;
    const size_t *rows; /* NULL if they follow each other */
} sdc_span;

/* LAPACK's band storage keeps `lower` extra rows for the fill that pivoting makes. */
static inline size_t sdc_leading_dimension(const sdc_shape *shape) {
    return shape->banded ? 2 * shape->lower + shape->upper + 1 : shape->n;
}

static inline sdc_span sdc_column(const sdc_shape *shape, size_t column) {
    if (shape->sparse) {
        size_t start = shape->column_start[column];
        return (sdc_span){start, shape->column_start[column + 1] - start, 0, shape->rows + start};
    }
    if (!shape->banded)
        return (sdc_span){column * shape->n, shape->n, 0, NULL};
    size_t first = column > shape->upper ? column - shape->upper : 0;
    size_t end = column + shape->lower < shape->n ? column + shape->lower + 1 : shape->n;
    size_t diagonal = column * sdc_leading_dimension(shape) + shape->lower + shape->upper;
    return (sdc_span){diagonal + first - column, end - first, first, NULL};
}

static inline size_t sdc_row(sdc_span span, size_t k) {
    return span.rows ? span.rows[k] : span.first_row + k;
}

// NOLINTBEGIN(bugprone-macro-parentheses): `column` is declared here
#define EACH_COLUMN(column, shape, group)                                                          \
    for (const size_t *column = (shape)->group_columns + (shape)->group_start[group];              \
         column < (shape)->group_columns + (shape)->group_start[(group) + 1]; column++)
// NOLINTEND(bugprone-macro-parentheses)

/* A row with more entries than this counts as dense. The rule is AMD's. */
static inline bool sdc_is_dense_row(const sdc_shape *shape, size_t row) {
    size_t count = shape->by_rows.start[row + 1] - shape->by_rows.start[row];
    return count * count > 100 * shape->n;
}

/* `may_lump`: the Jacobian only preconditions, so differences need not be exact in every row. */
void sdc_shape_init(sdc_shape *shape, const sdc_problem *problem, bool may_lump,
                    sdc_memory *memory);
void sdc_lump_dense_rows(sdc_shape *shape, bool lumps);
/* A sparse matrix has one more, last, which takes whatever is written outside its pattern. */
size_t sdc_shape_values(const sdc_shape *shape);
sdc_matrix sdc_shape_view(const sdc_shape *shape, double *values);

void sdc_rows_init(sdc_rows *rows, size_t n, size_t entries, sdc_memory *memory);
/* Lists the entries whose flag in `wanted` is set, or all if that is NULL. Leaves the order. */
void sdc_rows_fill(sdc_rows *rows, const sdc_shape *shape, const bool *wanted);

/* ordering.c */
/* Both set by_rows.order and predict the factors. The first fails if SuiteSparse is not installed.
 */
bool sdc_order_by_amd(sdc_shape *shape);
void sdc_order_into_band(sdc_shape *shape, sdc_memory *memory);
/* For up to some thousand rows. `links` has room for n * n flags and `degree` for 2 n counts. */
void sdc_order_by_least_degree(size_t n, sdc_rows *rows, bool *links, uint32_t *degree);

#endif
