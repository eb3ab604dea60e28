/* Keeps an unknown that has sunk below its tolerance from changing its sign by error alone. Nothing
 * else would, and beyond zero a model may run away: y' = -y^2 does, and so does Robertson's
 * kinetics. */
#ifndef SDC_SIGNS_H
#define SDC_SIGNS_H

#include "control/probe.h"

typedef struct {
    /* Of each of y: the one that it has had whenever it mattered. 0 before that, and more than 1 if
     * it is not guarded. */
    signed char *sign;
} sdc_signs;

void sdc_signs_init(sdc_signs *signs, sdc_step *s);
void sdc_signs_forget(sdc_signs *signs, const sdc_step *s);
void sdc_signs_start_piece(sdc_signs *signs, const sdc_step *s);
/* Of an attempt that is good otherwise. It may move the step's end by about a tolerance, or ask for
 * a shorter step by returning false, unless that has been tried often enough. */
bool sdc_keep_signs(sdc_signs *signs, const sdc_probe *p, int failures);

#endif
