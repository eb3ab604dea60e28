/* What compare, history and pair say of a case or of a group of cases. */
#ifndef VERDICT_H
#define VERDICT_H

#include "support/statistics.h"
#include "support/text.h"

#include <math.h>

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

/* The new time over the old one, as logarithms. */
typedef struct {
    double value;        /* NaN without times */
    double least, most;  /* the value, less what a drift of the machine may have caused */
    double below, above; /* how far the interval reaches beyond those, for the noise */
} time_change;

#define NO_TIMES ((time_change){NAN, NAN, NAN, NAN, NAN})

/* The ratio, with an interval that covers both noise and drift. */
spread ratio_in(const time_change *change);

/* The rule of all three commands. Slower is a ratio that reaches the threshold, with an interval
 * that excludes 1, and faster the reverse. Unchanged is an interval within the threshold. */
case_verdict verdict_on(const time_change *change, double threshold);
/* Among many cases one is always the unluckiest, so the commands ask for a second sign of a change.
 * None is needed if the whole interval lies beyond the threshold. */
bool lies_beyond(const time_change *change, double threshold);

/* Numbers of cases, by what became of their errors. */
typedef struct {
    size_t worse, better, same;
} error_tally;

/* Of one case. It is empty if either error is unknown. With adaptive steps the last bits decide
 * where an error lies within `rtol`, which is 0 for fixed steps. */
error_tally compare_errors(double before, double after, double rtol);
void add_errors(error_tally *sum, error_tally more);

/* What compare or pair found for a case or a group. */
typedef struct {
    const char *name;            /* EXPERIMENT/CASE, or the group's */
    const char *experiment, *id; /* a group has no experiment, and its name for an id */
    size_t size;                 /* the number of cases */
    case_verdict verdict;
    time_change time;
    double threshold, old_seconds;
    error_tally errors;
    const char *detail;
} judgement;

/* With no verdict yet. */
judgement new_judgement(const char *experiment_name, const char *id);
/* The order of every table, as qsort wants it for structures that begin with a judgement. */
int worst_first(const void *left, const void *right);

/* The ratios that slower or faster needs. */
typedef struct {
    double of_case, of_group;
    bool holds_for_any_group; /* however small, because the user has set it */
} thresholds;

/* A small group gets one in between. Its cases share code and so their bias, and the threshold
 * falls only with the fourth root of their number. */
double threshold_for(const thresholds *given, double cases);

/* The names of the groups that a case is in: all, and those of its problem, its method and its
 * preconditioner, which is empty for a peer. One more has the cases measured on several ranks, and
 * one those with the same `part` of the software stack, unless that is NULL. */
text_list groups_of(const char *problem, const char *method, const char *preconditioner,
                    bool is_on_ranks, const char *part);
#define PART_PREFIX "part "
enum { LEAST_GROUP = 2 }; /* cases */

typedef struct {
    const char *name;
    LIST(void *) cases;
} named_group;

typedef struct {
    LIST(named_group *) groups; /* in the order in which they were first named */
    map by_name;
} grouping;

void add_to_group(grouping *all, const char *name, const void *member);
void add_to_groups(grouping *all, text_list names, void *member);

/* The patterns of --only. Without any, every case is chosen. */
typedef struct {
    text_list patterns;
    map matched;
} case_filter;

bool is_chosen(case_filter *filter, const char *experiment_name, const char *id);
/* Afterwards, since a mistyped pattern would leave its cases unjudged. */
void require_matches(const case_filter *filter, const char *what);

#endif
