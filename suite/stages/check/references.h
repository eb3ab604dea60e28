/* The stored numbers in reference-data, matched to cases. */
#ifndef REFERENCES_H
#define REFERENCES_H

#include "formats/results/results.h"

typedef struct {
    map problems, runs, authors_runs, sweeps, states;
} references;

typedef struct {
    const row *problem; /* of problems.csv, whatever the case's other settings; or NULL */
    const row *run;     /* of pysdc-runs.csv or authors-runs.csv, or NULL */
    const row *state;   /* of final-states.csv, or NULL */
    row_list sweeps;    /* of pysdc-sweeps.csv, for the step that the case recorded */
    bool same_error;    /* the case measures its error as the references do */
    double unsolved;    /* what its node solves may leave in the error; 0 if they converge */
    bool ends_early;    /* that is above e_tol, and so ends its sweeps */
    bool lags;          /* its node solves catch up only by a step's last sweep */
} case_reference;

references load_references(void);
case_reference reference_for(const references *all, const experiment *e, const result *r);
/* How many times the error's tolerance the `index`th value of a final state may be off. */
double state_scale(const case_reference *reference, size_t index, double value);

#endif
