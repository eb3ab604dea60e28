/* The fastest cases of each of the paper's problems, at one accuracy. The paper compares schemes
 * with the same M and node solves, and a user would take the fastest of all. */
#ifndef REPORT_FASTEST_H
#define REPORT_FASTEST_H

#include "stages/check/claims.h"

typedef struct {
    const claim *conclusion;
    const result *authors_parallel;
    /* These are about as accurate as that one, or more. Either is NULL if no such case was run. */
    const result *tuned_serial, *tuned_parallel;
    /* The most accurate parallel case that was measured, if it is less accurate than those. */
    const result *coarse_measured;
} fastest_cases;

typedef LIST(fastest_cases) fastest_list;

/* For each of the paper's conclusions for which the folder has times. */
fastest_list find_fastest_cases(const result_folder *folder, const claim_list *claims);
table *fastest_table(const fastest_list *all);

#endif
