/* What a figure shows. scripts/templates/figure.gp decides how. */
#ifndef FIGURE_H
#define FIGURE_H

#include "descriptor/settings.h"
#include "support/statistics.h"

typedef enum { SHAPE_CURVE, SHAPE_DOTTED, SHAPE_MARKS, SHAPE_BOXES, SHAPE_LINE } shape;

typedef struct {
    shape shape;
    unsigned colour;
    int marker; /* gnuplot's filled point type; the one below it is hollow */
} style;

typedef struct {
    spread x, y; /* with low and high NaN for no bar */
    bool projected;
    const char *label;
} point;

typedef struct {
    const char *name; /* in the legend; NULL for none */
    style style;
    LIST(point) points;
} series;

typedef struct {
    const char *label;
    bool logarithmic, whole_numbers;
} axis_style;

typedef struct {
    const char *title;
    axis_style x, y;
    const char *shares_ranges; /* panels with the same text here get the same ranges */
    bool room_for_labels;      /* to the right of the last points */
    LIST(series *) series;
} panel;

typedef struct {
    const char *title;
    size_t columns;
    double panel_height; /* in inches; 0 for the usual */
    LIST(panel *) panels;
    text_list notes;
} figure;

enum { MAX_PANELS = 24 };
static const unsigned grey = 0x777777;

panel *add_panel(figure *f, const char *title, axis_style x, axis_style y);
series *add_series(panel *p, const char *name, style s);
/* Leaves out a point that the panel's axes cannot show. */
void add_point(const panel *p, series *s, point at);
/* A dotted level across the points that the panel has so far. */
void add_level(panel *p, const char *name, double y);
spread exactly(double value);

style style_of_scheme(const settings *s);
style style_number(size_t index);

/* script.c */
const char *figure_script(const figure *f, const char *name);

/* gnuplot.c: writes FOLDER/NAME.gp and draws it in `formats`, such as "svg pdf png". */
typedef struct drawing drawing;
drawing *begin_drawing(const figure *f, const char *folder, const char *name, const char *formats);
void finish_drawing(drawing *d);

#endif
