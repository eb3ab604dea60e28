/* Runs a case once, step by step, and notes what the result files and later replays need. */
#ifndef TRACE_H
#define TRACE_H

#include "execution/solving/resolve.h"
#include "execution/solving/scores.h"

typedef struct {
    double t, h; /* its start and length */
    int sweeps;
    const double *start; /* the stored state, of a step that is kept alone */
    number_list sweep_errors, sweep_measures;
    number_list sweep_iterations; /* the node solver authors: each sweep's, on the critical path */
    double seconds;
} traced_step;

typedef struct {
    double t;
    size_t root;
    int direction;
} traced_event;

typedef enum { KEEP_NO_STEP, KEEP_FIRST_STEP, KEEP_LAST_STEP, KEEP_EVERY_STEP } steps_to_keep;

typedef struct {
    sdc_exchange *exchange;
    const double *initial; /* NULL for the model's */
    bool score;            /* work out errors */
    bool allows_growth;    /* which is then no divergence */
    bool score_nodes;      /* at SDC's nodes too */
    bool stops_early;      /* once the sweeps have clearly diverged */
    step_scoring scores_steps;
    steps_to_keep keep;
    /* Called with presented values at the start and after each step. */
    void (*observe)(double t, const traced_step *step, const double *u, void *context);
    void *context;
} trace_request;

typedef struct {
    bool ok;
    const char *message;
    const char *warning; /* NULL, or the library's doubt about a run that went on */
    double t;
    double *u; /* stored values at t */
    errors error;
    worst_value worst;
    step_errors step_errors;
    double seconds; /* inside the solver, without error evaluation */
    sdc_counters counters;
    long critical_iterations; /* of the node solver authors */
    LIST(int) schedule;       /* with stop = error, each step's sweeps */
    LIST(traced_step) steps;
    LIST(traced_event) events;
} trace;

enum { MAX_KEPT_STEPS = 10000 };

trace trace_case(instance *inst, const settings *resolved, const trace_request *request);
void mark_as_diverged(trace *t, const char *cause);

#endif
