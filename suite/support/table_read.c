/* CSV as this program writes it and as spreadsheets save it again. */
#include "support/files.h"
#include "support/table.h"
#include "support/table_header.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MAX_BYTES = 1 << 30, MAX_COLUMNS = 1000 };

typedef struct {
    const char *path;
    char *at;
    char separator;
    size_t line;
} reader;

/* Undoubles quotes in place and returns the end of the text. */
static char *read_quoted(reader *in) {
    char *out = in->at++;
    size_t first_line = in->line;
    for (; *in->at != '"' || in->at[1] == '"'; in->at++) {
        if (!*in->at)
            fail(STATUS_BAD_INPUT, "%s:%zu: a quote is never closed", in->path, first_line);
        in->at += *in->at == '"';
        in->line += *in->at == '\n';
        *out++ = *in->at;
    }
    in->at += 1 + strspn(in->at + 1, " ");
    if (*in->at && *in->at != '\n' && *in->at != in->separator)
        fail(STATUS_BAD_INPUT, "%s:%zu: there is text after a closing quote", in->path, in->line);
    return out;
}

static const char *tidy(const char *text) {
    size_t length = strlen(text);
    if (length > 0 && !(isgraph((unsigned char)*text) && isgraph((unsigned char)text[length - 1])))
        text = trimmed(text);
    /* The apostrophe that keeps a spreadsheet from reading a formula. */
    return text[0] == '\'' && text[1] && strchr("=+-@'", text[1]) ? text + 1 : text;
}

/* Empty for a blank row. */
static text_list read_row(reader *in, size_t expected) {
    text_list cells = {NEW(const char *, expected), 0, expected};
    bool blank = true;
    for (char ending = in->separator; ending == in->separator;) {
        in->at += strspn(in->at, " ");
        char *start = in->at, *end;
        if (*start == '"')
            end = read_quoted(in);
        else
            end = in->at += strcspn(in->at, (char[]){in->separator, '\n', '\0'});
        ending = *in->at;
        in->at += ending != '\0';
        *end = '\0';
        if (cells.count == MAX_COLUMNS)
            fail(STATUS_BAD_INPUT, "%s:%zu: more than %d columns", in->path, in->line, MAX_COLUMNS);
        PUSH(cells, tidy(start));
        blank = blank && !*LAST(cells);
    }
    in->line++;
    return blank ? (text_list){0} : cells;
}

static void set_header(table *t, text_list names, size_t line) {
    t->header_line = line;
    while (!*LAST(names))
        names.count--;
    for (size_t i = 0; i < names.count; i++) {
        char *name = trimmed(names.items[i]);
        for (char *space = name; (space = strchr(space, ' '));)
            *space = '_';
        if (*name && has_column(t, name))
            fail(STATUS_BAD_INPUT, "%s:%zu: the column '%s' appears twice", t->path, line, name);
        PUSH(t->columns, name);
    }
}

/* 1,234 and 1.234 may be a fraction or a thousand; 0,5 and 1,5E-12 may not. */
static bool may_group_thousands(const char *text, char mark) {
    text += *text == '-';
    size_t before = strspn(text, "0123456789");
    return before >= 1 && before <= 3 && *text != '0' && text[before] == mark &&
           strspn(text + before + 1, "0123456789") == 3 && !text[before + 4];
}

static bool parse_with_comma(const char *text, double *value) {
    if (!strchr(text, ',') || strchr(text, '.'))
        return false;
    char *with_point = trimmed(text);
    *strchrnul(with_point, ',') = '.';
    return parse_number(with_point, value);
}

static void add_cells(table *t, text_list cells, size_t line) {
    while (cells.count > t->columns.count && !*LAST(cells))
        cells.count--;
    if (cells.count != t->columns.count)
        fail(STATUS_BAD_INPUT, "%s:%zu: the row has %zu cells but the header, in line %zu, has %zu",
             t->path, line, cells.count, t->header_line, t->columns.count);
    double value;
    for (size_t i = 0; i < cells.count && !t->decimal_comma; i++)
        t->decimal_comma =
            parse_with_comma(cells.items[i], &value) && !may_group_thousands(cells.items[i], ',');
    PUSH(t->rows, (row){t, cells, line});
}

/* A note, a repeated header or a row of units. A row with anything like a number in it is data, and
 * is read or refused, unless it cannot be: right below the header with no number and too little
 * like one, or behind a # and of another length. */
