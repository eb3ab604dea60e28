#include "support/table_header.h"

#include "support/text.h"

#include <ctype.h>
#include <string.h>

#define SEPARATORS ",;\t|"

/* Quotes are dropped and not parsed, since a title need not be valid CSV. */
static text_list rough_cells(const char *line, char separator) {
    text_list cells = split(replaced(copy_of(line, strcspn(line, "\n")), "\"", ""), separator);
    EACH (text, cells)
        *text = trimmed(*text);
    return cells;
}

static size_t names_in(const text_list *cells, const text_list *expected) {
    size_t found = 0;
    EACH (name, *expected) {
        bool is_there = false;
        EACH (text, *cells)
            is_there |= same_name(*text, *name);
        found += is_there;
    }
    return found;
}

/* A spreadsheet may have put ' or = before it. */
bool starts_like_a_number(const char *text) {
    return isdigit((unsigned char)text[strspn(text, "'=+-.,")]);
}

static bool is_number(const char *text) {
    double value;
    return parse_number(text + strspn(text, "'="), &value);
}

/* With any separator, since a row that was pasted in may have its own. */
static bool looks_like_data(const char *line) {
    for (const char *separator = SEPARATORS; *separator; separator++) {
        text_list cells = rough_cells(line, *separator);
        size_t numbers = 0;
        EACH (text, cells)
            numbers += is_number(*text);
        if (numbers >= NUMBERS_OF_DATA)
            return true;
    }
    return false;
}

static table_start next_line(table_start from) {
    const char *end = strchrnul(from.at, '\n');
    return (table_start){*end ? end + 1 : end, from.line + 1, from.separator};
}

/* Spreadsheets may name the separator in a first line "sep=;". It is 0 if they do not. */
static table_start after_preamble(const char *text) {
    table_start start = {text, 1, 0};
    for (; *start.at == '\n' || *start.at == ' '; start.at++)
        start.line += *start.at == '\n';
    if (strncasecmp(start.at, "sep=", 4) != 0 || !start.at[4] || !strchr(SEPARATORS, start.at[4]))
        return start;
    start.separator = start.at[4];
    return next_line(start);
}

/* Of two equally good lines the later wins, since a note may list the columns too. */
static table_start best_line(table_start first, const text_list *expected) {
    const char *separators = first.separator ? textf("%c", first.separator) : SEPARATORS;
    table_start best = {0};
    size_t most = 0;
    for (table_start l = first; *l.at; l = next_line(l)) {
        if (most == expected->count && looks_like_data(l.at))
            break;
        for (const char *separator = separators; *separator; separator++) {
            text_list cells = rough_cells(l.at, *separator);
            size_t found = names_in(&cells, expected);
            if (found > most || (found == expected->count && best.at != l.at)) {
                most = found;
                best = (table_start){l.at, l.line, *separator};
            }
        }
    }
    return best;
}

table_start find_header(const char *text, const char *path, const char *expected) {
    text_list names = split(expected, ' ');
    table_start first = after_preamble(text);
    table_start header = names.count > 0 ? best_line(first, &names) : (table_start){0};
    if (!header.at) {
        const char *separator = first.separator ? &first.separator : strpbrk(first.at, SEPARATORS);
        return (table_start){first.at, first.line, (char)(separator ? *separator : ',')};
    }
    for (table_start l = first; l.at < header.at; l = next_line(l))
        if (looks_like_data(l.at))
            fail(STATUS_BAD_INPUT,
                 "%s:%zu: this looks like a row of the table, but the header is below it, in line "
                 "%zu; move the header up",
                 path, l.line, header.line);
    return header;
}
