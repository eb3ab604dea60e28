/* Keeps z on its root of g, and lets it jump only where g does. */
#ifndef SDC_BRANCH_H
#define SDC_BRANCH_H

#include "control/estimate.h"

typedef struct {
    int orientation, end_orientation; /* of dg/dz at the state and the step's end; 0: not watched */
    bool leapt;                       /* the step crosses a jump in z */
} sdc_branch;

/* Of an attempt whose y is accurate. `recent_h` is the length of the longer recent steps. */
sdc_fault sdc_judge_z(sdc_branch *branch, const sdc_probe *p, const sdc_estimate *estimate,
                      double recent_h);

#endif
