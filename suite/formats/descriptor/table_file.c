/* A user's Butcher table. Its weights are the row "b", and its nodes the col "c". */
#include "formats/descriptor/scheme_file.h"

#include <math.h>
#include <string.h>

enum { MARGIN = SDC_MAX_NODES }; /* the place of the row b and of the col c */

typedef struct {
    double value[MARGIN + 1][MARGIN + 1];
    size_t line[MARGIN + 1][MARGIN + 1]; /* 0 where there is no entry */
    size_t stages;
    bool has_weights;
} entries;

static size_t place_in(const row *r, const char *column, const char *margin, entries *all) {
    if (same_name(cell(r, column), margin))
        return MARGIN;
    size_t index = (size_t)entry_index_in(r, column, SDC_MAX_NODES);
    all->stages = index > all->stages ? index : all->stages;
    return index - 1;
}

static void add_entry(entries *all, const row *r) {
    const char *path = r->owner->path;
    size_t m = place_in(r, "row", "b", all), j = place_in(r, "col", "c", all);
    if (m == MARGIN && j == MARGIN)
        fail(STATUS_BAD_INPUT, "%s:%zu: the row b has no col c", path, r->line);
    if (all->line[m][j] > 0)
        fail(STATUS_BAD_INPUT, "%s:%zu: a duplicate of line %zu: both give row %s, col %s", path,
             r->line, all->line[m][j], cell(r, "row"), cell(r, "col"));
    all->line[m][j] = r->line;
    all->value[m][j] = entry_value_in(r);
    all->has_weights |= m == MARGIN;
    if (j > m && j < MARGIN && all->value[m][j] != 0)
        fail(STATUS_BAD_INPUT,
             "%s:%zu: row %zu, col %zu is above the diagonal; the method must be explicit or "
             "diagonally implicit",
             path, r->line, m + 1, j + 1);
}

static void check_header(const table *t) {
    if (!has_column(t, "row") || !has_column(t, "col") || !has_column(t, "value"))
        fail(STATUS_BAD_INPUT, "%s:%zu: a Butcher table needs the columns row, col and value",
             t->path, t->header_line);
    if (t->rows.count == 0)
        fail(STATUS_BAD_INPUT, "%s:%zu: there are no entries below the header", t->path,
             t->header_line);
}

/* A, b and c. Missing weights are the last row. A node is the sum of its row, as the order
 * conditions assume, so one that is given can only add digits or show a mistake. */
static double *laid_out(const entries *all, const char *path) {
    const double slack = 1e-5; /* for a table that is printed with six digits */
    size_t M = all->stages;
    double *a = NEW(double, (M + 2) * M), *b = a + M * M, *c = b + M;
    for (size_t m = 0; m < M; m++) {
        for (size_t j = 0; j < M; j++)
            c[m] += a[m * M + j] = all->value[m][j];
        if (all->line[m][MARGIN] == 0)
            continue;
        if (!(fabs(c[m] - all->value[m][MARGIN]) <= slack))
            fail(STATUS_BAD_INPUT, "%s:%zu: c is %g, but row %zu adds up to %g", path,
                 all->line[m][MARGIN], all->value[m][MARGIN], m + 1, c[m]);
        c[m] = all->value[m][MARGIN];
    }
    memcpy(b, all->value[all->has_weights ? MARGIN : M - 1], M * sizeof *b);
    return a;
}

scheme_file *parse_table_file(const char *text, const char *path) {
    const table *t = parse_table(text, path, "row col value");
    entries *all = NEW(entries, 1);
    check_header(t);
    EACH (r, t->rows)
        add_entry(all, r);
    scheme_file *file = NEW(scheme_file, 1);
    size_t M = all->stages;
    const double *a = file->matrices[M] = laid_out(all, path);
    file->path = path;
    file->text = text;
    file->stages = (int)M;
    sdc_options options = sdc_default_options();
    sdc_error error;
    options.butcher_table = &(sdc_butcher_table){(int)M, a, a + M * M, a + M * M + M};
    if (sdc_options_coefficients(&options, 1, NULL, NULL, NULL, NULL, &error) != SDC_OK)
        fail(STATUS_BAD_INPUT, "%s: %s", path, error.message);
    return file;
}
