/* The report as it is being written. */
#ifndef PAGE_H
#define PAGE_H

#include "formats/figure/figure.h"
#include "formats/results/paper_figures.h"
#include "stages/check/check.h"
#include "stages/check/claims.h"

typedef struct {
    buffer page;
    const result_folder *folder;
    const claim_list *claims;
    const check_outcome *checks;
    bool is_own_study;   /* The folder has nothing on the paper. */
    bool links_pictures; /* those that are folded, since they would make the page too large */
} report;

#define STORED_MARK "<span class=\"stored\">written in advance</span>"

/* verdicts.c */
const char *badge(claim_verdict verdict);
/* An item of a list, which links to the claim. */
const char *claim_item(const claim *c);
/* A row of a table: what the paper says, and what was found. */
const char *claim_beside_finding(const claim *c);
void add_totals(report *r);
void add_claims(report *r, const node *topics);

/* experiments.c */
const char *experiment_link(const report *r, const char *name);
/* What experiments beyond the paper's come to, a sentence each. */
void add_further_findings(report *r);
void add_experiment(report *r, const experiment *e);
/* Open, with the caption as its author wrote it. */
void add_study(report *r, const experiment *e);
/* Open, with its claims. The experiment must be in the folder. */
void add_papers_figure(report *r, const paper_figure *paper);

/* pictures.c */
bool has_too_many_pictures(const result_folder *folder);
/* The experiment's NAME.svg, which a phone has to scroll. */
void add_picture(report *r, const experiment *e, const char *name);
/* FOLDER/NAME.svg. For a phone this one draws `f` again, with its panels one below the other. */
void add_fitting_picture(report *r, figure *f, const char *folder, const char *name);

#endif
