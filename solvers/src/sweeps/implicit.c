#include "sweeps/implicit.h"

#include "base/vector.h"

#include <stdlib.h>

static int compare_entries(const void *left, const void *right) {
    const sdc_mass_entry *a = left, *b = right;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

static void copy_mass(sdc_implicit *implicit, sdc_memory *memory) {
    const sdc_problem *p = implicit->problem;
    size_t nonzeros = 0;
    for (size_t k = 0; k < sdc_mass_entries(p); k++)
        nonzeros += p->mass[k] != 0;
    implicit->entries = sdc_reserve(memory, nonzeros, sizeof *implicit->entries);
    for (size_t k = 0; implicit->entries && k < sdc_mass_entries(p); k++)
        if (p->mass[k] != 0)
            implicit->entries[implicit->count++] =
                (sdc_mass_entry){sdc_mass_row(p, k), sdc_mass_column(p, k), p->mass[k]};
    if (implicit->count > 0)
        qsort(implicit->entries, implicit->count, sizeof *implicit->entries, compare_entries);
}

static void add_mass_to_pattern(const sdc_implicit *implicit, sdc_problem *p, sdc_memory *memory) {
    size_t given = p->pattern_count, count = given + implicit->count;
    size_t *rows = sdc_reserve(memory, 2 * count, sizeof *rows);
    if (!rows)
        return;
    for (size_t k = 0; k < count; k++) {
        rows[k] = k < given ? p->pattern_rows[k] : implicit->entries[k - given].row;
        rows[count + k] = k < given ? p->pattern_columns[k] : implicit->entries[k - given].column;
    }
    p->pattern_count = count;
    p->pattern_rows = rows;
    p->pattern_columns = rows + count;
}

static sdc_units new_units(size_t n, sdc_memory *memory) {
    return (sdc_units){sdc_doubles(memory, n), sdc_doubles(memory, n), sdc_doubles(memory, n),
                       sdc_doubles(memory, n), .largest = 1};
}

sdc_implicit *sdc_new_implicit(sdc_problem *problem, sdc_memory *memory) {
    size_t n = problem->ny;
    sdc_implicit *implicit =
        sdc_is_implicit(problem) ? sdc_allocate(memory, 1, sizeof *implicit) : NULL;
    if (!implicit)
        return NULL;
    *implicit = (sdc_implicit){.problem = problem,
                               .n = n,
                               .initial_slope = sdc_doubles(memory, n),
                               .zeros = sdc_doubles(memory, n),
                               .of_step = new_units(n, memory),
                               .of_solve = new_units(n, memory),
                               .weight = sdc_doubles(memory, n),
                               .time_scale = 1,
                               .moved = sdc_doubles(memory, n),
                               .response = sdc_doubles(memory, n),
                               .probe = sdc_doubles(memory, n),
                               .room = sdc_doubles(memory, 5 * n)};
    copy(implicit->initial_slope, problem->initial_slope, n);
    copy_mass(implicit, memory);
    if (problem->pattern_count > 0)
        add_mass_to_pattern(implicit, problem, memory);
    return implicit;
}

/* The terms of a row may be huge and cancel, as those of a capacitor between two nodes that rise
 * together. Added to `out` one by one, they would round it away. */
void sdc_add_mass_times(const sdc_implicit *implicit, double factor, const double *v, double *out) {
    const sdc_mass_entry *e = implicit->entries, *end = e + implicit->count;
    while (e < end) {
        size_t row = e->row;
        double sum = 0;
        for (; e < end && e->row == row; e++)
            sum += e->value * v[e->column];
        out[row] += factor * sum;
    }
}

int sdc_negated_residual(double t, const double *y, const double *z, double *out, void *user) {
    const sdc_implicit *implicit = user;
    const sdc_problem *p = implicit->problem;
    int returned = p->residual ? p->residual(t, y, *implicit->slope, out, p->user)
                               : p->f(t, y, z, out, p->user);
    for (size_t i = 0; p->residual && i < implicit->n; i++)
        out[i] = -out[i];
    sdc_add_mass_times(implicit, -1, *implicit->slope, out);
    return returned;
}
