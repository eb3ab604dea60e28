/* Prepares Krylov solves for each run and attempt, and hands over to direct ones where they would
 * fail. */
#ifndef SDC_SUPERVISION_H
#define SDC_SUPERVISION_H

#include "sweeps/step.h"

/* In the attempt at hand. */
bool sdc_sweeps_use_krylov(const sdc_step *s);
void sdc_linear_solver_start_run(sdc_step *s);
/* Collective. */
sdc_fault sdc_linear_solver_start_attempt(sdc_step *s);
void sdc_linear_solver_recover(sdc_step *s);
/* Newton's method for a node that keeps no linearization of its own. */
sdc_fault sdc_solve_with_spare(sdc_step *s, sdc_node *node);

#endif
