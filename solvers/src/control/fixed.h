/* Fixed steps. They end on the grid t_start + k dt, and in between at breakpoints and events. */
#ifndef SDC_FIXED_H
#define SDC_FIXED_H

#include "sweeps/step.h"

typedef struct {
    long steps, next;
    /* The counts of steps from which the Jacobian may be searched again: for entries that are far
     * too large, and for any. */
    long next_check, next_full_check;
} sdc_grid;

sdc_status sdc_lay_out_fixed_steps(sdc_grid *grid, const sdc_step *s, sdc_error *error);
sdc_status sdc_fixed_step(sdc_grid *grid, sdc_step *s, sdc_time *end, sdc_error *error);

#endif
