/* Tells the caller and the problem of each event, and notices events that pile up. */
#ifndef SDC_EVENTS_H
#define SDC_EVENTS_H

#include "events/roots.h"

/* What the callbacks have asked for. */
typedef struct {
    bool restart, stop, fatal;
} sdc_wishes;

void sdc_events_start_run(sdc_events *e, double t, bool continues);
/* Of those that are pending. Leaves the handler's values in at_event. */
sdc_wishes sdc_tell_of_events(sdc_events *e, sdc_time at);
/* Returns the first root whose events pile up, or their count. */
size_t sdc_note_restart(sdc_events *e, sdc_time at);

#endif
