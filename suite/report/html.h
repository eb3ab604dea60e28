#ifndef HTML_H
#define HTML_H

#include "support/table.h"

/* Safe between tags and inside quoted attributes. */
const char *escaped(const char *text);
void append_html_table(buffer *page, const table *t);
/* As an image, where a picture's own markup can neither run nor clash with another's. */
void append_svg(buffer *page, const char *path, const char *description);

#endif
