/* Rows of text under named columns: read from CSV, or built to be written or shown. */
#ifndef TABLE_H
#define TABLE_H

#include "support/text.h"

typedef struct table table;

typedef struct {
    const table *owner;
    text_list cells;
    size_t line;
} row;

struct table {
    const char *path;
    text_list columns;
    size_t header_line;
    LIST(row) rows;
    bool decimal_comma;
    size_t
        key_columns; /* So many last columns tell the rows apart, as the first does in one text. */
};

typedef LIST(const row *) row_list;

/* Reading. Column names follow same_name, and anything wrong fails with its file and line. */
table *read_table(const char *path);
/* A table in the folder reference-data. */
const table *reference_data(const char *name);
/* For a table that people may have saved: the header is found by the `expected` names, which are
 * separated by spaces, and titles, notes and further header rows are passed over. Without any
 * names, the first row is the header and all others are data. */
table *parse_table(const char *text, const char *path, const char *expected);
bool has_column(const table *t, const char *name);
const char *cell(const row *r, const char *column);
/* NaN for an empty cell. */
double number_in(const row *r, const char *column);
/* NaN also if the table lacks the column. */
double optional_number_in(const row *r, const char *column);
/* As number_in, and it may be a fraction such as 1/3. */
double fraction_in(const row *r, const char *column);

/* Building. `columns` is separated by commas. */
table *new_table(const char *columns);
void add_row(table *t, const char *const *cells);
#define ADD_ROW(t, ...) add_row(t, (const char *const[]){__VA_ARGS__})

/* Quoted where needed, and never as a formula. */
void append_csv_cell(buffer *b, const char *text);
void append_csv_row(buffer *b, const char *const *cells, size_t count);
const char *table_as_csv(const table *t);
/* In aligned columns, on standard output. */
void print_table(const table *t, size_t most_rows);

#endif
