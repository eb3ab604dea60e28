/* A result folder against a baseline, case by case. */
#ifndef COMPARE_H
#define COMPARE_H

#include "check/references.h"

/* The worst first. Those up to CASE_SLOWER are regressions. */
typedef enum {
    CASE_MISSING,
    CASE_DIVERGED,
    CASE_CHANGED,
    CASE_SLOWER,
    CASE_INCONCLUSIVE,
    CASE_FASTER,
    CASE_UNCHANGED,
    CASE_SAME_NUMBERS, /* and no verdict on its time */
    CASE_NEW,
    CASE_VERDICTS
} case_verdict;

extern const char *const case_verdict_names[CASE_VERDICTS];

typedef struct {
    const char *experiment, *id;
    const result *before, *after;
    case_verdict verdict;
    case_verdict timing; /* from CASE_SLOWER to CASE_SAME_NUMBERS */
    const char *detail;
    double ratio, calibrated_ratio, p_value; /* after over before; NaN without samples */
    double speedup_before, speedup_after;
} case_comparison;

typedef struct {
    LIST(case_comparison) cases;
    difference_list differences;
    const char *why_no_timing; /* NULL if seconds decide */
    size_t counts[CASE_VERDICTS], regressions;
} comparison;

comparison compare_results(const result_folder *baseline, const result_folder *folder);

/* numbers.c: NULL, or what differs beyond its tolerance. */
const char *numbers_that_differ(const case_reference *reference, const result *before,
                                const result *after);
/* Whether round-off decides if the case converges at all. */
bool may_diverge(const case_reference *reference);

/* times.c */
void judge_times(comparison *all);

/* output.c */
void print_comparison(const comparison *c, bool every_row);
json_t *comparison_as_json(const comparison *c);
void plot_comparison(const comparison *c, const char *folder);

#endif
