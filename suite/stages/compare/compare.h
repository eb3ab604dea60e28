/* A result folder against a baseline, case by case. */
#ifndef COMPARE_H
#define COMPARE_H

#include "formats/results/calm_time.h"
#include "stages/check/references.h"
#include "stages/compare/account.h"

/* Of times, and of counts of instructions. Two runs' counts agree to 0.1%. */
static const thresholds default_thresholds = {.of_case = 1.3, .of_group = 1.15};
static const double default_instruction_threshold = 1.02;
/* When the machine drifts, a time goes with a power of the calibration kernel's between these. */
#define LEAST_DRIFT_POWER 0.5
#define MOST_DRIFT_POWER 1.25

typedef struct {
    case_filter filter;
    thresholds thresholds;
    double instruction_threshold;
    bool common_only; /* leave out cases that only one of the descriptors has */
    bool ignores_times, requires_times;
    bool takes_raw_times; /* on any hardware, and with no allowance for drift */
    bool has_own_threshold;
} comparison_request;

typedef struct {
    judgement judged;
    const result *before, *after;
    case_verdict timing; /* from CASE_SLOWER to CASE_SAME_NUMBERS */
    bool is_undescribed; /* the other folder's descriptor does not have it */
    bool is_timed_alike; /* both have samples, of the same clock, ranks and exchange */
    bool stands_out;     /* its ratio, from those of the rest */
    calm_time time_before, time_after;
    spread ratio; /* after over before, with its interval; NaN without samples */
    double calibrated_ratio, p_value;
    double instruction_ratio; /* NaN unless both were counted alike */
    double speedup_before, speedup_after;
} case_comparison;

typedef struct {
    const char *problem, *scheme;
    number_list ratios;
} scheme_ratios;

typedef LIST(const case_comparison *) compared_list;

/* How two machines differ. It informs, and is no verdict. */
typedef struct {
    double typical_ratio; /* the median over the cases; NaN for none */
    size_t cases;
    LIST(scheme_ratios) schemes;
    compared_list slower, faster; /* than the rest, the furthest first */
} machine_comparison;

typedef struct {
    const result_folder *baseline, *folder;
    comparison_request request;
    LIST(case_comparison) cases;
    LIST(judgement) groups;
    judgement_list judgements; /* of those cases and groups */
    difference_list differences;
    text_list descriptor_changes; /* for people, an experiment each */
    const char *why_no_timing;    /* NULL if seconds decide */
    machine_comparison machines;  /* filled in only across hardware */
    const char *why_no_counts;    /* NULL if instructions decide, or neither run has any */
    size_t counted, left_out;
    bool lacks_times; /* they were required, and decide no case */
} comparison;

comparison compare_results(const result_folder *baseline, const result_folder *folder,
                           const comparison_request *request);

/* descriptors.c: the settings that have other values, for people. */
const char *how_descriptors_differ(const experiment *before, const experiment *after);

/* numbers.c: diverged, changed or the same numbers. `detail` says how, and may be empty. */
case_verdict verdict_on_numbers(const case_reference *reference, const result *before,
                                const result *after, const char **detail);
/* Whether round-off decides if the case converges at all. */
bool may_diverge(const case_reference *reference);

/* times.c */
void judge_time(const comparison *all, case_comparison *c, const kernel_times *before,
                const kernel_times *after);
/* Equal for results whose seconds may be compared; NULL for one whose seconds mean nothing. */
const char *timing_conditions(const result *r);

/* groups.c: of the cases that are measured. */
void judge_groups(comparison *all);
text_list groups_of_result(const result *r);

/* instructions.c */
void judge_instructions(comparison *all);
/* NaN where they were not counted. */
double instructions_of(const result *r);

/* machines.c */
void compare_machines(comparison *all);
/* Settings that all of `cases` have and few others do; empty for none. */
const char *common_traits(const comparison *all, const compared_list *cases);

/* output.c, json.c and ratio_plot.c */
/* "-" where there is no ratio. */
const char *clock_of_ratio(const case_comparison *c);
account account_of_comparison(const comparison *c, bool every_row);
json_t *comparison_as_json(const comparison *c);
void plot_comparison(const comparison *c, const char *folder);

#endif
