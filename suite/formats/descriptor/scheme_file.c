#include "formats/descriptor/scheme_file.h"

#include "support/files.h"
#include "support/table.h"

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

static int index_in(const row *r, const char *column, int most) {
    double value = number_in(r, column);
    if (!(value >= 1 && value <= most) || value != floor(value))
        fail(STATUS_BAD_INPUT, "%s:%zu: %s is '%.60s'; it must be a whole number from 1 to %d",
             r->owner->path, r->line, column, cell(r, column), most);
    return (int)value;
}

static entry entry_in(const row *r) {
    entry e = {.nodes = index_in(r, "nodes", SDC_MAX_NODES), .line = r->line};
    e.row = index_in(r, "row", e.nodes);
    e.column = index_in(r, "col", e.nodes);
    if (has_column(r->owner, "sweep") && *cell(r, "sweep"))
        e.sweep = index_in(r, "sweep", MAX_LISTED_SWEEPS);
    e.value = fraction_in(r, "value");
    if (!isfinite(e.value))
        fail(STATUS_BAD_INPUT, "%s:%zu: value is '%.60s', which is not a finite number",
             r->owner->path, r->line, cell(r, "value"));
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
    if (s->preconditioner != SDC_CUSTOM)
        return;
    const char *path = s->preconditioner_file;
    const char *wrong =
        use_scheme_file(s, parse_scheme_file(read_text(path, MAX_SCHEME_BYTES), path));
    if (wrong)
        fail(STATUS_BAD_INPUT, "%s", wrong);
}

size_t matrix_bytes(const settings *s) {
    return s->preconditioner == SDC_CUSTOM
               ? (size_t)(s->q_delta_count * s->nodes * s->nodes) * sizeof(double)
               : 0;
}

q_delta_list q_deltas_of(const settings *s) {
    size_t M = (size_t)s->nodes;
    if (s->preconditioner == SDC_CUSTOM)
        return (q_delta_list){M, (size_t)s->q_delta_count, s->q_delta};
    size_t count = s->preconditioner == SDC_MIN_SR_FLEX ? M + 1 : 1;
    double *values = NEW(double, count *M *M);
    sdc_error error;
    for (size_t k = 0; k < count; k++)
        if (sdc_q_delta((sdc_preconditioner)s->preconditioner, s->nodes, (int)k + 1,
                        values + k * M * M, &error) != SDC_OK)
            fail(STATUS_BAD_INPUT, "%s", error.message);
    return (q_delta_list){M, count, values};
}

const double *q_delta_of_sweep(const q_delta_list *list, size_t sweep) {
    return list->values +
           (sweep < list->count ? sweep : list->count - 1) * list->nodes * list->nodes;
}

const char *how_matrices_differ(const settings *before, const settings *after) {
    if (before->preconditioner != SDC_CUSTOM || after->preconditioner != SDC_CUSTOM)
        return NULL;
    q_delta_list old = q_deltas_of(before), current = q_deltas_of(after);
    size_t M = old.nodes;
    for (size_t sweep = 0; sweep < old.count || sweep < current.count; sweep++) {
        const double *a = q_delta_of_sweep(&old, sweep), *b = q_delta_of_sweep(&current, sweep);
        for (size_t i = 0; i < M * M; i++)
            if (a[i] != b[i])
                return textf("the matrix in %s differs: row %zu, col %zu of sweep %zu, %s -> %s",
                             setting_text(after, SET_PRECONDITIONER), i / M + 1, i % M + 1,
                             sweep + 1, exact_number(a[i]), exact_number(b[i]));
    }
    return NULL;
}
