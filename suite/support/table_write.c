#include "support/table.h"

#include <stdio.h>
#include <string.h>

table *new_table(const char *columns) {
    table *t = NEW(table, 1);
    t->path = "table";
    t->columns = split(columns, ',');
    return t;
}

void add_row(table *t, const char *const *cells) {
    row r = {.owner = t};
    for (size_t i = 0; i < t->columns.count; i++)
        PUSH(r.cells, cells[i]);
    PUSH(t->rows, r);
}

void append_csv_cell(buffer *b, const char *text) {
    double number;
    bool quoted = strpbrk(text, ",;\"\n\r\t");
    if (quoted)
        append(b, "\"");
    if (text[0] && text[1] && strchr("=+-@'", *text) && !parse_number(text, &number))
        append(b, "'");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        append_bytes(b, text, (size_t)(quote - text));
        append(b, "\"\"");
    }
    append(b, text);
    if (quoted)
        append(b, "\"");
}

void append_csv_row(buffer *b, const char *const *cells, size_t count) {
    for (size_t i = 0; i < count; i++) {
        append_csv_cell(b, cells[i]);
        append(b, i + 1 < count ? "," : "\n");
    }
}

const char *table_as_csv(const table *t) {
    buffer csv = {0};
    append_csv_row(&csv, t->columns.items, t->columns.count);
    EACH (r, t->rows)
        append_csv_row(&csv, r->cells.items, r->cells.count);
    return contents(&csv);
}

static void widen(size_t *widths, const text_list *cells) {
    for (size_t i = 0; i < cells->count; i++)
        if (display_width(cells->items[i]) > widths[i])
            widths[i] = display_width(cells->items[i]);
}

static void print_cells(const size_t *widths, const text_list *cells) {
    for (size_t i = 0; i + 1 < cells->count; i++)
        printf("%s%*s", printable(cells->items[i]),
               (int)(widths[i] + 2 - display_width(cells->items[i])), "");
    puts(printable(LAST(*cells)));
}

void print_table(const table *t, size_t most_rows) {
    size_t shown = t->rows.count < most_rows ? t->rows.count : most_rows;
    size_t *widths = NEW(size_t, t->columns.count);
    widen(widths, &t->columns);
    for (size_t i = 0; i < shown; i++)
        widen(widths, &t->rows.items[i].cells);
    print_cells(widths, &t->columns);
    for (size_t i = 0; i < shown; i++)
        print_cells(widths, &t->rows.items[i].cells);
}
