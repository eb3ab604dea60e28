/* The parts of check and report that reproduce has too. */
#ifndef STAGES_H
#define STAGES_H

#include "check/claims.h"

/* Returns how many cases miss their references. */
size_t print_checks(const result_folder *folder, bool list_unchecked);
exit_status print_verdict(size_t missed, const claim_list *claims);
/* The figures must have been drawn. */
void write_report(const result_folder *folder, const claim_list *claims);

#endif
