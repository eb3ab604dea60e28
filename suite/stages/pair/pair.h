/* Two builds of the program, timed against each other. A launch starts both afresh and gives each
 * case one ratio. A round is several launches, and the next one takes what is still open. */
#ifndef PAIR_H
#define PAIR_H

#include "formats/results/results.h"
#include "stages/compare/verdict.h"

enum { LEAST_LAUNCHES = 5, MOST_LAUNCHES = 1000 }; /* in a round */

typedef enum { OLD_BUILD, NEW_BUILD, BUILDS } build_side;

typedef struct {
    const char *programs[BUILDS];
    descriptor_list experiments;
    text_list patterns;    /* of the cases to time; empty for all */
    const char *focus;     /* the one case or group to judge; NULL for all */
    thresholds thresholds; /* NaN for the default */
    size_t launches;       /* in a round; 0 for the default */
} pair_request;

typedef struct {
    const descriptor *descriptor;
    const test_case *test;
    const char *name, *clock, *problem;
    text_list groups;
    int ranks;           /* that it is measured on; 1 also for a projection */
    double *log_ratios;  /* of new over old, by launch; NaN where it was not timed */
    double *log_seconds; /* of the old build, likewise */
    double sweeps[BUILDS];
    bool is_wanted;     /* in the next round */
    case_verdict fault; /* why it has no times, if `detail` is set */
    const char *detail;
} paired_case;

typedef LIST(paired_case *) paired_list;

/* Logarithms of a ratio, and of the ends of its interval. */
typedef struct {
    double value, low, high;
    size_t launches;
} estimate;

/* What gets a verdict: a case, or a group of them. */
typedef struct {
    const char *name;
    paired_list cases;
    bool is_group;
    estimate estimate;
    case_verdict verdict;
    case_verdict suspicion; /* slower or faster, if fresh launches have yet to confirm that */
    bool is_small_change;   /* one that the placement of code could explain */
} subject;

typedef struct {
    pair_request request;
    const char *programs[BUILDS]; /* as they are started */
    const json_t *environments[BUILDS];
    bool by_runs;        /* one of them is no worker */
    const char *scratch; /* for their result folders */
    LIST(paired_case) cases;
    LIST(subject) subjects; /* in the end, the worst first */
    size_t launches;
    double seconds;
} pairing;

pairing pair_builds(const pair_request *request);

/* builds.c */
void meet_builds(pairing *p);

/* subjects.c */
void choose_cases(pairing *p, size_t most_launches);
void choose_subjects(pairing *p);
bool is_in_group(const paired_case *c, const char *name);
/* The focus on a group must not hide that one of its cases failed. */
void add_hidden_faults(pairing *p);

/* launch.c: of the wanted cases. */
void take_launch(pairing *p);

/* judge.c */
/* After a round that began with the launch `first`. */
void judge_subjects(pairing *p, size_t first);
/* After the last round: of those that are within their thresholds, but by less than half. */
void settle_small_changes(pairing *p);
/* The regression that explains most of what was found; NULL for none. */
const subject *main_regression(const pairing *p);
/* The old build's typical time; NaN for a group. */
double old_seconds(const pairing *p, const subject *s);

/* estimate.c: of the cases' geometric mean, from those launches that timed them all. The interval
 * misses with the given chance. */
estimate estimate_ratio(const paired_list *cases, size_t first, size_t end, double chance);

/* output.c */
void print_pairing(const pairing *p, bool every_row);
const char *pairing_as_markdown(const pairing *p, bool every_row);
const char *pairing_as_junit(const pairing *p);
json_t *pairing_as_json(const pairing *p);

#endif
