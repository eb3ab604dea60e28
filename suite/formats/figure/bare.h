#ifndef BARE_H
#define BARE_H

#include "formats/figure/figure.h"

/* In inches. Narrower figures have no room for their labels. */
static const double least_bare_width = 2.5, most_bare_width = 20;

/* Lays a figure out for a manuscript, `width` inches wide or for 0 as suits its panels. It loses
 * its title and notes, which are returned as a caption in LaTeX. */
const char *make_bare(figure *f, double width);

#endif
