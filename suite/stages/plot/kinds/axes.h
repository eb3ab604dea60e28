/* The axes that several kinds share. That of an error names its norm. */
#ifndef AXES_H
#define AXES_H

#include "formats/figure/figure.h"
#include "formats/results/results.h"

static const axis_style nodes_axis = {"collocation nodes M", .whole_numbers = true};
static const axis_style run_time_axis = {"wall-clock time of the run (s)", .logarithmic = true};
static const axis_style cumulative_time_axis = {"cumulative wall-clock time (s)",
                                                .logarithmic = true};
static const axis_style lte_axis = {"LTE (max. norm)", .logarithmic = true};

/* Of the column `error`, which each problem measures in its own way. */
axis_style error_axis_of(const result *r);
/* Adds the name of the unknowns, where an error is not over all of them. */
axis_style of_scored(axis_style axis, const result *r);
/* Of the error after a sweep of the experiment's first or last step. */
axis_style sweep_error_axis_of(const experiment *e, const result *r);

#endif
