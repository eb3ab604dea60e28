/* The parts of check and report that other commands have too. */
#ifndef STAGES_H
#define STAGES_H

#include "stages/check/check.h"
#include "stages/check/claims.h"

/* Warns of a failure. A verdict stands even where its by-products cannot be saved, as in a
 * read-only archive. */
void try_to(void (*work)(void *), void *context);
/* Prints the misses and the totals, saves checks.csv, and returns how many cases miss. */
size_t conclude_check(const result_folder *folder, const check_outcome *outcomes);
exit_status print_verdict(size_t missed, const claim_list *claims);
/* The figures must have been drawn. */
void write_report(const result_folder *folder, const check_outcome *outcomes,
                  const claim_list *claims);

#endif
