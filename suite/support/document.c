#include "support/document.h"

#include <stdio.h>
#include <string.h>

static size_t rows_shown(const passage *p) {
    size_t all = p->table ? p->table->rows.count : 0;
    return p->most_rows > 0 && p->most_rows < all ? p->most_rows : all;
}

static const char *note_of_more(const passage *p) {
    size_t more = p->table ? p->table->rows.count - rows_shown(p) : 0;
    return more > 0 ? textf("and %zu more; --all shows them\n", more) : "";
}

void add_text(document *d, const char *text) {
    PUSH(*d, (passage){.text = text});
}

void print_document(const document *d) {
    EACH (p, *d) {
        if (p != d->items)
            putchar('\n');
        if (p->text)
            puts(printable(p->text));
        EACH (item, p->items)
            printf("  %s\n", printable(*item));
        if (p->table)
            print_table(p->table, rows_shown(p));
        fputs(note_of_more(p), stdout);
    }
}

static const char *markdown_text(const char *text) {
    buffer out = {0};
    for (text = printable(text); *text; text++) {
        if (strchr("&<>", *text))
            appendf(&out, "&#%d;", *text);
        else
            appendf(&out, strchr("\\`*_[]|~#$!", *text) ? "\\%c" : "%c", *text);
    }
    return contents(&out);
}

static void append_markdown_row(buffer *out, const text_list *cells) {
    EACH (text, *cells)
        appendf(out, "| %s ", markdown_text(*text));
    append(out, "|\n");
}

static void append_markdown_table(buffer *out, const passage *p) {
    append(out, "\n");
    append_markdown_row(out, &p->table->columns);
    for (size_t i = 0; i < p->table->columns.count; i++)
        append(out, "|---");
    append(out, "|\n");
    for (size_t i = 0; i < rows_shown(p); i++)
        append_markdown_row(out, &p->table->rows.items[i].cells);
    if (*note_of_more(p))
        appendf(out, "\n%s", note_of_more(p));
}

const char *document_as_markdown(const document *d, const char *heading) {
    buffer out = {0};
    appendf(&out, "## %s\n", markdown_text(heading));
    EACH (p, *d) {
        if (p->text)
            appendf(&out, "\n%s\n", markdown_text(p->text));
        EACH (item, p->items)
            appendf(&out, "%s- %s\n", item == p->items.items ? "\n" : "", markdown_text(*item));
        if (p->table)
            append_markdown_table(&out, p);
    }
    return contents(&out);
}
