/* A run is made of smooth pieces, which end at breakpoints and at events that restart it. */
#ifndef SDC_PIECES_H
#define SDC_PIECES_H

#include "run/solver.h"

void sdc_forget_last_piece(sdc_solver *s);
/* Also makes z consistent. */
sdc_fault sdc_begin_piece(sdc_solver *s);
/* Handles the step's events up to t. One that restarts cuts the step short. */
sdc_status sdc_handle_events(sdc_solver *s, double t, sdc_error *error);

#endif
