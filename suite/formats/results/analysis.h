/* Quantities that are worked out from results, for figures, tables and claims alike. */
#ifndef ANALYSIS_H
#define ANALYSIS_H

#include "formats/results/readings.h"

typedef LIST(result_list) group_list;

/* Those with a row in cases.csv. */
result_list present_results(const experiment *e);
/* Results that agree in the settings `by`, in the order of their first appearance. */
group_list group_by(const result_list *results, setting_set by);
/* Likewise, whatever their value of one parameter. */
group_list group_ignoring(const result_list *results, setting_set by, const char *parameter);

typedef struct {
    double counted;    /* from node solves on the critical path */
    spread timed;      /* over the calm pairs; NaN if either was not timed */
    const char *clock; /* of `timed`: measured only if both were */
} speedup;

speedup speedup_over(const result *reference, const result *r);
/* The descriptor's serial baseline for the same method, at `nodes` or else the case's own. */
const result *baseline_of(const experiment *e, const result *r, int nodes);

typedef struct {
    double order;
    size_t points; /* that the fit used */
} order_fit;

/* Of the curve over dt that `r` lies on; `column` is error_y or error_z. */
order_fit fit_order(const experiment *e, const result *r, const char *column);
order_fit fit_order_of(const result_list *curve, const char *column);

/* The steps in which the descriptor's watched unknown turns, from 1. */
number_list turning_steps(const experiment *e, const result *r);
/* Of a column of steps.csv, over the turning steps or over the others. */
double mean_over_steps(const experiment *e, const result *r, const char *column, bool at_turns);

/* A column of cases.csv, or one of the derived values in analysis.c. */
double named_value(const experiment *e, const result *r, const char *name);

#endif
