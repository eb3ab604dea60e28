#ifndef HTML_H
#define HTML_H

#include "support/table.h"

const char *template_text(const char *name);
void begin_page(buffer *page, const char *title);
const char *end_page(buffer *page);
/* Safe between tags and inside quoted attributes, in XML too. */
const char *escaped(const char *text);
void append_html_table(buffer *page, const table *t);
/* The relative address of a file in the folder of an experiment. */
const char *address_of(const char *experiment_name, const char *file);
/* The file as a data URL for an image, where its markup can neither run nor clash with another's.
 */
const char *svg_address(const char *path);

#endif
