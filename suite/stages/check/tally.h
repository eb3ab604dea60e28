/* Comparisons of an estimate with a bound, and their count. One is decided if all values that the
 * noise allows lie on one side, and is undecided otherwise. */
#ifndef TALLY_H
#define TALLY_H

#include "stages/check/quantity.h"

typedef enum { MORE, LESS, AT_LEAST, AT_MOST, EQUAL } relation;

typedef struct {
    relation is;
    double tie, relative_tie; /* values this near the bound equal it */
} rule;

typedef enum { HELD, FAILED, UNDECIDED } outcome;

/* Why a comparison is undecided, from the cause that is hardest to mend. */
typedef enum { NO_DOUBT, TOO_CLOSE, SCATTERED, DISTURBED, TOO_FEW_SAMPLES } doubt;

typedef struct {
    size_t all, undecided;
} clock_count;

typedef struct {
    size_t held, failed, undecided;
    size_t tied;                     /* of those that failed */
    clock_count measured, projected; /* of those that are about time */
    size_t failed_as_projected;
    bool too_few_decided;
    doubt doubt;
    result_list timed;     /* the cases whose samples were read */
    result_list to_sample; /* those whose further samples could decide a comparison */
} tally;

outcome compare_with(const estimate *value, rule r, double bound, tally *t);
/* Adds comparisons that are alike, so that the decided ones can speak for a few that are not. */
void add_alike(tally *total, const tally *alike);
/* What to do about it, in words. */
const char *remedy_for(doubt d);

#endif
