/* The paper's claims, as reference-data/claims.yaml states them, judged on a result folder. */
#ifndef CLAIMS_H
#define CLAIMS_H

#include "results/results.h"

typedef enum { REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_TESTABLE, VERDICT_COUNT } claim_verdict;

extern const char *const verdict_names[];

typedef struct {
    const char *id, *says, *paper, *why;
    bool is_speedup;
    claim_verdict verdict, stored; /* only accuracy claims have a stored verdict */
    const char *found, *reason;
    const char *counted, *projected, *measured; /* speedups */
    text_list experiments;                      /* that the verdict rests on */
} claim;

typedef LIST(claim) claim_list;

claim_list judge_claims(const result_folder *folder);
/* An accuracy claim that was judged, and not as stored. */
bool contradicts_stored(const claim *c);
const char *claims_as_csv(const claim_list *claims);
void print_claims(const claim_list *claims);

/* For the rules */

/* The cases of one test: those of the shipped descriptor that the test selects. */
typedef struct {
    const node *test;
    const experiment *experiment;
    const descriptor *shipped;
    result_list cases;
} evidence;

typedef LIST(evidence) evidence_list;

/* The settings of the cases that a test sets `r` against; none if it uses a number. */
typedef LIST(settings) settings_list;
settings_list partners_of(const evidence *e, const result *r);

void judge_comparisons(claim *c, const evidence_list *tests);
void judge_speedups(claim *c, const evidence_list *tests, double margin);
/* Such as "SDC-C-MIN-SR-S 1.38 to 5.05". */
const char *papers_speedup(const node *test);

#endif
