/* What a first run finds out about a case, so that its timing samples need not run all of it. */
#ifndef PLAN_H
#define PLAN_H

#include "execution/solving/trace.h"
#include "execution/timing/clocks.h"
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

/* With the exchange that the ranks really have. */
settings resolve_for_run(const instance *inst, const test_case *c);
/* Refuses any case that cannot run, with the file and line to blame. Loads the problems. */
void validate_experiment(const descriptor *d);
steps_to_keep steps_needed(const descriptor *d);

/* NULL, or why the planned step fails when it is taken by itself. */
const char *why_replay_fails(const plan *p, const settings *s);
region region_to_time(const plan *p, const settings *s);
/* One sample of that region. `occasion` is as for `project_iterations`. */
sample sample_plan(const plan *p, const settings *s, const char *occasion, const sampling *how);

#endif
