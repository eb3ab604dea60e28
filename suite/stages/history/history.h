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

/* A run's samples count by their medians, and by their fastest. That one is the steadier where the
 * machine's speed changes from sample to sample. */
typedef enum { BY_MEDIAN, BY_FASTEST, VIEWS } time_view;

/* A case's time in one run, as logarithms. */
typedef struct {
    double steadied[VIEWS]; /* the time over a middling power of the kernel's */
    double kernel[VIEWS], median, latency;
    bool has_latency, was_disturbed;
} run_time;

/* What one run found for a case. A zeroed one knows nothing of it. */
typedef struct {
    bool was_due; /* its experiment was run to the end, or the case has a row */
    /* The first result with the same status and, within their tolerances, numbers. NULL if the case
     * is missing. */
    const result *like;
    double error, seconds;
    uint64_t conditions; /* of its timing, hashed; 0 if it has no time that counts */
    run_time time;
} sighting;

typedef struct {
    const char *experiment, *problem;
    const result *first;
    case_reference reference;
    result_list kinds; /* one of each that `like` may be */
    sighting *runs;
} case_course;

/* The runs of one machine, with or without --quick, in the order in which they were started. */
typedef struct {
    const char *name;
    LIST(past_run) runs;
    LIST(case_course *) cases;
    map by_key;
    size_t capacity; /* runs */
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
void find_changes(history *h, double threshold);
/* How many from this one on began in the same run and are of the same kind. */
size_t changes_alike(const history *h, const change *first);
/* A sentence for such a group. */
const char *describe_changes(const change *first, size_t count);
/* One for the whole. */
const char *history_summary(const history *h);

/* levels.c: the runs at which a case's time moved to another level and stayed there. */
void find_time_changes(const track *t, double threshold, change_list *found);

/* figures.c */
figure *figure_of_experiment(const track *t, const char *experiment_name);
figure *figure_of_changes(const change *first, size_t count);

/* page.c */
const char *history_html(const history *h);

#endif
