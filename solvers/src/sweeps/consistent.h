#ifndef SDC_CONSISTENT_H
#define SDC_CONSISTENT_H

#include "sweeps/step.h"

/* For an implicit problem, this takes the place of a node solve with a = 0. node->r is the guess
 * for u, and the slope in use is that for u'. It works with the spare's Jacobian. */
sdc_fault sdc_find_consistent(sdc_step *s, sdc_node *node);

#endif
