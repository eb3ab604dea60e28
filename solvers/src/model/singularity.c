/* The right singular vector of dg/dz with the least singular value has the unknowns that g leaves
 * open, and the left one has the equations that depend on each other. */
#include "model/singularity.h"

#include "linear/lapack.h"
#include "linear/orientation.h"

#include <stdio.h>
#include <stdlib.h>

/* So many take a second to decompose. Of more, only rows and columns of zeros are named. */
enum { MOST_DECOMPOSED = 1000, MOST_NAMED = 4, LIST_BYTES = 120 };
/* An equation or unknown is named if it has this part of the largest in a singular vector. */
static const double negligible_part = 1e-4;

/* Finds the size of each row of g's Jacobian, y's columns included, with the unknowns in units of
 * their size. dg/dz is stored by columns in those units, unless `matrix` is NULL. `left` and
 * `right` mark its empty rows and columns. */
static void read_dg_dz(const sdc_step *s, const double *u, double *row_size, double *matrix,
                       double *left, double *right) {
    const sdc_shape *shape = &s->newton.shape;
    for (size_t k = 0; k < s->problem.nz; k++)
        left[k] = right[k] = 1;
    for (size_t j = 0; j < s->n; j++) {
        sdc_span span = sdc_column(shape, shape->position[j]);
        double size = sdc_size_of_unknown(&s->newton, u, j);
        for (size_t k = 0; k < span.count; k++) {
            size_t i = shape->unknown[sdc_row(span, k)];
            double entry = s->spare->jacobian[span.offset + k] * size;
            if (i < s->ny || entry == 0)
                continue;
            row_size[i - s->ny] = larger(row_size[i - s->ny], fabs(entry));
            if (j >= s->ny)
                left[i - s->ny] = right[j - s->ny] = 0;
            if (j >= s->ny && matrix)
                matrix[(j - s->ny) * s->problem.nz + i - s->ny] = entry;
        }
    }
}

static void find_culprits(const sdc_step *s, const double *u, double *row_size, double *left,
                          double *right) {
    size_t nz = s->problem.nz, square = nz * nz;
    double *a = nz <= MOST_DECOMPOSED ? calloc(7 * square + 16 * nz, sizeof *a) : NULL;
    read_dg_dz(s, u, row_size, a, left, right);
    if (!a)
        return;
    double *us = a + square, *vt = us + square, *values = vt + square, *indices = values + nz;
    int n = (int)nz, work_size = 4 * n * n + 7 * n, info;
    for (size_t k = 0, i = 0; k < square; k++, i = i + 1 < nz ? i + 1 : 0)
        a[k] /= larger(row_size[i], DBL_MIN);
    dgesdd_("A", &n, &n, a, &n, values, us, &n, vt, &n, indices + 8 * nz, &work_size,
            (int *)indices, &info, 1);
    for (size_t k = 0; info == 0 && k < nz; k++) {
        left[k] = us[square - nz + k];
        right[k] = vt[k * nz + nz - 1];
    }
    free(a);
}

/* "g[1], g[3]". Returns how many there are. */
static size_t list_parts(const char *name, const double *vector, size_t n, char text[LIST_BYTES]) {
    double least = negligible_part * max_norm(vector, n);
    size_t count = 0;
    text[0] = '\0';
    for (size_t i = 0; i < n; i++)
        if (fabs(vector[i]) > least && count++ < MOST_NAMED)
            snprintf(text + strlen(text), LIST_BYTES - strlen(text), "%s%s[%zu]",
                     count > 1 ? ", " : "", name, i);
    if (count > MOST_NAMED)
        snprintf(text + strlen(text), LIST_BYTES - strlen(text), " and %zu more",
                 count - MOST_NAMED);
    return count;
}

static void name_culprits(size_t nz, const double *left, const double *right, sdc_error *error) {
    char equations[LIST_BYTES], unknowns[LIST_BYTES];
    size_t rows = list_parts("g", left, nz, equations),
           columns = list_parts("z", right, nz, unknowns);
    if (columns > 0)
        sdc_prefix_message(error, "g does not determine %s%s",
                           columns > 1 ? "a combination of " : "", unknowns);
    if (rows > 0)
        sdc_prefix_message(
            error, rows > 1 ? "%s are linearly dependent in z" : "%s does not change with z",
            equations);
}

/* At a tenth of the cost of the full check, which differences and large systems need. */
static bool is_plainly_regular(sdc_step *s, double t) {
    return s->model.uses_jacobian && s->problem.nz <= MOST_ORIENTED_CONSTRAINTS &&
           !sdc_jacobian_at(&s->newton, t, s->state, s->spare->jacobian) &&
           sdc_orientation_of(&s->newton.shape, s->spare->jacobian) != 0;
}

bool sdc_is_singular_at(sdc_step *s, double t) {
    if (s->structured || s->problem.nz == 0 || !sdc_has_entries(&s->newton))
        return false;
    double stretch = s->newton.stretch;
    bool is_singular =
        !is_plainly_regular(s, t) && sdc_verify_index(s, t, s->state) == FAULT_NOT_INDEX_1;
    s->newton.stretch = stretch;
    return is_singular;
}

void sdc_name_singularity(sdc_step *s, double t, const double *u, sdc_error *error) {
    size_t nz = s->problem.nz;
    if (nz == 0 || !s->linear || !sdc_has_entries(&s->newton) ||
        sdc_jacobian_at(&s->newton, t, u, s->spare->jacobian))
        return;
    double *vectors = calloc(3 * nz, sizeof *vectors);
    if (!vectors)
        return;
    find_culprits(s, u, vectors, vectors + nz, vectors + 2 * nz);
    name_culprits(nz, vectors + nz, vectors + 2 * nz, error);
    free(vectors);
}
