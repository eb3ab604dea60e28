#include "stages/report/html.h"

#include "support/files.h"

#include <ctype.h>
#include <string.h>

enum { MAX_ROWS = 2000 };

const char *escaped(const char *text) {
    buffer out = {0};
    /* XML has no way to write these two, nor most control characters. */
    text = replaced(replaced(as_utf8(text), "\xef\xbf\xbe", "?"), "\xef\xbf\xbf", "?");
    for (; *text; text++) {
        if (strchr("&<>\"'", *text))
            appendf(&out, "&#%d;", *text);
        else if ((unsigned char)*text < ' ' && *text != '\n' && *text != '\t')
            append(&out, " ");
        else
            append_bytes(&out, text, 1);
    }
    return contents(&out);
}

void append_html_table(buffer *page, const table *t) {
    double number;
    append(page, "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>");
    EACH (column, t->columns)
        appendf(page, "<th>%s</th>", escaped(*column));
    append(page, "</tr></thead>\n<tbody>\n");
    for (size_t i = 0; i < t->rows.count && i < MAX_ROWS; i++) {
        append(page, "<tr>");
        EACH (text, t->rows.items[i].cells)
            appendf(page, parse_number(*text, &number) ? "<td class=\"n\">%s</td>" : "<td>%s</td>",
                    escaped(*text));
        append(page, "</tr>\n");
    }
    append(page, "</tbody></table></div>\n");
    if (t->rows.count > MAX_ROWS)
        appendf(page, "<p>The first %d of %zu rows.</p>\n", MAX_ROWS, t->rows.count);
}

const char *template_text(const char *name) {
    return read_text(data_file(path_in("scripts/templates", name)), 1 << 20);
}

void begin_page(buffer *page, const char *title) {
    appendf(page,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            "<title>sdcdae: %s</title>\n<style>\n%s</style>\n</head>\n<body>\n<main>\n",
            escaped(title), template_text("page.css"));
}

const char *end_page(buffer *page) {
    append(page, "</main>\n</body>\n</html>\n");
    return contents(page);
}

const char *address_of(const char *experiment_name, const char *file) {
    buffer address = {0};
    for (const char *at = textf("%s/%s", experiment_name, file); *at; at++)
        appendf(&address, isalnum((unsigned char)*at) || strchr("/-_.", *at) ? "%c" : "%%%02X",
                (unsigned char)*at);
    return contents(&address);
}

static void append_base64(buffer *page, const unsigned char *bytes, size_t length) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < length; at += 3) {
        size_t count = length - at < 3 ? length - at : 3;
        unsigned bits = 0;
        for (size_t i = 0; i < 3; i++)
            bits = bits << 8 | (i < count ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            append_bytes(page, i <= count ? &digits[bits >> (18 - 6 * i) & 63] : "=", 1);
    }
}

const char *svg_address(const char *path) {
    buffer svg = read_file(path, 1 << 30), address = {0};
    append(&address, "data:image/svg+xml;base64,");
    append_base64(&address, (const unsigned char *)svg.bytes, svg.length);
    return contents(&address);
}
