/* Runs one test of a claim. reference-data/claims.yaml explains the keys. */
#ifndef RULES_H
#define RULES_H

#include "stages/check/evidence.h"
#include "stages/check/quantity.h"

#include <math.h>

typedef struct {
    size_t held, failed, open;  /* comparisons; an open one lies within the noise */
    size_t measured, projected; /* of those that are about time */
    size_t failed_as_projected;
    result_list timed; /* the cases whose samples were read */
} tally;

/* Each adds to the tally, and returns what it found, in words. */
const char *run_comparisons(const evidence *e, yardstick by, tally *t);
/* Every case must reach the paper's least speedup, and the best its greatest, less the margin. */
const char *run_speedups(const evidence *e, yardstick by, extent paper, double margin, tally *t);
/* The speedups of the cases on one clock: measured, projected or counted. NULL for none. */
const char *speedups_on(const evidence *e, const char *clock);

static const extent no_extent = {NAN, NAN};
void extend(extent *e, double value);
const char *extent_text(extent e, const char *(*format)(double));

#endif
