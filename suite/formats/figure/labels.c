#include "formats/figure/labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In inches, as scripts/templates/figure.gp draws them. */
static const double side_margins = 0.86, top_and_bottom_margins = 0.76;
static const double marker_size = 0.09, digit_width = 0.055, digit_height = 0.085;

typedef struct {
    double x, y, width, height; /* its centre and size, in inches */
} box;

typedef struct {
    const panel *panel;
    size_t number;
    range x, y;
    double width, height;
    LIST(box) taken;
} canvas;

static double fraction_of(const axis_style *axis, range r, double value) {
    return axis->logarithmic ? log(value / r.least) / log(r.most / r.least)
                             : (value - r.least) / (r.most - r.least);
}

static tag tag_at(const canvas *c, const series *s, const point *at, const char *text) {
    return (tag){text,
                 c->panel->black_labels ? black : s->style.colour,
                 c->number,
                 fraction_of(&c->panel->x, c->x, at->x.median),
                 fraction_of(&c->panel->y, c->y, at->y.median),
                 false};
}

static int lowest_first(const void *a, const void *b) {
    double x = ((const tag *)a)->height, y = ((const tag *)b)->height;
    return (x > y) - (x < y);
}

/* Pushes labels apart, upwards and then back down from the top. */
static void separate(tag *tags, size_t count, double panel_height) {
    const double gap = 0.14 / panel_height, top = 0.96;
    qsort(tags, count, sizeof *tags, lowest_first);
    for (size_t i = 1; i < count; i++)
        tags[i].height = fmax(tags[i].height, tags[i - 1].height + gap);
    for (size_t i = count; i-- > 0;)
        tags[i].height = fmin(tags[i].height, i + 1 < count ? tags[i + 1].height - gap : top);
}

static void add_labels(const canvas *c, tag_list *tags) {
    size_t first = tags->count;
    EACH (s, c->panel->series)
        EACH (at, (*s)->points)
            if (at->label)
                PUSH(*tags, tag_at(c, *s, at, at->label));
    if (tags->count > first)
        separate(tags->items + first, tags->count - first, c->height);
}

static bool is_free(const canvas *c, box b) {
    if (fabs(2 * b.x - c->width) + b.width > c->width ||
        fabs(2 * b.y - c->height) + b.height > c->height)
        return false;
    EACH (other, c->taken)
        if (2 * fabs(b.x - other->x) < b.width + other->width &&
            2 * fabs(b.y - other->y) < b.height + other->height)
            return false;
    return true;
}

/* Neighbouring curves often have the same hint, and then one is enough. */
static bool is_said_nearby(const canvas *c, const tag *hint, const tag_list *tags) {
    const double across = 0.7, up = 0.15;
    EACH (other, *tags)
        if (other->panel == hint->panel && strcmp(other->text, hint->text) == 0 &&
            fabs(other->x - hint->x) * c->width < across &&
            fabs(other->height - hint->height) * c->height < up)
            return true;
    return false;
}

static void try_hint(canvas *c, tag hint, box marker, tag_list *tags) {
    const double gap = 0.015;
    box b = {.y = hint.height * c->height,
             .width = digit_width * (double)strlen(hint.text) + gap,
             .height = digit_height};
    for (int side = 1; side >= -1 && !is_said_nearby(c, &hint, tags); side -= 2) {
        b.x = marker.x + side * ((marker.width + b.width) / 2 + gap);
        if (is_free(c, b)) {
            PUSH(c->taken, b);
            PUSH(*tags,
                 (tag){hint.text, hint.colour, hint.panel, b.x / c->width, hint.height, true});
        }
    }
}

/* A marker with its bar along x. */
static box box_of(const canvas *c, const point *at) {
    double left = c->width * fraction_of(&c->panel->x, c->x, fmin(at->x.low, at->x.median));
    double right = c->width * fraction_of(&c->panel->x, c->x, fmax(at->x.high, at->x.median));
    return (box){(left + right) / 2, c->height * fraction_of(&c->panel->y, c->y, at->y.median),
                 right - left + marker_size, marker_size};
}

static void add_hints(canvas *c, tag_list *tags) {
    enum { MAX_POINTS = 1000 }; /* beyond which there is no room, and the search is slow */
    EACH (s, c->panel->series) {
        EACH (at, (*s)->points) {
            PUSH(c->taken, box_of(c, at));
        }
    }
    if (c->taken.count > MAX_POINTS)
        return;
    EACH (s, c->panel->series)
        EACH (at, (*s)->points)
            if (at->hint)
                try_hint(c, tag_at(c, *s, at, at->hint), box_of(c, at), tags);
}

static void add_inscriptions(const canvas *c, tag_list *tags) {
    EACH (s, c->panel->series) {
        EACH (at, (*s)->points) {
            if (!at->inscription)
                continue;
            tag t = tag_at(c, *s, at, at->inscription);
            PUSH(*tags, (tag){t.text, black, t.panel, t.x, t.height, true});
        }
    }
}

tag_list place_labels(const figure *f) {
    tag_list tags = {0};
    for (size_t i = 0; i < f->panels.count; i++) {
        const panel *p = f->panels.items[i];
        canvas c = {p,
                    i + 1,
                    range_of(f, p, false),
                    range_of(f, p, true),
                    width_of(f) / (double)columns_of(f) - side_margins,
                    panel_height_of(f) - top_and_bottom_margins,
                    {0}};
        add_labels(&c, &tags);
        add_hints(&c, &tags);
        add_inscriptions(&c, &tags);
    }
    return tags;
}
