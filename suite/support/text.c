#include "support/text.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *room_for(buffer *b, size_t length) {
    if (!b->bytes || b->length + length >= b->capacity) {
        b->capacity = 2 * b->length + length + 32;
        char *larger = NEW(char, b->capacity);
        if (b->bytes)
            memcpy(larger, b->bytes, b->length);
        b->bytes = larger;
    }
    b->length += length;
    b->bytes[b->length] = '\0';
    return b->bytes + b->length - length;
}

void append_bytes(buffer *b, const char *bytes, size_t length) {
    memcpy(room_for(b, length), bytes, length);
}

void append(buffer *b, const char *text) {
    append_bytes(b, text, strlen(text));
}

PRINTF_LIKE(2, 0) static void append_formatted(buffer *b, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char small[256];
    int printed = vsnprintf(small, sizeof small, format, arguments);
    size_t length = printed > 0 ? (size_t)printed : 0;
    if (length < sizeof small)
        append_bytes(b, small, length);
    else
        vsnprintf(room_for(b, length), length + 1, format, again);
    va_end(again);
}

void appendf(buffer *b, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_formatted(b, format, arguments);
    va_end(arguments);
}

char *textf(const char *format, ...) {
    buffer b = {0};
    va_list arguments;
    va_start(arguments, format);
    append_formatted(&b, format, arguments);
    va_end(arguments);
    return b.bytes;
}

void append_item(buffer *b, const char *separator, const char *text) {
    if (b->length > 0)
        append(b, separator);
    append(b, text);
}

const char *contents(const buffer *b) {
    return b->bytes ? b->bytes : "";
}

char *copy_of(const char *bytes, size_t length) {
    return memcpy(NEW(char, length + 1), bytes, length);
}

void renew_text(const char **text) {
    *text = *text ? copy_of(*text, strlen(*text)) : NULL;
}

void renew_texts(text_list *texts) {
    text_list fresh = {0};
    EACH (text, *texts)
        PUSH(fresh, copy_of(*text, strlen(*text)));
    *texts = fresh;
}

const char *replaced(const char *text, const char *old, const char *with) {
    buffer out = {0};
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old)) {
        append_bytes(&out, text, (size_t)(at - text));
        append(&out, with);
    }
    append(&out, text);
    return contents(&out);
}

