#include "formats/figure/field.h"

#include <math.h>

enum { STRIPES = 120, STRIPE_CELLS = 240 }; /* fine enough that print hardly shows the steps */

static double at_fraction(const axis_style *axis, double fraction) {
    return axis->least * pow(axis->most / axis->least, fraction);
}

field sample_field(const panel *p, size_t side,
                   double (*of)(double x, double y, const void *context), const void *context) {
    field f = {p, side, NEW(double, side *side)};
    for (size_t row = 0; row < side; row++)
        for (size_t column = 0; column < side; column++)
            f.values[row * side + column] =
                of(at_fraction(&p->x, (double)column / (double)(side - 1)),
                   at_fraction(&p->y, (double)row / (double)(side - 1)), context);
    return f;
}

/* At fractions of the panel, below 1. */
static double interpolated(const field *f, double x, double y) {
    double column, row, right = modf(x * (double)(f->side - 1), &column),
                        up = modf(y * (double)(f->side - 1), &row);
    const double *low = f->values + (size_t)row * f->side + (size_t)column, *high = low + f->side;
    return (1 - up) * ((1 - right) * low[0] + right * low[1]) +
           up * ((1 - right) * high[0] + right * high[1]);
}

static spread between(const axis_style *axis, double from, double to) {
    return (spread){at_fraction(axis, (from + to) / 2), at_fraction(axis, from),
                    at_fraction(axis, to), NAN};
}

/* Cells of one band are joined along a stripe. They overlap a little, or seams would show. */
void add_bands(const field *values, const double *bounds, size_t count, series *const *bands) {
    const panel *p = values->panel;
    for (int stripe = 0; stripe < STRIPES; stripe++) {
        spread y = between(&p->y, (double)stripe / STRIPES, fmin((stripe + 1.6) / STRIPES, 1));
        size_t current = 0;
        for (int cell = 0, first = 0; cell <= STRIPE_CELLS; cell++) {
            size_t band = 0;
            while (cell < STRIPE_CELLS && band < count &&
                   interpolated(values, (cell + 0.5) / STRIPE_CELLS, (stripe + 0.5) / STRIPES) >=
                       bounds[band])
                band++;
            if (cell > 0 && (band != current || cell == STRIPE_CELLS)) {
                add_point(p, bands[current],
                          (point){.x = between(&p->x, (double)first / STRIPE_CELLS,
                                               fmin((cell + 1.0) / STRIPE_CELLS, 1)),
                                  .y = y});
                first = cell;
            }
            current = band;
        }
    }
}

/* An edge of the grid: from a point to the next on its right, or to the next above. */
typedef struct {
    size_t column, row;
    bool is_upright;
} edge;

typedef struct {
    const field *field;
    series *line;
    bool *is_drawn; /* by edge */
} tracing;

/* Between 0 and 1 if the contour crosses the edge; else NaN. */
static double crossing(const field *f, edge e) {
    if (e.column + !e.is_upright >= f->side || e.row + e.is_upright >= f->side)
        return NAN;
    const double *from = f->values + e.row * f->side + e.column;
    double to = from[e.is_upright ? f->side : 1];
    return (*from > 0) != (to > 0) ? *from / (*from - to) : NAN;
}

static bool *drawn_flag(const tracing *t, edge e) {
    return &t->is_drawn[2 * (e.row * t->field->side + e.column) + e.is_upright];
}

static bool is_to_draw(const tracing *t, edge e) {
    return !isnan(crossing(t->field, e)) && !*drawn_flag(t, e);
}

static void draw_crossing(const tracing *t, edge e, bool starts_anew) {
    const field *f = t->field;
    double along = crossing(f, e), last = (double)(f->side - 1);
    add_point(f->panel, t->line,
              (point){exactly(at_fraction(&f->panel->x,
                                          ((double)e.column + (e.is_upright ? 0 : along)) / last)),
                      exactly(at_fraction(&f->panel->y,
                                          ((double)e.row + (e.is_upright ? along : 0)) / last)),
                      .starts_anew = starts_anew});
    *drawn_flag(t, e) = true;
}

/* Moves to another edge of the two cells beside this one, if the contour goes on there. */
static bool advance(const tracing *t, edge *e) {
    for (size_t back = 0; back <= 1; back++) {
        if (back > (e->is_upright ? e->column : e->row))
            continue;
        size_t column = e->column - (e->is_upright ? back : 0),
               row = e->row - (e->is_upright ? 0 : back);
        const edge sides[] = {{column, row, false},
                              {column + 1, row, true},
                              {column, row + 1, false},
                              {column, row, true}};
        for (size_t i = 0;
             column + 1 < t->field->side && row + 1 < t->field->side && i < COUNT_OF(sides); i++) {
            if (is_to_draw(t, sides[i])) {
                *e = sides[i];
                return true;
            }
        }
    }
    return false;
}

static void follow_from(const tracing *t, edge start) {
    for (int way = 0, ways = is_to_draw(t, start) ? 2 : 0; way < ways; way++) {
        draw_crossing(t, start, true);
        for (edge e = start; advance(t, &e);)
            draw_crossing(t, e, false);
    }
}

/* Marching squares. Whole lines have clean joins, and make a smaller file than their pieces. */
void add_contour(const field *values, series *line) {
    size_t side = values->side;
    tracing t = {values, line, NEW(bool, 2 * side * side)};
    for (size_t row = 0; row < side; row++) {
        for (size_t column = 0; column < side; column++) {
            follow_from(&t, (edge){column, row, false});
            follow_from(&t, (edge){column, row, true});
        }
    }
}
