/* A Jacobian that is far too large need not make anything fail. It makes updates tiny, and any
 * residual looks like the round-off of its terms. So attempts are searched for one before they are
 * accepted. */
#ifndef SDC_FALSE_JACOBIAN_H
#define SDC_FALSE_JACOBIAN_H

#include "model/jacobian_check.h"

typedef struct {
    long doubts,
        next_doubt; /* attempts that relied on the Jacobian's size, and the one to be searched */
    long next_step; /* that is searched in any case */
} sdc_search_plan;

void sdc_search_plan_start_run(sdc_search_plan *plan);
/* Of the attempt in hand. The searches become rarer as the run goes on. */
sdc_wrong_entry sdc_search_if_due(sdc_search_plan *plan, sdc_step *s);

#endif
