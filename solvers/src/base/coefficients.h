#ifndef SDC_COEFFICIENTS_H
#define SDC_COEFFICIENTS_H

#include "base/collocation.h"

bool sdc_preconditioner_suits_stiffness(sdc_preconditioner preconditioner);
sdc_status sdc_check_preconditioner(sdc_preconditioner preconditioner, sdc_node_family family,
                                    int nodes, sdc_error *error);
void sdc_round_collocation(const sdc_rule *rule, double *c, double *q);
void sdc_fill_q_delta(const sdc_rule *rule, sdc_preconditioner preconditioner, int sweep,
                      double *q_delta);

/* The local error inside a step is about |h (w_0 F_0 + sum_j w_j F_j)|; this gives w_0 .. w_M. */
void sdc_fill_defect_weights(const sdc_rule *rule, double *weights);

#endif
