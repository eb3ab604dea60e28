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
    WITHHELD, /* too few of its comparisons are decided */
    NOT_RUN,  /* in claims.csv this is not testable here, and the reason says why */
    VERDICT_COUNT
} claim_verdict;

extern const char *const verdict_names[];

typedef struct {
    claim_verdict verdict;
    const char *found, *reason;
    size_t measured, projected; /* comparisons of times */
    text_list to_sample; /* "experiment case", where further samples could decide a comparison */
    bool has_stand_ins;  /* for the cases of a figure of the paper, which the folder lacks */
} finding;

typedef struct {
    const char *id, *says, *paper, *rule;
    const char *section;        /* of the paper */
    const char *why, *why_in_c; /* stored text */
    const char *conclusion_on;  /* the problem, if this is the paper's conclusion for one */
    bool is_about_time, has_stored;
    claim_verdict stored;
    finding judged;             /* for a claim about time, under the authors' conditions */
    const char *aside;          /* what tests found that are not for the verdict */
    const char *in_seconds;     /* what was found there, where iterations decide */
    finding on_ranks, in_lanes; /* in tuned C */
    const char *counted, *projected, *measured; /* speedups under the authors' conditions */
    text_list experiments;                      /* that the verdict rests on */
} claim;

typedef LIST(claim) claim_list;

node read_claims_file(void);
claim_list judge_claims(const result_folder *folder);
/* A claim that was judged on the cases that its stored verdict is about, and not as stored. */
bool contradicts_stored(const claim *c);
/* Those whose further samples could change a verdict, under the key "experiment case". */
map undecided_cases(const claim_list *claims);

/* claims_output.c */
const char *claims_as_csv(const claim_list *claims);
json_t *claims_as_json(const claim_list *claims);
/* "12 measured and 80 projected", of the comparisons of times behind the findings at this offset.
 * NULL for none. */
const char *clocks_behind(const claim_list *claims, size_t offset_of_finding);
void print_claims(const claim_list *claims);

#endif
