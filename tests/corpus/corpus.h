/* Runs of the corpus, by this library, by another release of it, or by another solver. */
#ifndef CORPUS_H
#define CORPUS_H

#include "problem.h"

#include "execution/peers/peers.h"
#include "support/table.h"

/* A problem that is ready to run. */
typedef struct {
    const corpus_problem *source;
    const char *name;
    instance inst;
    double scale;
    double *solution; /* at the end, with NaN for the entries that are not stored */
    double accuracy;  /* of that solution; smaller errors count as this one */
} subject;

/* forms.c: writes a semi-explicit problem in an implicit form, with the same solution. The last
 * also mixes the equations of a small dense one. */
typedef enum { AS_WRITTEN, WITH_MASS, AS_RESIDUAL, MIXED, FORMS } form;
void rewrite_subject(subject *s, form wanted);

/* Calls `work` for each problem whose name contains `only`, or for each implicit one if that is
 * "implicit". The pool is released in between. */
void for_each_subject(const char *only, void (*work)(subject *s, void *context), void *context);
/* The largest |u - solution| / (scale + |solution|). Over rtol, it is in tolerances. */
double distance(const subject *s, const double *u, const double *solution);

/* The entry points of a release. */
typedef struct library library;
/* NULL loads nothing, and gives the one that is linked in. */
const library *load_library(const char *path);

typedef struct {
    const library *library; /* NULL for a peer */
    bool is_fast;
    int peer; /* METHOD_RADAU5, for example */
    sdc_linear_solver linear_solver;
} solver_choice;

typedef struct {
    bool ok;
    const char *message; /* of the failure or the warning */
    double *u;
    double error; /* infinite after a failure */
    sdc_counters work;
    /* Of f and g, as counted from outside, and the part of them that only changed t. */
    long calls, calls_in_t;
} outcome;

/* Any seed but 0 disturbs the last bit of f. */
outcome run_once(subject *s, solver_choice solver, double rtol, uint64_t seed);
/* The seconds of one run, without set-up, from as many as fill a millisecond. */
double time_run(subject *s, solver_choice solver, double rtol);

static inline const char *mode_name(bool is_fast) {
    return is_fast ? "fast" : "default";
}

/* CVODE for an ODE, and otherwise IDA. */
static inline solver_choice bdf_solver(const subject *s) {
    return (solver_choice){
        .peer = s->inst.n == s->inst.ny && !sdc_is_implicit(&s->inst.model.problem) ? METHOD_CVODE
                                                                                    : METHOD_IDA};
}

/* The commands. Each returns the number of faults that it has found. */
typedef struct {
    const char *only, *library, *file;
    double error;
    bool is_quick, is_verbose;
    sdc_linear_solver linear_solver;
    form form;
} request;

int check_against_record(const request *asked);
int print_record(const request *asked);
int print_solutions(const request *asked);
int survey(const request *asked);
int compare_work(const request *asked);
int race(const request *asked);

#endif
