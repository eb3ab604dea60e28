/* What round 0 finds out about a case for the timing rounds, so that they need not run it again. */
#ifndef PLAN_H
#define PLAN_H

#include "execution/solving/trace.h"
#include "execution/timing/job.h"
#include "formats/descriptor/descriptor.h"

typedef struct {
    bool is_timed;
    region region;
    long step;      /* its number, if the region is one step */
    size_t parts;   /* the sweeps of that step, or the steps of a run that is timed step by step */
    double seconds; /* that the region took on one core */
    double exchanges;
    number_list
        iterations; /* the node solver authors: on the critical path, for each part or in all */
} plan;

/* One line of a record, without its letter. */
const char *plan_text(const descriptor *d, const instance *inst, const settings *s, const trace *t);
/* region.start is NULL where it is the model's initial state. */
plan plan_from(const char *text);

objection check_kind(const kind *k, const instance *inst, const settings *s);
steps_to_keep steps_needed(const descriptor *d);

#endif
