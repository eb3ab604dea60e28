#include "linear/shape.h"

#include <stdlib.h>
#include <string.h>

size_t sdc_shape_values(const sdc_shape *shape) {
    return shape->sparse ? shape->column_start[shape->n] + 1
                         : sdc_leading_dimension(shape) * shape->n;
}

sdc_matrix sdc_shape_view(const sdc_shape *shape, double *values) {
    if (shape->sparse)
        return (sdc_matrix){values, shape->column_start[shape->n], shape->position,
                            shape->column_start, shape->rows};
    if (!shape->banded)
        return (sdc_matrix){.values = values, shape->n, shape->position};
    return (sdc_matrix){.values = values + shape->lower + shape->upper,
                        sdc_leading_dimension(shape) - 1,
                        shape->position};
}

/* Turns counts, each stored one place late, into starts. */
static void accumulate(size_t *start, size_t n) {
    for (size_t i = 0; i < n; i++)
        start[i + 1] += start[i];
}

/* After each start has been used as a cursor, it has become the next one. */
static void rewind_starts(size_t *start, size_t n) {
    memmove(start + 1, start, n * sizeof *start);
    start[0] = 0;
}

void sdc_rows_init(sdc_rows *rows, size_t n, size_t entries, sdc_memory *memory) {
    *rows = (sdc_rows){
        sdc_allocate(memory, n + 1, sizeof(size_t)), sdc_reserve(memory, entries, sizeof(uint32_t)),
        sdc_reserve(memory, entries, sizeof(size_t)), sdc_allocate(memory, n, sizeof(uint32_t))};
}

void sdc_rows_fill(sdc_rows *rows, const sdc_shape *shape, const bool *wanted) {
    memset(rows->start, 0, (shape->n + 1) * sizeof *rows->start);
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        for (size_t k = 0; k < span.count; k++)
            rows->start[shape->unknown[sdc_row(span, k)] + 1] += !wanted || wanted[span.offset + k];
    }
    accumulate(rows->start, shape->n);
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        for (size_t k = 0; k < span.count; k++) {
            if (wanted && !wanted[span.offset + k])
                continue;
            size_t at = rows->start[shape->unknown[sdc_row(span, k)]]++;
            rows->column[at] = (uint32_t)shape->unknown[column];
            rows->source[at] = span.offset + k;
        }
    }
    rewind_starts(rows->start, shape->n);
}

static int compare_rows(const void *a, const void *b) {
    size_t left = *(const size_t *)a, right = *(const size_t *)b;
    return (left > right) - (left < right);
}

static void sort_and_drop_repeats(sdc_shape *shape) {
    size_t kept = 0, from = 0;
    for (size_t column = 0; column < shape->n; column++) {
        size_t end = shape->column_start[column + 1], first = kept;
        qsort(shape->rows + from, end - from, sizeof(size_t), compare_rows);
        for (; from < end; from++)
            if (kept == first || shape->rows[from] != shape->rows[kept - 1])
                shape->rows[kept++] = shape->rows[from];
        shape->column_start[column + 1] = kept;
    }
}

static void compress_pattern(sdc_shape *shape, const sdc_problem *problem, sdc_memory *memory) {
    size_t n = shape->n, *start = shape->column_start = sdc_allocate(memory, n + 1, sizeof(size_t));
    shape->rows = sdc_allocate(memory, problem->pattern_count + n, sizeof(size_t));
    if (memory->failed)
        return;
    for (size_t k = 0; k < problem->pattern_count + n; k++)
        start[(k < n ? k : problem->pattern_columns[k - n]) + 1]++;
    accumulate(start, n);
    for (size_t k = 0; k < problem->pattern_count + n; k++)
        shape->rows[start[k < n ? k : problem->pattern_columns[k - n]]++] =
            k < n ? k : problem->pattern_rows[k - n];
    rewind_starts(start, n);
    sort_and_drop_repeats(shape);
    sdc_rows_init(&shape->by_rows, n, start[n], memory);
    if (memory->failed)
        return;
    sdc_rows_fill(&shape->by_rows, shape, NULL);
    if (!sdc_order_by_amd(shape))
        sdc_order_into_band(shape, memory);
}

