#include "linear/sparse_lu.h"

#include "base/vector.h"

static const uint32_t NO_STEP = UINT32_MAX;
/* A pivot that keeps the fill low is taken if it is this part of the largest. */
static const double good_enough = 1e-2;

void sdc_lu_init(sdc_lu *lu, const sdc_shape *shape, size_t capacity, sdc_memory *memory) {
    size_t n = shape->n;
    *lu = (sdc_lu){.n = n,
                   .ny = shape->ny,
                   .capacity = capacity,
                   .memory = memory,
                   .start = sdc_reserve(memory, n + 1, sizeof(size_t)),
                   .pivot = sdc_reserve(memory, n, sizeof(size_t)),
                   .column = sdc_reserve(memory, capacity, sizeof(uint32_t)),
                   .step_of = sdc_reserve(memory, n, sizeof(uint32_t)),
                   .value = sdc_reserve(memory, capacity, sizeof(double)),
                   .row = sdc_reserve(memory, n, sizeof(double)),
                   .found = sdc_reserve(memory, n, sizeof(uint32_t)),
                   .path = sdc_reserve(memory, n, sizeof(uint32_t)),
                   .mark = sdc_reserve(memory, n, sizeof(uint32_t)),
                   .cursor = sdc_reserve(memory, n, sizeof(size_t))};
}

static bool make_room(sdc_lu *lu, size_t used, size_t wanted) {
    if (used + wanted <= lu->capacity)
        return true;
    size_t capacity = 2 * (used + wanted);
    uint32_t *column = sdc_reserve(lu->memory, capacity, sizeof *column);
    double *value = sdc_reserve(lu->memory, capacity, sizeof *value);
    if (!column || !value)
        return false;
    lu->column = memcpy(column, lu->column, used * sizeof *column);
    lu->value = memcpy(value, lu->value, used * sizeof *value);
    lu->capacity = capacity;
    return true;
}

/* The columns that a row fills. Those with a pivot gather at the end of `found`, each before all
 * that it changes, and the others at its start. */
typedef struct {
    size_t free, first_used;
} reach;

/* Returns whether the column has a row of U to follow. */
static inline bool visit(sdc_lu *lu, uint32_t k, uint32_t column, reach *r) {
    if (lu->mark[column] == k)
        return false;
    lu->mark[column] = k;
    lu->row[column] = 0;
    if (lu->step_of[column] == NO_STEP)
        lu->found[r->free++] = column;
    return lu->step_of[column] != NO_STEP;
}

static void search(sdc_lu *lu, uint32_t k, uint32_t from, reach *r) {
    if (!visit(lu, k, from, r))
        return;
    size_t depth = 1;
    lu->path[0] = from;
    lu->cursor[0] = lu->pivot[lu->step_of[from]] + 1;
    while (depth > 0) {
        uint32_t column = lu->path[depth - 1];
        size_t at = lu->cursor[depth - 1], end = lu->start[lu->step_of[column] + 1];
        while (at < end && !visit(lu, k, lu->column[at], r))
            at++;
        if (at == end) {
            lu->found[--r->first_used] = column;
            depth--;
            continue;
        }
        lu->cursor[depth - 1] = at + 1;
        lu->path[depth] = lu->column[at];
        lu->cursor[depth++] = lu->pivot[lu->step_of[lu->column[at]]] + 1;
    }
}

static reach spread_row(sdc_lu *lu, const sdc_lu_input *input, uint32_t k) {
    const sdc_rows *rows = input->rows;
    uint32_t i = rows->order[k];
    reach r = {0, lu->n};
    if (i < lu->ny)
        search(lu, k, i, &r);
    for (size_t at = rows->start[i]; at < rows->start[i + 1]; at++) {
        search(lu, k, rows->column[at], &r);
        lu->row[rows->column[at]] = input->factor * input->values[rows->source[at]];
    }
    for (size_t at = rows->start[i]; input->mass && at < rows->start[i + 1]; at++)
        lu->row[rows->column[at]] += input->shift * input->mass[rows->source[at]];
    if (i < lu->ny)
        lu->row[i] += input->shift;
    return r;
}

