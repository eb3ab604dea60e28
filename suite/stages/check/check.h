#ifndef CHECK_H
#define CHECK_H

#include "formats/results/results.h"

typedef enum { CASE_PASSED, CASE_MISSED, CASE_SKIPPED } case_outcome;

typedef struct {
    const char *id;
    case_outcome outcome;
    size_t comparisons;
    text_list misses;
    const char *reason;   /* why it was skipped */
    bool lacks_reference; /* one that the generator could make */
    bool is_bounded;      /* round-off decides its error, so the reference is an upper bound */
} checked_case;

typedef struct {
    size_t passed, missed, unchecked;
    LIST(checked_case) cases;
} check_outcome;

typedef struct {
    bool strict; /* a case that lacks its reference is a miss, even if it is not shipped */
    bool makes_references; /* that are lacking, and keeps them in the folder */
} check_request;

/* With an outcome for each experiment. */
check_outcome *check_results(const result_folder *folder, check_request request);

/* check_output.c */
check_outcome total_of(const result_folder *folder, const check_outcome *outcomes);
const char *totals_in_words(const result_folder *folder, const check_outcome *outcomes);
/* Each miss of an experiment, after its case. */
text_list misses_in_words(const experiment *e, const check_outcome *outcome);
/* How many cases were skipped for each reason. */
table *reasons_table(const result_folder *folder, const check_outcome *outcomes);
/* The counts, in all and for each experiment with its misses. */
json_t *checks_as_json(const result_folder *folder, const check_outcome *outcomes);
/* A row for each case. */
table *checks_table(const result_folder *folder, const check_outcome *outcomes);

#endif
