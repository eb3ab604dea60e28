/* The paper's claims, as reference-data/claims.yaml states them, judged on a result folder. */
#ifndef CLAIMS_H
#define CLAIMS_H

#include "formats/results/results.h"

typedef enum {
    REPRODUCED,
    SUPPORTED, /* all that was measured holds, and the rest holds as projected or counted */
    PARTLY,
    NOT_REPRODUCED,
    NOT_TESTABLE,
    WITHHELD, /* noise could have decided it */
    NOT_RUN,  /* in claims.csv this is not testable here, and the reason says why */
    VERDICT_COUNT
} claim_verdict;

extern const char *const verdict_names[];

typedef struct {
    claim_verdict verdict;
    const char *found, *reason;
} finding;

typedef struct {
    const char *id, *says, *paper;
    const char *why, *why_in_c; /* stored text */
    const char *conclusion_on;  /* the problem, if this is the paper's conclusion for one */
    bool is_about_time, has_stored;
    claim_verdict stored;
    finding judged;             /* for a claim about time, under the authors' conditions */
    const char *in_seconds;     /* what was found there, where iterations decide */
    finding on_ranks, in_lanes; /* in tuned C */
    const char *counted, *projected, *measured; /* speedups under the authors' conditions */
    text_list experiments;                      /* that the verdict rests on */
} claim;

typedef LIST(claim) claim_list;

node read_claims_file(void);
claim_list judge_claims(const result_folder *folder);
/* A claim that was judged, and not as stored. */
bool contradicts_stored(const claim *c);

/* claims_output.c */
const char *claims_as_csv(const claim_list *claims);
void print_claims(const claim_list *claims);

#endif
