/* Runs one test of a claim. reference-data/claims.yaml explains the keys. */
#ifndef RULES_H
#define RULES_H

#include "formats/results/paper.h"
#include "stages/check/evidence.h"
#include "stages/check/tally.h"

#include <math.h>

/* rules.c. Adds to the tally, and returns what it found, in words. */
const char *run_comparisons(const evidence *e, yardstick by, tally *t);
relation relation_of(const node *test);

/* speedup_rules.c */
/* Likewise. Each case must beat its baseline, and the paper's values be met within the factor
 * `band`. Counted node solves bound a speedup, so they must reach the paper's. */
const char *run_speedups(const evidence *e, yardstick by, const paper_speedup_list *paper,
                         double band, tally *t);
/* Whether the paper gives only the least and the greatest over M. */
bool is_range(const paper_speedup_list *paper);
/* The speedups of the cases on one clock: measured, projected or counted. NULL for none. */
const char *speedups_on(const evidence *e, const char *clock);

/* rule_text.c: the rule in words. */
const char *comparisons_rule(const node *test);
const char *speedups_rule(const paper_speedup_list *paper, double band);

static const extent no_extent = {NAN, NAN};
void extend(extent *e, double value);
const char *extent_text(extent e, const char *(*format)(double));

#endif
