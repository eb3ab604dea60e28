/* A worker is an sdcdae program that loads one case at a time, and times or counts it on request.
 * The asking program may be of another release, so what they say is a format: a line of JSON each
 * way, which may gain fields but not change them.
 *
 *     {"ask": "describe"}                   {"environment": as in a manifest}
 *     {"ask": "load", "descriptor": YAML}   {"status": "ok" or "diverged", "message", "sweeps",
 *                                            "solution_error": null if it is not known}
 *     {"ask": "sample", "seconds": least}   {"seconds", "lost": share of them taken by other work}
 *     {"ask": "count"}                      {"instructions"}
 *
 * The descriptor has one case. Any answer may be {"error": why} instead. Answers come behind a
 * mark, since a launcher or a user's problem may print too. The worker ends with its input. */
#ifndef WORKER_H
#define WORKER_H

#include "formats/descriptor/descriptor.h"
#include "support/json.h"
#include "support/process.h"

#define WORKER_COMMAND "worker"
#define ANSWER_MARK "sdcdae-answer "

/* serve.c, on rank 0. `counts_path` is as for `count_instructions`. */
void serve_requests(json_t *(*describe)(void), const char *counts_path);

/* ask.c */
typedef struct {
    process *process;
    double deadline;   /* the seconds that an answer may take, after which the worker is ended */
    const char *error; /* of the latest request; NULL if it was answered */
    bool has_ended;
} worker;

typedef struct {
    bool is_ok; /* it was loaded, and did not diverge */
    const char *message;
    double sweeps, error;
} loaded_case;

typedef struct {
    double seconds, lost;
} worker_sample;

/* After an error they return nothing of use. */
json_t *ask_for_environment(worker *w);
loaded_case ask_to_load(worker *w, const descriptor *d, const test_case *c);
worker_sample ask_for_sample(worker *w, double least_seconds);
double ask_for_count(worker *w);

#endif
