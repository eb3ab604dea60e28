/* Text as editors and spreadsheets save it. */
#include "support/files.h"

#include <iconv.h>
#include <string.h>

/* Without a byte-order mark, zero bytes beside an ASCII character give UTF-16 away. */
static const char *wide_encoding(const char *bytes, size_t length) {
    if (length >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (length >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (length >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return NULL;
}

static char *to_utf8(const char *encoding, const char *bytes, size_t *length, const char *path) {
    size_t unread = *length, room = 2 * unread;
    char *text = NEW(char, room + 1), *in = (char *)bytes, *out = text;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        fail(STATUS_ENVIRONMENT, "%s is in %s, which this system cannot convert", path, encoding);
    size_t result = iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    if (result == (size_t)-1)
        fail(STATUS_BAD_INPUT, "%s begins as %s but is cut short or damaged", path, encoding);
    *length = (size_t)(out - text);
    return text;
}

const char *decode_text(const char *bytes, size_t length, const char *path) {
    const char *encoding = wide_encoding(bytes, length);
    char *text = encoding ? to_utf8(encoding, bytes, &length, path) : copy_of(bytes, length);
    size_t valid = valid_utf8_length(text, length), kept = 0, line = 1, at = 0;
    while (strncmp(text + at, "\xef\xbb\xbf", 3) == 0)
        at += 3;
    for (; at < valid; at++) {
        if (text[at] == '\r' && text[at + 1] == '\n')
            continue;
        text[kept] = (char)(text[at] == '\r' ? '\n' : text[at]);
        line += text[kept++] == '\n';
    }
    if (valid < length)
        fail(STATUS_BAD_INPUT,
             "%s:%zu: the byte 0x%02x is not UTF-8 text; if the file uses a code page, save it as "
             "UTF-8",
             path, line, (unsigned char)text[valid]);
    text[kept] = '\0';
    return text;
}
