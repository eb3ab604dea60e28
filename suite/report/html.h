#ifndef HTML_H
#define HTML_H

#include "support/table.h"

/* Safe between tags and inside quoted attributes. */
const char *escaped(const char *text);
void append_html_table(buffer *page, const table *t);
/* The file as a data URL for an image, where its markup can neither run nor clash with another's.
 */
const char *svg_address(const char *path);

#endif
