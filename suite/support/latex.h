/* Text and tables for LaTeX. They need no package. */
#ifndef LATEX_H
#define LATEX_H

#include "support/table.h"

const char *latex_text(const char *text);
/* A tabular, for \input. The key columns come first, and columns that say nothing new move to a
 * line below it. With the package graphicx, a table that is wider than the line is scaled down. */
const char *table_as_latex(const table *t);

#endif
