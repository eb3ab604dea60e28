/* A command's flags, parsed from the table that also prints its help. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "descriptor/settings.h"

typedef struct {
    const char *name;
    const char *value; /* its placeholder; NULL for a switch */
    const char *help;
    bool repeats;
} flag;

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
void print_command_help(const command *c);
/* NULL if it was not given; a switch that was has the value "". */
const char *flag_value(const arguments *given, const char *name);
text_list flag_values(const arguments *given, const char *name);

extern const command reproduce_command, solve_command, run_command, check_command, plot_command,
    report_command, compare_command, coefficients_command, list_command;

/* Starts the ranks and checks --ranks. Returns on rank 0 alone. */
void start_ranks(const arguments *given);

#endif