static size_t eliminate(sdc_lu *lu, size_t at, reach r) {
    for (size_t next = r.first_used; next < lu->n; next++) {
        uint32_t column = lu->found[next], step = lu->step_of[column];
        double multiplier = lu->row[column] / lu->value[lu->pivot[step]];
        for (size_t u = lu->pivot[step] + 1; u < lu->start[step + 1]; u++)
            lu->row[lu->column[u]] -= multiplier * lu->value[u];
        lu->operations += lu->start[step + 1] - lu->pivot[step];
        lu->column[at] = column;
        lu->value[at++] = multiplier;
    }
    return at;
}

/* y's diagonal holds the shift and is safe unless it cancels. A constraint prefers its own diagonal
 * and then any of z, whose size does not depend on the shift. Returns a place in `found`. */
static size_t choose_pivot(const sdc_lu *lu, const sdc_lu_input *input, uint32_t i, double diagonal,
                           size_t count) {
    size_t best = count;
    double best_size = 0;
    for (size_t k = 0; k < count; k++) {
        uint32_t column = lu->found[k];
        double size = fabs(lu->row[column]);
        if (column == i && i < lu->ny && size > SDC_CANCELLED_PIVOT * fabs(diagonal))
            return k;
        size /= input->weight ? input->weight[column] : 1;
        size *= (column == i ? 1 : good_enough) * (column >= lu->ny ? 1 : good_enough);
        if (size > best_size) {
            best = k;
            best_size = size;
        }
    }
    return best;
}

bool sdc_lu_factor(sdc_lu *lu, const sdc_lu_input *input) {
    memset(lu->step_of, 0xff, lu->n * sizeof *lu->step_of);
    memset(lu->mark, 0xff, lu->n * sizeof *lu->mark);
    lu->order = input->rows->order;
    lu->start[0] = lu->operations = 0;
    for (uint32_t k = 0; k < lu->n; k++) {
        uint32_t i = lu->order[k];
        reach r = spread_row(lu, input, k);
        double diagonal = i < lu->ny ? lu->row[i] : 0;
        if (!make_room(lu, lu->start[k], r.free + lu->n - r.first_used))
            return false;
        size_t at = lu->pivot[k] = eliminate(lu, lu->start[k], r);
        size_t chosen = choose_pivot(lu, input, i, diagonal, r.free);
        if (chosen == r.free)
            return false;
        uint32_t column = lu->found[chosen];
        lu->found[chosen] = lu->found[0];
        lu->found[0] = column;
        lu->step_of[column] = k;
        for (size_t next = 0; next < r.free; next++, at++)
            lu->value[at] = lu->row[lu->column[at] = lu->found[next]];
        lu->start[k + 1] = at;
    }
    return true;
}

void sdc_lu_solve(const sdc_lu *lu, const double *b, double *x) {
    for (size_t k = 0; k < lu->n; k++) {
        double sum = b[lu->order[k]];
        for (size_t at = lu->start[k]; at < lu->pivot[k]; at++)
            sum -= lu->value[at] * x[lu->column[at]];
        x[lu->column[lu->pivot[k]]] = sum;
    }
    for (size_t k = lu->n; k-- > 0;) {
        double *solved = x + lu->column[lu->pivot[k]], sum = *solved;
        for (size_t at = lu->pivot[k] + 1; at < lu->start[k + 1]; at++)
            sum -= lu->value[at] * x[lu->column[at]];
        *solved = sum / lu->value[lu->pivot[k]];
    }
}

/* The permutation takes each pivot's column to its row. Each of its cycles is one swap short of its
 * length. */
int sdc_lu_orientation(sdc_lu *lu) {
    bool is_negative = false;
    memset(lu->mark, 0, lu->n * sizeof *lu->mark);
    for (size_t i = 0; i < lu->n; i++) {
        is_negative ^= (lu->value[lu->pivot[i]] < 0) ^ (lu->mark[i] != 0);
        for (size_t j = i; !lu->mark[j]; j = lu->order[lu->step_of[j]])
            lu->mark[j] = 1;
    }
    return is_negative ? -1 : 1;
}
