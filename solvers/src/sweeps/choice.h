/* Chooses the linear solver of Newton's method, from the options and the Jacobian's fill. */
#ifndef SDC_CHOICE_H
#define SDC_CHOICE_H

#include "sweeps/step.h"

/* Whether no matrix is stored at all. */
bool sdc_is_matrix_free(const sdc_problem *problem, const sdc_options *options);
/* Whether factorizations would take most of FULL's time. This orders a sparse pattern. */
bool sdc_factors_are_costly(const sdc_problem *problem);
/* Gives the step's Newton's method its shape, its solver and room for its factors. */
void sdc_choose_linear_solver(sdc_step *s);

#endif
