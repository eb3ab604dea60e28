/* What a figure shows. scripts/templates/figure.gp decides how. */
#ifndef FIGURE_H
#define FIGURE_H

#include "formats/figure/style.h"
#include "support/statistics.h"

typedef struct {
    spread x,
        y; /* with low and high NaN for no bar; an arrow leads from the medians to the highs */
    bool projected;
    const char *label;
    const char *hint;        /* a few digits, shown where they cover nothing */
    bool is_minor;           /* a dot in place of the marker */
    bool starts_anew;        /* no line leads to it */
    const char *inscription; /* centred on it */
} point;

typedef struct {
    const char *name; /* in the legend; NULL for none */
    style style;
    bool is_key;     /* in the legend, though it has no points */
    bool is_untimed; /* like a panel's */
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
    bool is_untimed;           /* so that its points are neither measured nor projected */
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

panel *add_panel(figure *f, const char *title, axis_style x, axis_style y);
series *add_series(panel *p, const char *name, style s);
void add_key(panel *p, const char *name, style s);
/* Leaves out a point that the panel's axes cannot show. */
void add_point(const panel *p, series *s, point at);
/* A thin level across the points that the panel has so far. */
void add_level(panel *p, const char *name, double y);
spread exactly(double value);

typedef struct {
    double least, most;
} range;

/* The span of the y of its points so far. */
range values_in(const panel *p);
/* With a margin, so that no marker touches the frame. */
range range_of(const figure *f, const panel *p, bool of_y);
/* Then the measured points get a dot. */
bool has_projected_points(const figure *f);
size_t columns_of(const figure *f);
double width_of(const figure *f);
double panel_height_of(const figure *f);

/* script.c */
const char *figure_script(const figure *f, const char *name);

/* gnuplot.c: writes FOLDER/NAME.gp and draws it in `formats`, such as "svg pdf png". */
typedef struct drawing drawing;
void write_script(const figure *f, const char *folder, const char *name);
/* `f` is NULL if the script has been written. */
drawing *begin_drawing(const figure *f, const char *folder, const char *name, const char *formats);
/* A second call does nothing. */
void finish_drawing(drawing *d);

#endif
