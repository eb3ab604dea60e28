/* Figures whose x axis is what the descriptor's `along` names, or else M. */
#ifndef ABSCISSA_H
#define ABSCISSA_H

#include "stages/plot/kinds/curves.h"

typedef struct {
    const experiment *experiment;
    setting_id id;
    freedom course; /* which varies along a curve */
    freedom within; /* a panel */
    axis_style axis;
    text_list words; /* The values of a parameter that is no number stand at 0, 1 and so on. */
} abscissa;

abscissa abscissa_of(const experiment *e);
double place_on(const abscissa *x, const result *r);
group_list panels_along(const abscissa *x);
group_list curves_along(const abscissa *x, const result_list *results);
/* An empty panel, with the title that sets these results apart. */
panel *add_panel_along(const abscissa *x, figure *f, const result_list *results, axis_style y);

/* Gives a result's point, but for its x. */
typedef point (*ordinate)(const experiment *e, const result *r);
/* A method that passes over the setting on the axis is drawn as a level. */
void add_curves_along(const abscissa *x, const result_list *results, panel *p, ordinate value);

#endif
