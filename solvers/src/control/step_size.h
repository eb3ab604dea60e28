/* Chooses step sizes, by Gustafsson's predictive controller (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, section IV.8). */
#ifndef SDC_STEP_SIZE_H
#define SDC_STEP_SIZE_H

#include "sweeps/step.h"

/* Lengths, without a sign. */
typedef struct {
    double h; /* the next to try */
    double last_h, last_error;
    double recent_h; /* the longest of the last dozen or so */
} sdc_step_size;

sdc_step_size sdc_step_size_from(const sdc_step *s, double first_h);
sdc_time sdc_choose_end(const sdc_step_size *size, const sdc_step *s);
/* `error` is in tolerances, and `failures` counts the attempts before this one. */
void sdc_plan_after_success(sdc_step_size *size, const sdc_step *s, double error, int failures);
void sdc_plan_after_error(sdc_step_size *size, const sdc_step *s, double error, int failures);
/* Of sweeps or node solves, where there is no estimate to go by. */
void sdc_plan_after_failure(sdc_step_size *size, const sdc_step *s, int failures);

#endif