static size_t blank_length(const char *at) {
    return isspace((unsigned char)*at) ? 1 : strncmp(at, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

char *trimmed(const char *text) {
    while (blank_length(text) > 0)
        text += blank_length(text);
    size_t end = 0;
    for (size_t at = 0; text[at];) {
        size_t blank = blank_length(text + at);
        at += blank > 0 ? blank : 1;
        if (blank == 0)
            end = at;
    }
    return copy_of(text, end);
}

text_list split(const char *text, char separator) {
    text_list parts = {0};
    while (*text) {
        const char *end = strchrnul(text, separator);
        PUSH(parts, copy_of(text, (size_t)(end - text)));
        text = *end ? end + 1 : end;
    }
    return parts;
}

bool ends_with(const char *text, const char *end) {
    size_t length = strlen(text), end_length = strlen(end);
    return length >= end_length && strcmp(text + length - end_length, end) == 0;
}

bool has_control_characters(const char *text) {
    for (; *text; text++)
        if (iscntrl((unsigned char)*text))
            return true;
    return false;
}

size_t display_width(const char *text) {
    size_t width = 0;
    for (; *text; text++)
        width += ((unsigned char)*text & 0xc0) != 0x80;
    return width;
}

size_t valid_utf8_length(const char *text, size_t length) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    size_t at = 0;
    while (at < length) {
        uint32_t code = (unsigned char)text[at];
        size_t more = code < 0x80 ? 0 : code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
        if (code == 0 || (more > 0 && (code < 0xc0 || code > 0xf4)) || more >= length - at)
            return at;
        code &= more > 0 ? 0x3fU >> more : 0x7fU;
        for (size_t i = 1; i <= more; i++) {
            if (((unsigned char)text[at + i] & 0xc0) != 0x80)
                return at;
            code = code << 6 | ((unsigned char)text[at + i] & 0x3fU);
        }
        if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
            return at;
        at += more + 1;
    }
    return at;
}

char *as_utf8(const char *text) {
    size_t length = strlen(text);
    char *clean = copy_of(text, length);
    for (size_t at = 0; (at += valid_utf8_length(clean + at, length - at)) < length;)
        clean[at] = '?';
    return clean;
}

const char *printable(const char *text) {
    char *clean = as_utf8(text);
    for (char *c = clean; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    return clean;
}

const char *shell_word(const char *text) {
    const char *plain = text;
    while (isalnum((unsigned char)*plain) || (*plain && strchr("_-./=,:+", *plain)))
        plain++;
    if (*text && !*plain)
        return text;
    buffer inside = {0};
    for (; *text; text++)
        append_bytes(&inside, *text == '\'' ? "'\\''" : text, *text == '\'' ? 4 : 1);
    return textf("'%s'", contents(&inside));
}

/* FNV-1a. It tells files apart and finds torn records; it is no defence against forgery. */
uint64_t hash_of(const void *bytes, size_t length) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    return hash;
}

static char folded(char c) {
    return (char)(c == '_' ? '-' : tolower((unsigned char)c));
}

bool same_name(const char *a, const char *b) {
    for (; *a && folded(*a) == folded(*b); b++)
        a++;
    return !*a && !*b;
}

char *normal_name(const char *name) {
    char *normal = trimmed(name);
    for (char *c = normal; *c; c++)
        *c = folded(*c);
    return normal;
}

int find_name(const char *name, const char *const *names) {
    for (int i = 0; names[i]; i++)
        if (same_name(name, names[i]))
            return i;
    return -1;
}

static size_t edit_distance(const char *a, const char *b) {
    size_t length = strlen(b);
    size_t *row = NEW(size_t, length + 1);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replace = diagonal + (folded(a[i]) != folded(b[j - 1]));
            size_t insert = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replace < insert ? replace : insert;
        }
    }
    return row[length];
}

const char *unknown_name(const char *what, const char *name, const char *const *names) {
    const char *shown = textf("%.80s", name), *nearest = NULL;
    size_t least = SIZE_MAX;
    buffer all = {0};
    for (; *names; names++) {
        size_t distance = edit_distance(shown, *names);
        if (distance < least) {
            least = distance;
            nearest = *names;
        }
        append_item(&all, ", ", *names);
    }
    if (!nearest)
        return textf("unknown %s '%s'; there are none", what, shown);
    return textf("unknown %s '%s'; did you mean '%s'? (valid: %s)", what, shown, nearest,
                 contents(&all));
}

bool parse_number(const char *text, double *value) {
    char digits[100], *end;
    size_t length = 0;
    if (strncmp(text, "\xe2\x88\x92", 3) == 0) { /* the typographic minus */
        digits[length++] = '-';
        text += 3;
    }
    for (; *text && length + 1 < sizeof digits; text++)
        digits[length++] = (char)(folded(*text) == 'd' ? 'e' : *text);
    digits[length] = '\0';
    *value = strtod(digits, &end);
    return !*text && end != digits && !*end && !strpbrk(digits, "xX(");
}

const char *exact_number(double value) {
    char text[32] = "";
    for (int digits = 15; digits <= 17 && !isnan(value); digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    return copy_of(text, strlen(text));
}

const char *short_number(double value) {
    if (isnan(value))
        return "-";
    return textf(fabs(value) >= 100 && fabs(value) < 1e7 ? "%.0f" : "%.3g", value);
}

const char *short_seconds(double seconds) {
    static const char *const units[] = {"s", "ms", "µs", "ns"};
    size_t unit = 0;
    for (; seconds < 1 && unit + 1 < COUNT_OF(units); unit++)
        seconds *= 1000;
    return isnan(seconds) ? "-" : textf("%s %s", short_number(seconds), units[unit]);
}

const char *number_and_noun(size_t count, const char *noun) {
    return textf("%zu %s%s", count, noun, count == 1 ? "" : "s");
}