/* Each dense row costs GMRES an iteration. Below this size, an exact one is cheap enough. */
static bool has_few_dense_rows(const sdc_shape *shape) {
    enum { MOST_LUMPED_ROWS = 8, LEAST_UNKNOWNS = 500 };
    size_t count = 0;
    for (size_t row = 0; row < shape->n; row++)
        count += sdc_is_dense_row(shape, row);
    return count > 0 && count <= MOST_LUMPED_ROWS && shape->n >= LEAST_UNKNOWNS;
}

/* Each column takes the first colour that none before it in any of its rows has (Curtis, Powell and
 * Reid, 1974). In a dense row that is not lumped, the search would be long and find a new one. A
 * lumped row must not mix y with z, nor its own diagonal with anything, so these begin new colours.
 */
static void colour_greedily(const sdc_shape *shape, size_t *colour, size_t *taken_for) {
    const sdc_rows *rows = &shape->by_rows;
    for (size_t column = 0, colours = 0, least = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        if (shape->lumps_rows && (column == shape->ny || sdc_is_dense_row(shape, column) ||
                                  (column > 0 && sdc_is_dense_row(shape, column - 1))))
            least = colours;
        colour[column] = least;
        for (size_t k = 0; k < span.count; k++) {
            bool is_dense = sdc_is_dense_row(shape, span.rows[k]);
            for (size_t at = rows->start[span.rows[k]]; !is_dense && rows->column[at] < column;
                 at++)
                taken_for[colour[rows->column[at]]] = column + 1;
            if (is_dense && !shape->lumps_rows)
                colour[column] = colours;
        }
        while (taken_for[colour[column]] == column + 1)
            colour[column]++;
        colours += colour[column] == colours;
    }
}

static void form_groups(sdc_shape *shape) {
    size_t n = shape->n, *colour = shape->group_of;
    shape->groups = 0;
    memset(shape->group_start, 0, (n + 1) * sizeof(size_t));
    memset(shape->group_columns, 0, n * sizeof(size_t));
    if (shape->sparse)
        colour_greedily(shape, colour, shape->group_columns);
    for (size_t column = 0; column < n; column++) {
        if (!shape->sparse)
            colour[column] = column % (shape->lower + shape->upper + 1);
        shape->group_start[colour[column] + 1]++;
        shape->groups += colour[column] == shape->groups;
    }
    accumulate(shape->group_start, shape->groups);
    for (size_t column = 0; column < n; column++)
        shape->group_columns[shape->group_start[colour[column]]++] = column;
    rewind_starts(shape->group_start, shape->groups);
}

void sdc_shape_init(sdc_shape *shape, const sdc_problem *problem, bool may_lump,
                    sdc_memory *memory) {
    size_t n = problem->ny + problem->nz;
    *shape = (sdc_shape){.n = n,
                         .ny = sdc_is_implicit(problem) ? 0 : problem->ny,
                         .banded = problem->banded,
                         .sparse = problem->pattern_count > 0,
                         .lower = n - 1,
                         .upper = n - 1,
                         .position = sdc_allocate(memory, n, sizeof(size_t)),
                         .unknown = sdc_allocate(memory, n, sizeof(size_t))};
    if (problem->banded && problem->lower_bandwidth < n)
        shape->lower = problem->lower_bandwidth;
    if (problem->banded && problem->upper_bandwidth < n)
        shape->upper = problem->upper_bandwidth;
    for (size_t i = 0; !memory->failed && i < n; i++) {
        shape->position[i] =
            shape->banded && problem->band_position ? problem->band_position[i] : i;
        shape->unknown[shape->position[i]] = i;
    }
    double size = (double)n, lower = (double)shape->lower, upper = (double)shape->upper;
    shape->factor_entries = size * (double)sdc_leading_dimension(shape);
    shape->factor_operations = shape->banded ? size * lower * upper : size * size * size / 3;
    if (shape->sparse && !memory->failed)
        compress_pattern(shape, problem, memory);
    shape->group_of = sdc_allocate(memory, n, sizeof(size_t));
    shape->group_start = sdc_reserve(memory, n + 1, sizeof(size_t));
    shape->group_columns = sdc_reserve(memory, n, sizeof(size_t));
    if (memory->failed)
        return;
    shape->lumps_rows = shape->may_lump = may_lump && !problem->jacobian && !problem->residual &&
                                          shape->sparse && has_few_dense_rows(shape);
    form_groups(shape);
}

void sdc_lump_dense_rows(sdc_shape *shape, bool lumps) {
    if (!shape->may_lump || shape->lumps_rows == lumps)
        return;
    shape->lumps_rows = lumps;
    form_groups(shape);
}