static bool is_remark(const table *t, const text_list *cells) {
    size_t like_numbers = 0;
    bool has_number = false;
    double value;
    for (size_t i = 0; i < cells->count && !has_number; i++) {
        like_numbers += starts_like_a_number(cells->items[i]);
        has_number = parse_number(cells->items[i], &value);
    }
    if (like_numbers == 0 && !has_number)
        return true;
    if (cells->count != t->columns.count)
        return *cells->items[0] == '#';
    return t->rows.count == 0 && !has_number && like_numbers < NUMBERS_OF_DATA;
}

/* The rows below a header with its columns in another order would be misread. */
static void check_repeated_header(const table *t, const text_list *cells, size_t line) {
    size_t names = 0, moved = 0;
    for (size_t i = 0; i < cells->count; i++) {
        if (*cells->items[i] && has_column(t, cells->items[i])) {
            names++;
            moved += i >= t->columns.count || !same_name(cells->items[i], t->columns.items[i]);
        }
    }
    if (names > 1 && moved > 0)
        fail(STATUS_BAD_INPUT,
             "%s:%zu: this header has its columns in another order than that in line %zu", t->path,
             line, t->header_line);
}

table *parse_table(const char *text, const char *path, const char *expected) {
    table *t = NEW(table, 1);
    table_start start = find_header(text, path, expected);
    reader in = {path, copy_of(start.at, strlen(start.at)), start.separator, start.line};
    t->path = path;
    for (const char *at = in.at; *at; at++)
        t->rows.capacity += *at == '\n';
    t->rows.items = NEW(row, t->rows.capacity);
    while (*in.at) {
        size_t line = in.line;
        if (*in.at == '\n') {
            in.at++;
            in.line++;
            continue;
        }
        text_list cells = read_row(&in, t->columns.count);
        if (cells.count == 0)
            continue;
        if (t->columns.count == 0)
            set_header(t, cells, line);
        else if (*expected && is_remark(t, &cells))
            check_repeated_header(t, &cells, line);
        else
            add_cells(t, cells, line);
    }
    if (t->columns.count == 0)
        fail(STATUS_BAD_INPUT, "%s is empty; it needs at least a header", path);
    return t;
}

table *read_table(const char *path) {
    return parse_table(read_text(path, MAX_BYTES), path, "");
}

const table *reference_data(const char *name) {
    return read_table(data_file(path_in("reference-data", name)));
}

static size_t column_index(const table *t, const char *name) {
    size_t i = 0;
    while (i < t->columns.count && !same_name(t->columns.items[i], name))
        i++;
    return i;
}

bool has_column(const table *t, const char *name) {
    return column_index(t, name) < t->columns.count;
}

const char *cell(const row *r, const char *column) {
    size_t i = column_index(r->owner, column);
    if (i == r->owner->columns.count)
        fail(STATUS_BAD_INPUT, "%s:%zu: the header has no column '%s'", r->owner->path,
             r->owner->header_line, column);
    return r->cells.items[i];
}

/* `text` is the cell or a part of it. */
static bool parse_in(const row *r, const char *column, const char *text, double *value) {
    bool comma = r->owner->decimal_comma;
    if (may_group_thousands(text, comma ? '.' : ','))
        fail(STATUS_BAD_INPUT,
             "%s:%zu: %s is '%s', which may be a fraction or a thousand; save the file without "
             "thousands separators",
             r->owner->path, r->line, column, text);
    return parse_number(text, value) || (comma && parse_with_comma(text, value));
}

double number_in(const row *r, const char *column) {
    const char *text = cell(r, column);
    double value = NAN;
    if (*text && !parse_in(r, column, text, &value))
        fail(STATUS_BAD_INPUT, "%s:%zu: %s is '%.60s', which is not a number", r->owner->path,
             r->line, column, text);
    return value;
}

double optional_number_in(const row *r, const char *column) {
    return has_column(r->owner, column) ? number_in(r, column) : NAN;
}

double fraction_in(const row *r, const char *column) {
    const char *text = cell(r, column);
    text_list parts = split(text + (*text == '\'' || *text == '='), '/');
    double above = NAN, below = 1;
    if (*text && (parts.count == 0 || parts.count > 2 ||
                  !parse_in(r, column, trimmed(parts.items[0]), &above) ||
                  (parts.count == 2 && !parse_in(r, column, trimmed(parts.items[1]), &below))))
        fail(STATUS_BAD_INPUT,
             "%s:%zu: %s is '%.60s', which is neither a number nor a fraction such as 1/3. If a "
             "spreadsheet has made a date of a fraction, type it there as =1/3",
             r->owner->path, r->line, column, text);
    return isfinite(below) ? above / below : NAN;
}
