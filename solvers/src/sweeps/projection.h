/* Moves a point of a step into a box, and keeps the linear invariants of f, such as a total mass.
 * Those are not known. But every slope and every difference of two values of f keeps them, so the
 * move is the shortest one that is made of such vectors. */
#ifndef SDC_PROJECTION_H
#define SDC_PROJECTION_H

#include "sweeps/step.h"

/* With fixed steps, this part of the largest unknown stands in for a tolerance. */
#define SDC_FIXED_TOLERANCE 1e-6

typedef struct {
    const double *lower, *upper; /* of y */
} sdc_box;

void sdc_projection_init(sdc_step *s);
/* Moves y in u, and solves for z again. What no such move can mend is cut off, and the most of
 * that, in tolerances, is returned. */
double sdc_move_into_box(sdc_step *s, sdc_box box, sdc_instant when, double *u);
/* Likewise into the problem's bounds, if it has any. z is cut off at its own. */
double sdc_move_inside(sdc_step *s, sdc_instant when, double *u);

#endif
