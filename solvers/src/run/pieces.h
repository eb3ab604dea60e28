/* A run is made of smooth pieces, which end at breakpoints, at events that restart it, and where an
 * unknown comes to rest on a bound. */
#ifndef SDC_PIECES_H
#define SDC_PIECES_H

#include "run/solver.h"

/* Of the state that a run or a piece starts from. z is only a guess there, and is moved inside. */
sdc_status sdc_check_start_in_bounds(sdc_step *s, const char *where, sdc_error *error);
void sdc_forget_last_piece(sdc_solver *s);

/* Begins one if the next step needs that. */
sdc_status sdc_prepare_step(sdc_solver *s, sdc_error *error);
/* Handles the step's events up to t. One that restarts cuts the step short. */
sdc_status sdc_handle_events(sdc_solver *s, double t, sdc_error *error);

#endif
