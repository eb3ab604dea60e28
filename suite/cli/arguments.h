/* A command's flags, parsed from the table that also prints its help. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "formats/descriptor/descriptor.h"
#include "stages/compare/account.h"

typedef struct {
    const char *name;
    const char *value; /* its placeholder; NULL for a switch */
    const char *help;
    bool repeats;
} flag;

typedef LIST(flag) flag_list;

typedef struct {
    const char *name, *value;
} given_flag;

typedef struct {
    text_list operands;
    LIST(given_flag) flags;
    settings settings;
    const char *line; /* the whole command, as a shell would take it */
    bool wants_help;
} arguments;

typedef struct {
    const char *name, *operands, *help;
    size_t least_operands, most_operands;
    setting_set setting_flags;
    const flag *flags; /* ends in a zeroed one */
    exit_status (*run)(const arguments *given);
} command;

arguments parse_arguments(const command *c, int count, char **words);
/* With those of its settings, and --help. */
flag_list flags_of(const command *c);
void print_command_help(const command *c);
/* NULL if it was not given; a switch that was has the value "". */
const char *flag_value(const arguments *given, const char *name);
text_list flag_values(const arguments *given, const char *name);

/* NULL if the flag was not given. Makes the file's folder. */
const char *output_path(const arguments *given, const char *name);

extern const command reproduce_command, solve_command, run_command, check_command, plot_command,
    report_command, compare_command, pair_command, history_command, export_command,
    coefficients_command, references_command, list_command, worker_command;

/* verdicts.c */
#define THRESHOLD_FLAGS(of_case, of_group)                                                         \
    {"threshold", "X",                                                                             \
     "the ratio of times that slower or faster needs; default: " of_case                           \
     " for a case and " of_group " for a group",                                                   \
     false},                                                                                       \
    {                                                                                              \
        "group-threshold", "X",                                                                    \
            "that of a group, which is otherwise --threshold's if that is given", false            \
    }
#define STORED_THRESHOLD_FLAGS                                                                     \
    THRESHOLD_FLAGS("1.3", "at least 1.15"), {                                                     \
        "instruction-threshold", "X", "likewise for counts of instructions; default: 1.02", false  \
    }
thresholds thresholds_from(const arguments *given, thresholds usual);
/* A flag's value, which must be above 1. */
double ratio_from(const arguments *given, const char *name, double usual);

/* Those that compare and pair share. */
#define VERDICT_FLAGS                                                                              \
    {"json", NULL, "print one JSON object", false},                                                \
        {"junit", "FILE", "write JUnit XML, with a failure for each regression", false},           \
        {"markdown", "FILE", "write a summary in Markdown", false}, {                              \
        "only", "PATTERN",                                                                         \
            "the cases whose EXPERIMENT/CASE holds it, with * and ?; may be repeated", true        \
    }
/* Prints and writes it as those flags ask. A regression fails. */
exit_status give_account(const arguments *given, account *a);

/* run.c */
#define SET_FLAG                                                                                   \
    { "set", "KEY=VALUE", "replace a key, as in nodes=2..4 or params.nx=64; may be repeated", true }
/* With --set and --quick applied. `all` adds the long scans. */
descriptor_list read_experiments(const arguments *given, const text_list *names, bool all);
#define BUDGET_FLAGS                                                                               \
    {"retake-budget", "SECONDS",                                                                   \
     "the time for repeating timings that noise disturbed; default: 30% more, and none with "      \
     "--quick",                                                                                    \
     false},                                                                                       \
    {                                                                                              \
        "count-budget", "SECONDS",                                                                 \
            "the time for counting instructions; default: 10% more, and none with --quick", false  \
    }
/* NaN if it was not given. */
double budget_from(const arguments *given, const char *name);

/* manual.c */
#define PROGRAM_SUMMARY "spectral deferred corrections for index-1 DAEs, parallel across the method"
void print_man_page(const command *const *commands, size_t count);
void print_bash_completion(const command *const *commands, size_t count);

/* Starts the ranks and checks --ranks. Returns on rank 0 alone. */
void start_ranks(const arguments *given);

#endif
