/* What a figure shows. scripts/templates/figure.gp decides how. */
#ifndef FIGURE_H
#define FIGURE_H

#include "formats/descriptor/settings.h"
#include "support/statistics.h"

typedef enum {
    SHAPE_CURVE,
    SHAPE_DOTTED,
    SHAPE_MARKS,
    SHAPE_BOXES,
    SHAPE_LINE,
    SHAPE_CELLS,
    SHAPE_SOLID
} shape;

enum {
    CROSS = 2,
    STAR = 3,
    SQUARE = 5,
    CIRCLE = 7,
    TRIANGLE = 9,
    WEDGE = 11,
    DIAMOND = 13,
    PENTAGON = 15
};

typedef struct {
    shape shape;
    unsigned colour;
    int marker; /* gnuplot's filled point type; the one below it is hollow */
} style;

typedef struct {
    spread x, y; /* with low and high NaN for no bar */
    bool projected;
    const char *label;
    const char *hint; /* a few digits, shown where they cover nothing */
    bool is_minor;    /* a dot in place of the marker */
    bool starts_anew; /* no line leads to it */
} point;

typedef struct {
    const char *name; /* in the legend; NULL for none */
    style style;
    bool is_key; /* in the legend, though it has no points */
    LIST(point) points;
} series;

typedef struct {
    const char *label;
    bool logarithmic, whole_numbers, from_zero;
    bool own_range;     /* even if the panel shares its ranges */
    bool is_bare;       /* without tics */
    double least, most; /* if they differ, the range, beyond which points are cut off */
} axis_style;

typedef struct {
    double x;
    const char *text;
} named_tic;

typedef struct {
    const char *title;
    axis_style x, y;
    LIST(named_tic) tics;      /* along x, in place of numbers */
    const char *shares_ranges; /* panels with the same text here get the same ranges */
    bool room_for_labels;      /* to the right of the last points */
    bool black_labels;         /* which a cloud of points in their own colour would hide */
    LIST(series *) series;
} panel;

typedef struct {
    const char *title;
    size_t columns;
    double width, panel_height; /* in inches; 0 for the usual */
    LIST(panel *) panels;
    text_list notes;
} figure;

enum { MAX_PANELS = 24, MAX_COLUMNS = 3 };
static const unsigned grey = 0x777777;

panel *add_panel(figure *f, const char *title, axis_style x, axis_style y);
series *add_series(panel *p, const char *name, style s);
void add_key(panel *p, const char *name, style s);
/* Leaves out a point that the panel's axes cannot show. */
void add_point(const panel *p, series *s, point at);
/* A dotted level across the points that the panel has so far. */
void add_level(panel *p, const char *name, double y);
spread exactly(double value);

typedef struct {
    double least, most;
} range;

/* The span of the y of its points so far. */
range values_in(const panel *p);
/* With a margin, so that no marker touches the frame. */
range range_of(const figure *f, const panel *p, bool of_y);
size_t columns_of(const figure *f);
double width_of(const figure *f);
double panel_height_of(const figure *f);

style style_of_scheme(const settings *s);
style style_number(size_t index);
/* For a second curve of the same scheme. */
style paler(style s);

/* script.c */
const char *figure_script(const figure *f, const char *name);

/* gnuplot.c: writes FOLDER/NAME.gp and draws it in `formats`, such as "svg pdf png". */
typedef struct drawing drawing;
drawing *begin_drawing(const figure *f, const char *folder, const char *name, const char *formats);
/* A second call does nothing. */
void finish_drawing(drawing *d);

#endif
