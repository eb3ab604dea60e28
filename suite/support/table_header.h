/* Where a table begins, in a file that may have a title and notes above it. */
#ifndef TABLE_HEADER_H
#define TABLE_HEADER_H

#include <stdbool.h>
#include <stddef.h>

/* A title may have a date or a version. Each row of our tables has at least this many numbers. */
enum { NUMBERS_OF_DATA = 3 };

typedef struct {
    const char *at; /* the start of the header's line */
    size_t line;
    char separator;
} table_start;

/* The header is the line with the most of the `expected` names, which are separated by spaces. If
 * none has any, it is the first line that is not blank. Fails if there are data above it. */
table_start find_header(const char *text, const char *path, const char *expected);
bool starts_like_a_number(const char *text);

#endif
