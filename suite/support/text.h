/* Building and reading text. The program never calls setlocale, so numbers are the C locale's. */
#ifndef TEXT_H
#define TEXT_H

#include "support/fail.h"
#include "support/pool.h"

#include <stdint.h>

#define NO_BREAK_SPACE "\xc2\xa0"

typedef struct {
    char *bytes;
    size_t length, capacity;
} buffer;

void append_bytes(buffer *b, const char *bytes, size_t length);
void append(buffer *b, const char *text);
PRINTF_LIKE(2, 3) void appendf(buffer *b, const char *format, ...);
/* Puts `separator` first unless the buffer is empty. */
void append_item(buffer *b, const char *separator, const char *text);
const char *contents(const buffer *b);

PRINTF_LIKE(1, 2) __attribute__((returns_nonnull)) char *textf(const char *format, ...);
/* Each replaces the text, or the list and its texts, by a fresh copy. NULL stays NULL. */
void renew_text(const char **text);
void renew_texts(text_list *texts);
char *copy_of(const char *bytes, size_t length);
/* Without surrounding blanks, no-break spaces included. */
char *trimmed(const char *text);
/* Each occurrence. */
const char *replaced(const char *text, const char *old, const char *with);
text_list split(const char *text, char separator);
bool ends_with(const char *text, const char *end);
bool has_control_characters(const char *text);
size_t display_width(const char *text);
/* The length of the longest start of `text` that is valid UTF-8. */
size_t valid_utf8_length(const char *text, size_t length);
/* With '?' for each byte that is not UTF-8. */
char *as_utf8(const char *text);
/* Likewise, and with a space for each control character. */
const char *printable(const char *text);
/* Quoted for a POSIX shell, where that is needed. */
const char *shell_word(const char *text);
uint64_t hash_of(const void *bytes, size_t length);

/* Names ignore letter case and treat '_' as '-'. Lists of names end in NULL. */
bool same_name(const char *a, const char *b);
char *normal_name(const char *name);
int find_name(const char *name, const char *const *names);
/* "unknown WHAT 'name'", with the nearest valid name and all of them. */
const char *unknown_name(const char *what, const char *name, const char *const *names);

/* Takes 1e-12, 1E-12 and 1d-12, and also nan and inf. */
bool parse_number(const char *text, double *value);
/* The shortest text that reads back exactly; empty for NaN. */
const char *exact_number(double value);
/* For people; "-" for NaN. */
const char *short_number(double value);
/* "1 case" or "2 cases". */
const char *number_and_noun(size_t count, const char *noun);
const char *short_seconds(double seconds);

#endif
