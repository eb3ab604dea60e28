/* A panel's points as gnuplot data blocks, one for each layer that the template draws. Sorting them
 * here spares gnuplot an expression for each point and layer, which costs it two system calls. */
#ifndef LAYERS_H
#define LAYERS_H

#include "formats/figure/figure.h"

/* Those that have one are the data sets of the block "curves", in their order. */
bool has_line(const series *s);
void add_layers(buffer *script, const panel *p, size_t number, bool dots_measured);

#endif
