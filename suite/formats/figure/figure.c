#include "formats/figure/figure.h"

#include <math.h>
#include <sdcdae/sdcdae.h>
#include <string.h>

static const double least_decades = 0.2;

spread exactly(double value) {
    return (spread){value, NAN, NAN, NAN};
}

panel *add_panel(figure *f, const char *title, axis_style x, axis_style y) {
    panel *p = NEW(panel, 1);
    *p = (panel){.title = title, .x = x, .y = y};
    PUSH(f->panels, p);
    return p;
}

series *add_series(panel *p, const char *name, style s) {
    series *added = NEW(series, 1);
    *added = (series){.name = name, .style = s};
    PUSH(p->series, added);
    return added;
}

void add_key(panel *p, const char *name, style s) {
    add_series(p, name, s)->is_key = true;
}

static bool can_show(const axis_style *axis, double value) {
    return fabs(value) < 1e150 && (!axis->logarithmic || value > 1e-150);
}

void add_point(const panel *p, series *s, point at) {
    if (can_show(&p->x, at.x.median) && can_show(&p->y, at.y.median))
        PUSH(s->points, at);
}

void add_level(panel *p, const char *name, double y) {
    double least = NAN, most = NAN;
    EACH (s, p->series) {
        EACH (at, (*s)->points) {
            least = fmin(least, at->x.median);
            most = fmax(most, at->x.median);
        }
    }
    series *level = add_series(p, name, (style){SHAPE_LINE, grey, 0});
    add_point(p, level, (point){.x = exactly(least), .y = exactly(y)});
    add_point(p, level, (point){.x = exactly(most), .y = exactly(y)});
}

static void include_panel(range *r, const panel *p, bool of_y) {
    bool logarithmic = (of_y ? p->y : p->x).logarithmic;
    EACH (s, p->series) {
        EACH (at, (*s)->points) {
            spread value = of_y ? at->y : at->x;
            double low = logarithmic && !(value.low > 0) ? NAN : value.low;
            r->least = fmin(r->least, fmin(value.median, low));
            r->most = fmax(r->most, fmax(value.median, value.high));
        }
    }
}

range values_in(const panel *p) {
    range r = {NAN, NAN};
    include_panel(&r, p, true);
    return r;
}

range range_of(const figure *f, const panel *p, bool of_y) {
    const axis_style *axis = of_y ? &p->y : &p->x;
    if (axis->least < axis->most)
        return (range){axis->least, axis->most};
    range r = {NAN, NAN};
    EACH (other, f->panels)
        if (*other == p || (!axis->own_range && p->shares_ranges && (*other)->shares_ranges &&
                            strcmp(p->shares_ranges, (*other)->shares_ranges) == 0))
            include_panel(&r, *other, of_y);
    if (!isfinite(r.least) || !isfinite(r.most))
        return (range){1, 10};
    double low = axis->logarithmic ? log10(r.least) : r.least;
    double high = axis->logarithmic ? log10(r.most) : r.most;
    double margin = fmax(0.06 * (high - low), high - low > 1e-9 * fabs(high) ? 0 : 0.5);
    if (axis->logarithmic) /* or the axis might have no tic */
        margin = fmax(margin, (least_decades - (high - low)) / 2);
    low = axis->from_zero && low >= 0 ? 0 : low - margin;
    high += margin * (!of_y && p->room_for_labels ? 2.2 : 1);
    return axis->logarithmic ? (range){pow(10, low), pow(10, high)} : (range){low, high};
}

size_t columns_of(const figure *f) {
    return f->columns < f->panels.count ? f->columns : f->panels.count;
}

double width_of(const figure *f) {
    return f->width > 0 ? f->width : columns_of(f) == MAX_COLUMNS ? 10.2 : 7.2;
}

double panel_height_of(const figure *f) {
    return f->panel_height > 0 ? f->panel_height : 2.7;
}

