/* What reference-data/claims.yaml says of a claim, before any result is looked at. */
#ifndef CLAIMS_FILE_H
#define CLAIMS_FILE_H

#include "formats/results/paper.h"
#include "stages/check/claims.h"

/* What all claims are held to. */
typedef struct {
    double band;             /* the factor within which a speedup agrees with the paper's */
    const node *interpreted; /* experiments whose times in the paper are an interpreter's */
    paper_speedup_list paper;
} claim_standards;

claim_standards standards_in(const node *file);
/* Its statement, the paper's values and its rule. */
claim read_claim(const claim_standards *c, const node *entry);

bool is_speedup_test(const node *test);
/* Whether its times in the paper are those of an interpreter. */
bool needs_interpreter(const claim_standards *c, const node *test);
paper_speedup_list papers_values_for(const claim_standards *c, const char *id, const node *test);

#endif
