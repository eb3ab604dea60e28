/* Two builds of the program, timed against each other. A launch starts both afresh and gives each
 * case one ratio. A round is several launches, and the next one takes what is still open. */
#ifndef PAIR_H
#define PAIR_H

#include "formats/results/results.h"
#include "stages/compare/account.h"

enum { LEAST_LAUNCHES = 5, MOST_LAUNCHES = 1000 }; /* in a round */
enum { START_SECONDS = 120 }; /* that a build may take to start, on a slow file system too */

typedef enum { OLD_BUILD, NEW_BUILD, BUILDS } build_side;

typedef struct {
    const char *programs[BUILDS];
    descriptor_list experiments;
    case_filter filter;
    const char *focus;     /* the one case or group to judge; NULL for all */
    thresholds thresholds; /* NaN for the default */
    size_t launches;       /* in a round; 0 for the default */
    double deadline;       /* seconds for one solve; NaN for the default, and 0 for none */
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
    error_tally errors;
    double old_load_seconds; /* 0 until the old build has loaded it */
    int crashes;
    size_t wanted_until; /* the launch from which it is not timed */
    case_verdict fault;  /* why it has no times, if `detail` is set */
    const char *detail;
} paired_case;

typedef LIST(paired_case *) paired_list;

/* What gets a verdict: a case, or a group of them. */
typedef struct {
    judgement judged;
    const paired_case *own; /* NULL for a group */
    paired_list cases;      /* those that are timed */
    size_t launches;        /* that timed them all */
    case_verdict suspicion; /* slower or faster, if fresh launches have yet to confirm that */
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
/* After the last round. It gives each subject its last verdict, and the reason. */
void settle_subjects(pairing *p);

/* estimate.c: of the cases' geometric mean, from those launches that timed them all. The interval
 * misses with the given chance. */
time_change estimate_change(const paired_list *cases, size_t first, size_t end, double chance);
size_t launches_with_times(const paired_list *cases, size_t end);

/* output.c */
account account_of_pairing(const pairing *p, bool every_row);

#endif