static style style_of_peer(const settings *s) {
    static const style peers[METHOD_COUNT] = {[METHOD_IDA] = {SHAPE_CURVE, 0x000000, SQUARE},
                                              [METHOD_RK8PD] = {SHAPE_CURVE, 0x0072B2, TRIANGLE},
                                              [METHOD_BSIMP] = {SHAPE_CURVE, 0x009E73, WEDGE},
                                              [METHOD_MSBDF] = {SHAPE_CURVE, 0xAA4499, DIAMOND},
                                              [METHOD_RADAU5] = {SHAPE_CURVE, 0xE69F00, SQUARE}};
    static const unsigned own_colours[] = {0x332288, 0x6B6B00, 0x44AA99, 0x882255, 0x56B4E9};
    if (s->method != METHOD_FILE)
        return peers[s->method];
    uint64_t hash = hash_of(method_name(s), strlen(method_name(s)));
    return (style){SHAPE_CURVE, own_colours[hash % COUNT_OF(own_colours)],
                   hash / 8 % 2 ? PENTAGON : CIRCLE};
}

/* Hues a golden angle apart, so that any number of files stay distinct. The first is a purple that
 * no built-in scheme has. SI-SDC's are the lighter. */
static style style_of_file(const settings *s) {
    static const int markers[] = {PENTAGON, CIRCLE, SQUARE, TRIANGLE, DIAMOND, WEDGE};
    const double first_hue = 285, golden_angle = 137.508;
    bool is_light = s->method == METHOD_SI_SDC;
    double hue = first_hue + golden_angle * s->file_number, least = is_light ? 110 : 10,
           most = is_light ? 215 : 165;
    unsigned colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        double away = fabs(remainder(hue - 120 * channel, 360));
        colour = colour << 8 | (unsigned)(most - (most - least) * fmax(0, fmin(away / 60 - 1, 1)));
    }
    return (style){SHAPE_CURVE, colour, markers[(size_t)s->file_number % COUNT_OF(markers)]};
}

/* A hue for each preconditioner, after the palette of Okabe and Ito: dark for SDC-C and light for
 * SI-SDC. Markers tell apart the schemes that share a hue or a lightness. */
style style_of_scheme(const settings *s) {
    static const style schemes[2][8] = {{{SHAPE_CURVE, 0x0060A8, CIRCLE},
                                         {SHAPE_CURVE, 0x000000, TRIANGLE},
                                         {SHAPE_CURVE, 0x007A58, SQUARE},
                                         {SHAPE_CURVE, 0xD55E00, DIAMOND},
                                         {SHAPE_CURVE, 0x882255, WEDGE},
                                         {SHAPE_CURVE, 0x332288, PENTAGON},
                                         {SHAPE_CURVE, 0x6B6B00, PENTAGON},
                                         {SHAPE_CURVE, 0xCC3311, TRIANGLE}},
                                        {{SHAPE_CURVE, 0x56B4E9, SQUARE},
                                         {SHAPE_CURVE, 0x8C8C8C, WEDGE},
                                         {SHAPE_CURVE, 0x44BB99, TRIANGLE},
                                         {SHAPE_CURVE, 0xE69F00, CIRCLE},
                                         {SHAPE_CURVE, 0xCC79A7, DIAMOND},
                                         {SHAPE_CURVE, 0x8877DD, PENTAGON},
                                         {SHAPE_CURVE, 0xBBBB33, PENTAGON},
                                         {SHAPE_CURVE, 0xEE7733, WEDGE}}};
    if (is_peer(s))
        return style_of_peer(s);
    if (s->mode == MODE_FAST && !is_given(s, SET_PRECONDITIONER))
        return (style){SHAPE_CURVE, s->method == METHOD_SDC_C ? 0xCC3311 : 0xEE7733, CIRCLE};
    return s->preconditioner == SDC_CUSTOM ? style_of_file(s)
                                           : schemes[s->method][s->preconditioner];
}

style style_number(size_t index) {
    static const unsigned colours[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                       0x000000, 0xE69F00, 0x56B4E9, 0x882255};
    static const int markers[] = {CIRCLE, SQUARE, TRIANGLE, DIAMOND, WEDGE, PENTAGON};
    return (style){SHAPE_CURVE, colours[index % COUNT_OF(colours)],
                   markers[index % COUNT_OF(markers)]};
}

style paler(style s) {
    const unsigned half_white = 0x808080, halved = (s.colour >> 1) & 0x7F7F7F;
    return (style){s.shape, half_white + halved, PENTAGON};
}
