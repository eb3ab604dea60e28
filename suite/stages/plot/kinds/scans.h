/* A scan is one solver's runs on one problem, from the loosest tolerance or longest step to the
 * tightest or shortest. */
#ifndef SCANS_H
#define SCANS_H

#include "stages/plot/kinds/kinds.h"

#define PROBLEM (ONLY(SET_PROBLEM) | ONLY(SET_PARAMS) | ONLY(SET_T_END))
#define SCAN (ONLY(SET_RTOL) | ONLY(SET_ATOL) | ONLY(SET_DT))

group_list scans_of(const result_list *results);
/* A group for each problem, whatever its value of the descriptor's `along` parameter. */
group_list problems_of(const experiment *e);
const char *problem_title(const experiment *e, const settings *s);
/* The descriptor's, or else the `count` usual ones. */
number_list targets_or(const descriptor *d, const double *usual, size_t count);
/* Time against error. */
void add_scan_points(const panel *p, series *s, const result_list *scan);
/* NULL if SUNDIALS is optimised. */
const char *sundials_caveat(const experiment *e);

#endif
