/* A function over a panel's area, drawn as bands of colour or as one contour. */
#ifndef FIELD_H
#define FIELD_H

#include "formats/figure/figure.h"

/* Values on a grid that spans the panel's fixed, logarithmic ranges. */
typedef struct {
    const panel *panel;
    size_t side;
    double *values; /* by rows, from the bottom */
} field;

/* The function must be finite everywhere. */
field sample_field(const panel *p, size_t side,
                   double (*of)(double x, double y, const void *context), const void *context);
/* bands[i] gets the area below bounds[i], and the last one what is above all `count` bounds. */
void add_bands(const field *values, const double *bounds, size_t count, series *const *bands);
/* The lines on which the function is 0. */
void add_contour(const field *values, series *line);

#endif
