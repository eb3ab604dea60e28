/* How a curve looks. Its line tells the method, and its marker and colour the preconditioner, so
 * that schemes can be told apart without colour. */
#ifndef STYLE_H
#define STYLE_H

#include "formats/descriptor/settings.h"

/* scripts/templates/figure.gp has the same numbers. */
typedef enum {
    SHAPE_SOLID,
    SHAPE_DASHED,
    SHAPE_DASH_DOTTED,
    SHAPE_DOTTED,
    SHAPE_THIN,
    SHAPE_MARKS, /* this and the following have no line through their points */
    SHAPE_BOXES,
    SHAPE_CELLS,
    SHAPE_ARROWS
} shape;

/* gnuplot's point types. From SQUARE on they are open, and the next number is the filled one. */
enum {
    PLUS = 1,
    CROSS,
    STAR,
    SQUARE,
    CIRCLE = 6,
    DISC,
    TRIANGLE,
    WEDGE = 10,
    DIAMOND = 12,
    PENTAGON = 14
};

typedef struct {
    shape shape;
    unsigned colour;
    int marker; /* 0 for none */
} style;

static const unsigned black = 0x000000, grey = 0x777777;

style style_of_scheme(const settings *s);
/* For several curves of one scheme. The first, 0, keeps the look. */
style style_variant(style look, size_t index);
style style_number(size_t index);
/* Of the usual size. The methods' differ, so that one shows inside the other. */
double marker_size_of(const style *s);

#endif
