/* What compare, history and pair say of a case or of a group of cases. */
#ifndef VERDICT_H
#define VERDICT_H

#include "support/text.h"

/* The worst first. Those up to CASE_SLOWER are regressions. */
typedef enum {
    CASE_MISSING,
    CASE_DIVERGED,
    CASE_CHANGED,
    CASE_SLOWER,
    CASE_INCONCLUSIVE,
    CASE_FASTER,
    CASE_UNCHANGED,
    CASE_SAME_NUMBERS, /* and no verdict on its time */
    CASE_NEW,
    CASE_VERDICTS
} case_verdict;

extern const char *const case_verdict_names[CASE_VERDICTS];

typedef struct {
    case_verdict verdict;
    double ratio;
    const char *name;
} table_place;

/* The order of every table, as qsort wants it. */
int worst_first(table_place a, table_place b);

/* The ratios that slower or faster needs. */
typedef struct {
    double of_case, of_group;
    bool holds_for_any_group; /* however small, because the user has set it */
} thresholds;

/* A small group gets one in between. Its cases share code and so their bias, and the threshold
 * falls only with the fourth root of their number. */
double threshold_for(const thresholds *given, double cases);

/* The names of the groups that a case is in: all, and those of its problem, its method and its
 * preconditioner, which is empty for a peer. One more has the cases measured on several ranks. */
text_list groups_of(const char *problem, const char *method, const char *preconditioner,
                    bool is_on_ranks);
enum { LEAST_GROUP = 2 }; /* cases */

typedef struct {
    const char *name;
    LIST(void *) cases;
} named_group;

typedef struct {
    LIST(named_group *) groups; /* in the order in which they were first named */
    map by_name;
} grouping;

void add_to_groups(grouping *all, text_list names, void *member);

/* For --only: whether the pattern is a part of EXPERIMENT/CASE. */
bool matches_case(const char *pattern, const char *experiment_name, const char *id);
#define PATTERN_HELP "it takes a part of EXPERIMENT/CASE, with * and ? as in the shell"

/* "2 slower, 7 unchanged". */
const char *tally_of(const size_t counts[CASE_VERDICTS]);

#endif
