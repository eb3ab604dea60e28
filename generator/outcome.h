/* One run of a case, in either precision. */
#ifndef OUTCOME_H
#define OUTCOME_H

#include "generator.h"
#include "workspace.h"

/* `size` is that of the numbers whose difference the value is, which sets its least round-off. */
typedef struct {
    long double value, size;
} measurement;

typedef struct {
    measurement *errors; /* after each sweep */
    int sweeps;          /* 0 if the step was not completed */
} step_outcome;

typedef struct {
    int sweeps;
    double measure; /* the one that ended them */
} step_ending;

typedef struct {
    bool ok, has_made_hard_solve;
    long steps, completed_steps, sweeps;
    measurement quantities[QUANTITY_COUNT]; /* NaN where the run did not get that far */
    step_outcome first_step, last_step;
    step_ending *endings; /* of each step */
    measurement *final_state;
    size_t unknowns, alike; /* as the problem has them */
} outcome;

/* How a run departs from the case, to show what its results hang on. */
typedef struct {
    unsigned seed;       /* unless 0, it moves each initial value by up to a unit of round-off */
    double e_tol_change; /* is added to e_tol */
    double drift;        /* each step changes the state by this share of it */
} disturbed_by;

/* run.c */
outcome run_in_extended(const generator_case *c, disturbed_by how, workspace *memory);
outcome run_in_double(const generator_case *c, disturbed_by how, workspace *memory);

#endif
