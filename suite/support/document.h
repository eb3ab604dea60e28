/* Paragraphs and tables, for the terminal or as Markdown. */
#ifndef DOCUMENT_H
#define DOCUMENT_H

#include "support/table.h"

typedef struct {
    const char *text;
    text_list items;
    const table *table;
    size_t most_rows; /* 0 for all */
} passage;

typedef LIST(passage) document;

void add_text(document *d, const char *text);
void print_document(const document *d);
const char *document_as_markdown(const document *d, const char *heading);

#endif
