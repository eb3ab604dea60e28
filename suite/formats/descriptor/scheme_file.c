#include "formats/descriptor/scheme_file.h"

#include "support/files.h"

#include <math.h>
#include <string.h>

typedef struct {
    int nodes, sweep, row, column; /* from 1; a sweep of 0 was not given */
    double value;
    size_t line;
} entry;

static void check_header(const table *t) {
    static const char *const required[] = {"nodes", "row", "col", "value"};
    for (size_t i = 0; i < COUNT_OF(required); i++)
        if (!has_column(t, required[i]))
            fail(STATUS_BAD_INPUT,
                 "%s:%zu: the header has no column '%s'; it needs nodes, row, col and value, and "
                 "may have sweep",
                 t->path, t->header_line, required[i]);
    EACH (name, t->columns)
        if (strstr(normal_name(*name), "sweep") && !has_column(t, "sweep"))
            fail(STATUS_BAD_INPUT, "%s:%zu: there is a column '%.60s'; did you mean 'sweep'?",
                 t->path, t->header_line, *name);
    if (t->rows.count == 0)
        fail(STATUS_BAD_INPUT, "%s:%zu: there are no entries below the header", t->path,
             t->header_line);
}

int entry_index_in(const row *r, const char *column, int most) {
    double value = number_in(r, column);
    if (!(value >= 1 && value <= most) || value != floor(value))
        fail(STATUS_BAD_INPUT, "%s:%zu: %s is '%.60s'; it must be a whole number from 1 to %d",
             r->owner->path, r->line, column, cell(r, column), most);
    return (int)value;
}

double entry_value_in(const row *r) {
    double value = fraction_in(r, "value");
    if (!isfinite(value))
        fail(STATUS_BAD_INPUT, "%s:%zu: value is '%.60s', which is not a finite number",
             r->owner->path, r->line, cell(r, "value"));
    return value;
}

static entry entry_in(const row *r) {
    entry e = {.nodes = entry_index_in(r, "nodes", SDC_MAX_NODES), .line = r->line};
    e.row = entry_index_in(r, "row", e.nodes);
    e.column = entry_index_in(r, "col", e.nodes);
    if (has_column(r->owner, "sweep") && *cell(r, "sweep"))
        e.sweep = entry_index_in(r, "sweep", MAX_LISTED_SWEEPS);
    e.value = entry_value_in(r);
    if (e.column > e.row && e.value != 0)
        fail(STATUS_BAD_INPUT,
             "%s:%zu: row %d, col %d is above the diagonal; the matrix must be lower triangular",
             r->owner->path, r->line, e.row, e.column);
    return e;
}

/* An entry without a sweep could mean the first or all, where others of its M have one. */
static void count_sweep(scheme_file *file, const entry *first_of_its_m, const entry *e) {
    if ((e->sweep == 0) != (first_of_its_m->sweep == 0))
        fail(STATUS_BAD_INPUT,
             "%s:%zu: either this entry or that in line %zu has no sweep; give one to all of M = "
             "%d, or to none",
             file->path, e->line, first_of_its_m->line, e->nodes);
    int *sweeps = &file->sweeps[e->nodes];
    *sweeps = e->sweep > *sweeps ? e->sweep : *sweeps > 0 ? *sweeps : 1;
}

static void place(scheme_file *file, map *placed, const entry *e) {
    size_t M = (size_t)e->nodes, sweep = e->sweep > 0 ? (size_t)e->sweep - 1 : 0;
    size_t at = (sweep * M + (size_t)e->row - 1) * M + (size_t)e->column - 1;
    const char *key = textf("%zu %zu", M, at);
    const entry *earlier = map_get(placed, key);
    if (earlier)
        fail(STATUS_BAD_INPUT,
             "%s:%zu: a duplicate of line %zu: both give row %d, col %d of M = %d%s", file->path,
             e->line, earlier->line, e->row, e->column, e->nodes,
             e->sweep > 0 ? textf(" in sweep %d", e->sweep) : "");
    map_put(placed, key, e);
    if (!file->matrices[M])
        file->matrices[M] = NEW(double, (size_t)file->sweeps[M] * M * M);
    file->matrices[M][at] = e->value;
}

scheme_file *parse_scheme_file(const char *text, const char *path) {
    scheme_file *file = NEW(scheme_file, 1);
    file->path = path;
    file->text = text;
    const table *t = parse_table(text, path, "nodes row col value");
    check_header(t);
    entry *entries = NEW(entry, t->rows.count);
    const entry *first[SDC_MAX_NODES + 1] = {0};
    for (size_t i = 0; i < t->rows.count; i++) {
        entries[i] = entry_in(&t->rows.items[i]);
        if (!first[entries[i].nodes])
            first[entries[i].nodes] = &entries[i];
        count_sweep(file, first[entries[i].nodes], &entries[i]);
    }
    map placed = {0};
    for (size_t i = 0; i < t->rows.count; i++)
        place(file, &placed, &entries[i]);
    return file;
}

const char *use_scheme_file(settings *s, const scheme_file *file) {
    if ((file->stages > 0) != (s->method == METHOD_TABLE))
        return textf("%s cannot be both a Butcher table and a preconditioner", file->path);
    if (file->stages > 0)
        s->nodes = file->stages;
    s->q_delta = file->matrices[s->nodes];
    s->q_delta_count = file->sweeps[s->nodes];
    s->file_number = file->number;
    if (s->q_delta)
        return NULL;
    buffer present = {0};
    for (int nodes = 1; nodes <= SDC_MAX_NODES; nodes++)
        if (file->sweeps[nodes] > 0)
            append_item(&present, ", ", textf("%d", nodes));
    return textf("%s has no entries for M = %d; its column nodes has %s", file->path, s->nodes,
                 contents(&present));
}

void load_scheme_file(settings *s) {
    const char *path = scheme_file_path(s);
    if (!path)
        return;
    const char *text = read_text(path, MAX_SCHEME_BYTES);
    const char *wrong =
        use_scheme_file(s, s->method == METHOD_TABLE ? parse_table_file(text, path)
                                                     : parse_scheme_file(text, path));
    if (wrong)
        fail(STATUS_BAD_INPUT, "%s", wrong);
}

size_t matrix_bytes(const settings *s) {
    int rows = s->method == METHOD_TABLE ? s->nodes + 2 : s->q_delta_count * s->nodes;
    return scheme_file_path(s) ? (size_t)(rows * s->nodes) * sizeof(double) : 0;
}
