/* Many result folders, as each case's course over the runs of each machine. */
#ifndef HISTORY_H
#define HISTORY_H

#include "formats/figure/figure.h"
#include "stages/compare/compare.h"

typedef struct {
    const char *folder; /* as it was given */
    const json_t *manifest;
    size_t place; /* among the folders given */
} past_run;

/* A run's samples count by the median of the calm ones, and by the fastest of all. That one is the
 * steadier where the probe misses a disturbance. */
typedef enum { BY_MEDIAN, BY_FASTEST, VIEWS } time_view;

/* A case's time in one run, all but `seconds` as logarithms. */
typedef struct {
    double seconds;
    double steadied[VIEWS]; /* the time over a middling power of the kernel's */
    double kernel[VIEWS], latency;
    bool has_latency, was_disturbed;
} run_time;

/* What one run found for a case. A zeroed one knows nothing of it. */
typedef struct {
    bool was_due; /* its experiment was run to the end, or the case has a row */
    /* The first result with the same status and, within their tolerances, numbers. NULL if the case
     * is missing. */
    const result *like;
    double error, cost;  /* in seconds, or in a track of counts in instructions */
    uint64_t conditions; /* of its timing, hashed; 0 if it has no time that counts */
    run_time time;
} sighting;

/* Of a case, or of the mean of a group. */
typedef struct {
    const char *experiment, *id, *problem; /* a group has its name as its id, and no others */
    const result *first;
    case_reference reference;
    result_list kinds; /* one of each that `like` may be */
    sighting *runs;
    size_t size; /* a group's cases; 1 for a case */
} case_course;

/* The runs of one machine, with or without --quick, in the order in which they were started. A
 * track of counts has those of any machine that counted instructions alike. */
typedef struct {
    const char *name;
    LIST(past_run) runs;
    LIST(case_course *) cases;
    map by_key;
    size_t capacity; /* runs */
    bool is_of_counts;
} track;

typedef struct {
    const track *track;
    const case_course *course;
    size_t run_before,
        run; /* the last that had the case as it was, and the first to show the change */
    case_verdict what;
    double ratio; /* for slower and faster; else NaN */
    const char *detail;
} change;

typedef LIST(change) change_list;

typedef struct {
    const char *folder, *cause;
} skipped_folder;

typedef struct {
    LIST(track *) tracks;
    LIST(skipped_folder) skipped;
    change_list changes; /* by track, run and kind */
    size_t runs;
} history;

/* read.c */
history read_history(const text_list *folders);

/* changes.c */
void find_changes(history *h, const thresholds *of_times, double of_counts);
static inline bool is_of_group(const change *c) {
    return !c->course->experiment;
}
/* "EXPERIMENT CASE", or the name of a group. */
const char *name_of_course(const case_course *course);
/* How many from this one on began in the same run and are of the same kind. */
size_t changes_alike(const history *h, const change *first);
/* Of those, the cases; or the groups, if there are no cases. */
size_t leading_changes(const change *first, size_t count);
/* A sentence for them. */
const char *describe_changes(const change *first, size_t count);
/* One for the whole. */
const char *history_summary(const history *h);

/* levels.c: the runs at which a case's time moved to another level and stayed there. */
void find_time_changes(const track *t, const thresholds *given, change_list *found);

/* groups.c */
typedef LIST(const case_course *) course_list;
course_list group_courses(const track *t);

/* figures.c */
figure *figure_of_experiment(const track *t, const named_group *cases);
figure *figure_of_changes(const change *first, size_t count);

/* page.c */
const char *history_html(const history *h);

#endif
