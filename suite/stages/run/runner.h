/* A run in progress, for the files that take its rounds. */
#ifndef RUNNER_H
#define RUNNER_H

#include "stages/run/accuracy_round.h"
#include "stages/run/folder.h"
#include "stages/run/run.h"
#include "stages/run/schedule.h"

typedef struct {
    const descriptor *descriptor;
    const char *path;
    journal *journal;
    size_t published; /* records */
    schedule schedule;
    double *instructions; /* by case; 0 where they were not counted */
} experiment_run;

typedef struct {
    const run_request *request;
    LIST(experiment_run) experiments;
    pending_list pending;
    progress progress;
    double next_publishing;
    double busy, next_contention_probe;
    double planned_seconds; /* that the planned rounds have taken, without waiting */
    double extra_seconds;   /* spent on waiting and on retakes */
} runner;

/* runner.c */
runner new_runner(const run_request *request);
void keep_record(runner *r, experiment_run *e, const char *record);
/* Takes a runner, for `attempt`. */
void publish_all(void *context);

/* rounds.c */
/* After round 0: reads the journals, so that a resumed run knows what a new one does. */
void schedule_rounds(runner *r);
void take_planned_rounds(runner *r);
void visit(runner *r, experiment_run *e, timed_case *c, int round, double max_wait);
/* How long a sample of the case may wait for calm. */
double wait_within(const timed_case *c, double seconds_left);
/* For waiting and retakes. */
double budget_seconds(const runner *r);

/* retakes.c */
void take_retakes(runner *r);

/* counts.c: once the ranks have stopped. */
void count_instructions_of_run(runner *r, const run_folder *folder);

#endif
