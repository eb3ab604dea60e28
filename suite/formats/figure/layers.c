#include "formats/figure/layers.h"

#include <math.h>

enum { CELLS, BOXES, ARROWS, BARS, MARKERS, LAYERS };

static const char *const names[LAYERS] = {"cells", "boxes", "arrows", "bars", "markers"};
static const double dot_size = 0.36; /* of a marker's */

static void add_extent(buffer *layer, const point *at, unsigned colour) {
    appendf(layer, "%.6g %.6g %.6g %.6g %.6g %.6g %u\n", at->x.median, at->y.median,
            fmin(at->x.low, at->x.median), fmax(at->x.high, at->x.median),
            fmin(at->y.low, at->y.median), fmax(at->y.high, at->y.median), colour);
}

static void add_arrow(buffer *layer, const point *at, unsigned colour) {
    appendf(layer, "%.6g %.6g %.6g %.6g %u\n", at->x.median, at->y.median,
            at->x.high - at->x.median, at->y.high - at->y.median, colour);
}

static void add_marker(buffer *layer, const point *at, double size, int type, unsigned colour) {
    appendf(layer, "%.6g %.6g %g %d %u\n", at->x.median, at->y.median, size, type, colour);
}

static void add_mark(buffer *layers, const style *look, const point *at, bool dots_measured) {
    if (at->x.high > at->x.low || at->y.high > at->y.low)
        add_extent(&layers[BARS], at, look->colour);
    if (!at->is_minor)
        add_marker(&layers[MARKERS], at, marker_size_of(look), look->marker, look->colour);
    if (at->is_minor || (dots_measured && !at->projected))
        add_marker(&layers[MARKERS], at, dot_size, DISC, look->colour);
}

static void sort_into(buffer *layers, const series *s, bool dots_measured) {
    shape kind = s->style.shape;
    EACH (at, s->points) {
        if (kind == SHAPE_BOXES || kind == SHAPE_CELLS)
            add_extent(&layers[kind == SHAPE_BOXES ? BOXES : CELLS], at, s->style.colour);
        if (kind == SHAPE_ARROWS)
            add_arrow(&layers[ARROWS], at, s->style.colour);
        if (s->style.marker > 0)
            add_mark(layers, &s->style, at, dots_measured && !s->is_untimed);
    }
}

bool has_line(const series *s) {
    return s->style.shape < SHAPE_MARKS && s->points.count > 1;
}

/* Each is a data set of its own, since with a colour for each point its dashes would start anew
 * there. One empty line breaks a curve, and two end it. */
static void add_curves(buffer *script, const panel *p, size_t number) {
    appendf(script, "$curves%zu << END\n", number);
    EACH (s, p->series) {
        if (!has_line(*s))
            continue;
        EACH (at, (*s)->points)
            appendf(script, "%s%.6g %.6g\n",
                    at->starts_anew && at != (*s)->points.items ? "\n" : "", at->x.median,
                    at->y.median);
        append(script, "\n\n");
    }
    append(script, "1 NaN\nEND\n");
}

/* gnuplot warns of a block without rows, but not of a row without values. */
void add_layers(buffer *script, const panel *p, size_t number, bool dots_measured) {
    buffer layers[LAYERS] = {{0}};
    EACH (s, p->series)
        sort_into(layers, *s, dots_measured && !p->is_untimed);
    for (size_t i = 0; i < LAYERS; i++)
        appendf(script, "$%s%zu << END\n%sEND\n", names[i], number,
                layers[i].length > 0 ? contents(&layers[i]) : "1 NaN 1 1 1 1 0\n");
    add_curves(script, p, number);
}
