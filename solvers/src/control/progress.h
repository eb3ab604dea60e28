/* Stops an adaptive run that no longer gets anywhere. */
#ifndef SDC_PROGRESS_H
#define SDC_PROGRESS_H

#include "control/diagnosis.h"

typedef struct {
    int trouble, patience; /* since chattering was last looked for */
    int stuck_steps;
    /* Steps that were repeated because this unknown passed the bound on which it began. */
    size_t pressing;
    int presses;
    bool has_stepped; /* in this piece */
} sdc_progress_watch;

void sdc_progress_start_run(sdc_progress_watch *watch);
void sdc_progress_start_piece(sdc_progress_watch *watch);
void sdc_note_rejection(sdc_progress_watch *watch, bool suspects_kink);
void sdc_note_overshoot(sdc_progress_watch *watch, const sdc_step *s, size_t unknown);
/* Before each step. */
sdc_status sdc_check_progress(sdc_progress_watch *watch, const sdc_symptoms *seen,
                              sdc_error *error);

#endif
