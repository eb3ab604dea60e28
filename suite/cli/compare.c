#include "stages/compare/compare.h"
#include "cli/arguments.h"
#include "cli/stages.h"
#include "support/files.h"

static comparison_request request_from(const arguments *given) {
    comparison_request request = {
        .filter.patterns = flag_values(given, "only"),
        .thresholds = thresholds_from(given, default_thresholds),
        .instruction_threshold =
            ratio_from(given, "instruction-threshold", default_instruction_threshold),
        .common_only = flag_value(given, "common"),
        .ignores_times = flag_value(given, "no-times"),
        .requires_times = flag_value(given, "require-times"),
        .takes_raw_times = flag_value(given, "raw-times"),
        .has_own_threshold =
            flag_value(given, "threshold") || flag_value(given, "group-threshold")};
    if (request.ignores_times && request.requires_times)
        fail(STATUS_BAD_INPUT, "--no-times and --require-times contradict each other");
    return request;
}

static void draw_it(void *context) {
    const comparison *c = context;
    plot_comparison(c, c->folder->path);
    fprintf(stderr, "Ratio plot: %s\n", path_in(c->folder->path, "compare.{svg,pdf,png}"));
}

static exit_status compare(const arguments *given) {
    comparison_request request = request_from(given);
    result_folder baseline = read_results(given->operands.items[0]);
    result_folder folder = read_results(given->operands.items[1]);
    comparison c = compare_results(&baseline, &folder, &request);
    if (!flag_value(given, "no-plot") && !request.ignores_times)
        try_to(draw_it, &c);
    account found = account_of_comparison(&c, flag_value(given, "all"));
    return give_account(given, &found);
}

static const flag flags[] = {
    VERDICT_FLAGS,
    {"common", NULL, "leave out the cases that only one run's descriptors have", false},
    STORED_THRESHOLD_FLAGS,
    {"raw-times", NULL,
     "judge the seconds as they are, on any hardware and with no allowance for drift", false},
    {"require-times", NULL, "fail unless times decide at least one case", false},
    {"no-times", NULL, "compare errors, work counters and states alone", false},
    {"all", NULL, "print every case, not only the worst", false},
    {"no-plot", NULL, "do not draw DIR/compare.svg, .pdf and .png", false},
    {0}};

const command compare_command = {"compare",
                                 "BASELINE_DIR DIR",
                                 "Look for regressions against an earlier result folder",
                                 2,
                                 2,
                                 0,
                                 flags,
                                 compare};
