/* Stops an adaptive run that no longer gets anywhere. */
#ifndef SDC_PROGRESS_H
#define SDC_PROGRESS_H

#include "control/diagnosis.h"

typedef struct {
    int trouble, patience; /* since chattering was last looked for */
    int stuck_steps;
    bool has_stepped; /* in this piece */
} sdc_progress_watch;

void sdc_progress_start_run(sdc_progress_watch *watch);
void sdc_progress_start_piece(sdc_progress_watch *watch);
void sdc_note_rejection(sdc_progress_watch *watch, bool suspects_kink);
/* Before each step. */
sdc_status sdc_check_progress(sdc_progress_watch *watch, const sdc_symptoms *seen,
                              sdc_error *error);

#endif
