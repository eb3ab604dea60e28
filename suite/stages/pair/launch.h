/* The two ways to take a launch, and what they share. */
#ifndef LAUNCH_H
#define LAUNCH_H

#include "stages/pair/pair.h"
#include "support/process.h"

/* The cases all have this number of ranks, or are all on several and have at most as many. */
void time_by_workers(pairing *p, const paired_list *cases, int ranks);
void time_by_runs(pairing *p, const paired_list *cases, int ranks);

/* What one build made of a case. */
typedef struct {
    const char *failure;    /* why it could not run it; else NULL */
    const char *divergence; /* likewise */
    double sweeps, error;
    const process *ended; /* the process, if the failure was its end */
} case_outcome;

/* For solving the case once, in seconds. */
double deadline_for(const pairing *p, const paired_case *c, build_side side);
/* Returns whether both got through. If not, the case has its fault and is timed no more, unless
 * this was its first crash. */
bool note_outcomes(paired_case *c, const case_outcome outcomes[BUILDS]);
void note_times(const pairing *p, paired_case *c, double log_ratio, double log_old_seconds);
build_side random_side(void);
/* At random, but the old build until its time is known. */
build_side first_side(const paired_case *c);

#endif
