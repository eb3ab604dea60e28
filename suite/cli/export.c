#include "cli/arguments.h"
#include "stages/export/google_benchmark.h"

static exit_status export_results(const arguments *given) {
    static const char *const formats[] = {"google-benchmark", NULL};
    const char *format = flag_value(given, "format");
    if (format && find_name(format, formats) < 0)
        fail(STATUS_BAD_INPUT, "--format: %s", unknown_name("format", format, formats));
    bool aggregates = flag_value(given, "aggregates-only"), medians = flag_value(given, "medians");
    if (aggregates && medians)
        fail(STATUS_BAD_INPUT, "--aggregates-only and --medians contradict each other");
    result_folder folder = read_results(given->operands.items[0]);
    print_json(as_google_benchmark(&folder, medians      ? EXPORT_MEDIANS
                                            : aggregates ? EXPORT_AGGREGATES
                                                         : EXPORT_SAMPLES));
    return STATUS_OK;
}

static const flag flags[] = {
    {"format", "google-benchmark", "its JSON, which is also the default", false},
    {"medians", NULL,
     "one entry for each case, with its median: the form for alerts and for compare.py", false},
    {"aggregates-only", NULL, "each case's mean, median and scatter, without its samples", false},
    {0}};

const command export_command = {
    "export", "DIR",         "Print the times of a result folder for a dashboard", 1, 1, 0,
    flags,    export_results};
