#include "formats/figure/figure.h"

#include <math.h>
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
    series *level = add_series(p, name, (style){SHAPE_THIN, grey, 0});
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

bool has_projected_points(const figure *f) {
    EACH (p, f->panels)
        EACH (s, (*p)->series)
            EACH (at, (*s)->points)
                if (at->projected)
                    return true;
    return false;
}

size_t columns_of(const figure *f) {
    return f->columns < f->panels.count ? f->columns : f->panels.count;
}

double width_of(const figure *f) {
    return f->width > 0 ? f->width : columns_of(f) == MAX_COLUMNS ? 10.2 : 8.2;
}

double panel_height_of(const figure *f) {
    return f->panel_height > 0 ? f->panel_height : 2.7;
}
