/* The report as it is being written. */
#ifndef PAGE_H
#define PAGE_H

#include "stages/check/check.h"
#include "stages/check/claims.h"

typedef struct {
    buffer page;
    const result_folder *folder;
    const claim_list *claims;
    const check_outcome *checks;
} report;

#define STORED_MARK "<span class=\"stored\">stored text</span>"

/* verdicts.c */
const char *badge(claim_verdict verdict);
/* An item of a list, which links to the claim. */
const char *claim_item(const claim *c);
void add_totals(report *r);
void add_claims(report *r, const node *topics);

/* experiments.c */
const char *experiment_link(const report *r, const char *name);
void add_experiment(report *r, const experiment *e);

#endif
