/* A result folder, read back. Nothing here loads a problem or starts MPI. */
#ifndef RESULTS_H
#define RESULTS_H

#include "formats/descriptor/descriptor.h"
#include "support/json.h"
#include "support/statistics.h"
#include "support/table.h"

enum { RESULTS_FORMAT = 1, MAX_STATE_VALUES = 32 };
#define EXCHANGE_COST_MEASURED "measured between two ranks"
/* The manifest's key for the counter of instructions, and the kernels and libraries that it saw. */
#define COUNTED_PATH "counted_path"

/* Of the column `busy`: an idle machine takes under 2% of a core, and one busy process a third. */
#define BUSY_LIMIT 0.15
/* Of `crowding`: two threads of one physical core slow each other 1.4 times. This is half that. */
#define CROWDING_LIMIT 1.2

/* The names of figures: the folder's own, and those that follow an experiment's first. */
#define OVERVIEW_NAME "speedups"
#define SUPPLEMENT_SUFFIX "-supplement"
#define SPEEDUP_SUFFIX "-speedup"
#define WORK_SUFFIX "-work"
#define TIME_SUFFIX "-time"
#define MAP_SUFFIX "-M%d"

/* The names of files that check and plot add. */
#define TABLE_FILE "table.csv"
#define CHECKS_FILE "checks.csv"
#define OWN_REFERENCES_FILE "generated-references.csv"
#define FASTEST_FILE "fastest.csv"

/* A case of the descriptor, with the rows that the files have for it. */
typedef struct {
    const test_case *test;
    const settings *given;
    const row *row; /* of cases.csv; NULL if the case is missing */
    row_list samples, sweeps, steps, states;
} result;

typedef LIST(const result *) result_list;

typedef struct {
    const char *path;
    const descriptor *descriptor;
    const json_t *manifest;
    bool finished;
    LIST(result) results;
    map by_key;
} experiment;

typedef struct {
    const char *path;
    json_t *manifest;
    LIST(experiment) experiments;
    text_list lost; /* experiments that the manifest lists but that are not there */
} result_folder;

/* The text of a file, or of its gzipped form if it is a table. */
const char *from_disk(const char *path);
result_folder read_results(const char *path);
result_folder read_results_from(const char *path, file_source source);
json_t *read_manifest(const char *folder);
/* NULL if the folder does not have it. */
const experiment *find_experiment(const result_folder *folder, const char *name);
/* The case with exactly these settings, if it has a row; else NULL. */
const result *find_result(const experiment *e, const settings *given);

/* Whether it times and compares its cases as that descriptor does. */
bool is_run_as(const experiment *e, const descriptor *d);

bool is_ok(const result *r);
bool is_measured(const result *r);
bool is_in_lanes(const result *r);
/* Whether its callbacks or its node solves ran in Python. */
bool is_interpreted(const result *r);
double value_of(const result *r, const char *column);
/* NaN also in a folder that is older than the column. */
double newer_value_of(const result *r, const char *column);
bool is_main_sample(const row *sample);
/* A number that is 0 matches any. */
bool is_sample_of(const row *sample, const char *part, int step, int sweeps, int rank);
double positive_number_in(const row *sample, const char *column);
/* Of the region that cases.csv reports, from all samples. readings.h has the calm ones. */
number_list main_samples(const result *r, const char *column);
spread main_seconds(const result *r);
spread part_spread(const result *r, const char *column, const char *part, int step, int sweeps,
                   int rank);

/* environments.c */
typedef struct {
    const char *what, *before, *after;
} difference;
typedef LIST(difference) difference_list;

/* A manifest's build, machine and settings, as rows of name and value. */
table *environment_table(const json_t *manifest);
difference_list environment_differences(const json_t *before, const json_t *after);
/* All that has to agree for seconds to be compared, for people. */
const char *hardware_of(const json_t *manifest);
bool same_hardware(const json_t *a, const json_t *b);
/* Likewise for counts of instructions; NULL if there are none. */
const char *counting_of(const json_t *manifest);
/* The commit, hosts, date and jobs, for people. */
const char *origin_of(const json_t *manifest);
bool is_quick_run(const json_t *manifest);
/* False if projections count exchanges as free. */
bool has_exchange_cost(const json_t *manifest);
const char *manifest_text(const json_t *manifest, const char *key);

bool is_adaptive_row(const row *r);

#endif
