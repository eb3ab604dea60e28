#include "formats/figure/layers.h"

#include <math.h>

enum { CELLS, BOXES, LINES, DOTTED, DASHED, SOLID, BARS, MARKERS, STROKES, LAYERS };

static const char *const names[LAYERS] = {"cells", "boxes", "lines",   "dotted", "dashed",
                                          "solid", "bars",  "markers", "strokes"};
static const unsigned white = 0xFFFFFF;
static const double dot_size = 0.36, stroke_size = 1.5; /* of a marker's */

static void add_extent(buffer *layer, const point *at, unsigned colour) {
    appendf(layer, "%.6g %.6g %.6g %.6g %.6g %.6g %u\n", at->x.median, at->y.median,
            fmin(at->x.low, at->x.median), fmax(at->x.high, at->x.median),
            fmin(at->y.low, at->y.median), fmax(at->y.high, at->y.median), colour);
}

static void add_marker(buffer *layer, const point *at, double size, int type, unsigned colour) {
    appendf(layer, "%.6g %.6g %g %d %u\n", at->x.median, at->y.median, size, type, colour);
}

/* An empty line breaks it. */
static void add_line(buffer *layer, const series *s, bool measured_only) {
    bool is_broken = true;
    EACH (at, s->points) {
        bool is_left_out = measured_only && at->projected;
        if (!is_left_out)
            appendf(layer, "%s%.6g %.6g %u\n", is_broken || at->starts_anew ? "\n" : "",
                    at->x.median, at->y.median, s->style.colour);
        is_broken = is_left_out;
    }
}

static void add_mark(buffer *layers, const style *look, const point *at) {
    if (at->is_minor) {
        add_marker(&layers[MARKERS], at, dot_size, CIRCLE, look->colour);
    } else if (look->marker <= STAR) {
        add_marker(&layers[STROKES], at, stroke_size, look->marker, look->colour);
    } else {
        if (at->x.high > at->x.low || at->y.high > at->y.low)
            add_extent(&layers[BARS], at, look->colour);
        if (at->projected)
            add_marker(&layers[MARKERS], at, 1, look->marker, white);
        add_marker(&layers[MARKERS], at, 1, look->marker - at->projected, look->colour);
    }
}

/* A curve is dashed throughout, and solid on top of that between measured points. */
static void sort_into(buffer *layers, const series *s) {
    shape kind = s->style.shape;
    if (kind == SHAPE_LINE || kind == SHAPE_DOTTED)
        add_line(&layers[kind == SHAPE_LINE ? LINES : DOTTED], s, false);
    if (kind == SHAPE_SOLID)
        add_line(&layers[SOLID], s, false);
    if (kind == SHAPE_CURVE) {
        add_line(&layers[DASHED], s, false);
        add_line(&layers[SOLID], s, true);
    }
    EACH (at, s->points) {
        if (kind == SHAPE_BOXES || kind == SHAPE_CELLS)
            add_extent(&layers[kind == SHAPE_BOXES ? BOXES : CELLS], at, s->style.colour);
        if (s->style.marker > 0)
            add_mark(layers, &s->style, at);
    }
}

/* gnuplot warns of a block without rows, but not of a row without values. */
void add_layers(buffer *script, const panel *p, size_t number) {
    buffer layers[LAYERS] = {{0}};
    EACH (s, p->series)
        sort_into(layers, *s);
    for (size_t i = 0; i < LAYERS; i++)
        appendf(script, "$%s%zu << END\n%sEND\n", names[i], number,
                layers[i].length > 0 ? contents(&layers[i]) : "1 NaN 1 1 1 1 0\n");
}
