/* The one legend under a figure, which has each name once. */
#ifndef LEGEND_H
#define LEGEND_H

#include "formats/figure/figure.h"

typedef struct {
    const char *text;
    style style;
    bool has_dot;
    double left; /* in inches */
    size_t row;  /* from 0 */
} legend_entry;

typedef LIST(legend_entry) legend;

legend legend_of(const figure *f);

#endif
