/* How cases fall into panels and curves. */
#ifndef CURVES_H
#define CURVES_H

#include "formats/figure/figure.h"
#include "formats/results/analysis.h"

/* Some settings and one parameter, which may be NULL. */
typedef struct {
    setting_set settings;
    const char *parameter;
} freedom;

/* Another solver is run for each value of the settings that it passes over. This keeps the first.
 */
result_list without_repeats(const result_list *results);
/* Groups of SDC's cases that differ only in `within`. Any other method joins all groups that it
 * does not contradict, so that it stands beside each of them. */
group_list panels_of(const result_list *results, freedom within);

/* A curve's name and look, from its scheme and what sets it apart from that scheme's other curves,
 * except for the settings `unnamed`. */
typedef struct {
    const char *name;
    style style;
} curve_look;
curve_look look_of(const group_list *curves, const result_list *curve, setting_set unnamed);

/* Adds the points that `plot` gives for each result, in curves along which `course` varies. */
typedef void (*result_plotter)(const experiment *e, const result *r, const panel *p, series *s);
void add_curves(const experiment *e, const result_list *results, setting_set course, panel *p,
                result_plotter plot);

#endif
