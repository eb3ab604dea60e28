/* A trace is one of y that lies below its tolerance. Newton's method may then leave it all wrong.
 * That is harmless unless f curves on the trace's own scale, as for a radical that reacts with
 * itself. */
#ifndef SDC_TRACES_H
#define SDC_TRACES_H

#include "control/probe.h"

/* Of an attempt. It looks only now and then, and not where the answer would change nothing. */
bool sdc_finds_curved_traces(const sdc_probe *p);

#endif
