/* The stored numbers in reference-data, matched to cases. */
#ifndef REFERENCES_H
#define REFERENCES_H

#include "formats/references/answer.h"
#include "formats/results/results.h"

typedef struct {
    map problems, runs, authors_runs, sweeps;
    map answers; /* of the generator: a list of rows for each question */
    map error_measures, end_values;
} references;

typedef struct {
    const generated_reference *generated; /* or NULL */
    bool lacks_generated; /* there is none, or none with its step, though the generator could make
                             it */
    const char *refusal;  /* why the generator could not, or NULL */
    double allowance;     /* is added to its tolerances, for solves that end before round-off */

    const row *problem; /* of problems.csv, whatever the case's other settings; or NULL */
    const row *run;     /* of pysdc-runs.csv or authors-runs.csv, or NULL */
    row_list sweeps;    /* of pysdc-sweeps.csv, for the step that the case recorded */
    bool same_error;    /* the case measures its error as those do */
    double unsolved;    /* what its node solves may leave in the error; 0 if they converge */
    bool ends_early;    /* that is above e_tol, and so ends its sweeps */
    bool lags;          /* its node solves catch up only by a step's last sweep */
} case_reference;

references load_references(void);
void add_answers(references *all, const table *answers);
case_reference reference_for(const references *all, const experiment *e, const result *r);

/* Its error then includes the nodes, which no reference does. Its linf_error is of step ends still.
 */
static inline bool is_scored_at_nodes(const experiment *e, const result *r) {
    return e->descriptor->kind->compares_solvers && is_sdc(r->given);
}

#endif
