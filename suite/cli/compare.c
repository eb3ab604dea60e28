#include "stages/compare/compare.h"
#include "cli/arguments.h"
#include "cli/stages.h"
#include "support/files.h"

static comparison_request request_from(const arguments *given) {
    comparison_request request = {
        .patterns = flag_values(given, "only"),
        .thresholds = thresholds_from(given, default_thresholds),
        .instruction_threshold =
            ratio_from(given, "instruction-threshold", default_instruction_threshold),
        .common_only = flag_value(given, "common"),
        .ignores_times = flag_value(given, "no-times"),
        .requires_times = flag_value(given, "require-times")};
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
    const char *junit = output_path(given, "junit"), *markdown = output_path(given, "markdown");
    result_folder baseline = read_results(given->operands.items[0]);
    result_folder folder = read_results(given->operands.items[1]);
    comparison c = compare_results(&baseline, &folder, &request);
    if (!flag_value(given, "no-plot") && !request.ignores_times)
        try_to(draw_it, &c);
    if (flag_value(given, "json"))
        print_json(comparison_as_json(&c));
    else
        print_comparison(&c, flag_value(given, "all"));
    fflush(stdout);
    if (junit)
        write_file(junit, comparison_as_junit(&c));
    if (markdown)
        write_file(markdown, comparison_as_markdown(&c, flag_value(given, "all")));
    return has_failed(&c) ? STATUS_FAILED : STATUS_OK;
}

static const flag flags[] = {
    VERDICT_FLAGS,
    {"common", NULL, "leave out the cases that only one run's descriptors have", false},
    STORED_THRESHOLD_FLAGS,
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
