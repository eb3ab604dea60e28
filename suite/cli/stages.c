/* The commands that read one result folder. */
#include "cli/stages.h"

#include "cli/arguments.h"
#include "stages/check/check.h"
#include "stages/plot/plot.h"
#include "stages/report/report.h"
#include "stages/report/summary.h"
#include "support/files.h"

typedef struct {
    const char *path, *text;
} file_to_write;

static void write_it(void *context) {
    const file_to_write *file = context;
    write_file(file->path, file->text);
}

void try_to(void (*work)(void *), void *context) {
    failure why;
    if (!attempt(work, context, &why))
        warn("%s", why.message);
}

/* Returns how many cases miss. */
static size_t print_misses(const result_folder *folder, const check_outcome *outcomes) {
    size_t missed = folder->lost.count;
    EACH (name, folder->lost)
        printf("MISS %s: expected this experiment, which the manifest lists, found none\n", *name);
    for (size_t i = 0; i < folder->experiments.count; i++) {
        EACH (miss, outcomes[i].misses)
            printf("MISS %s\n", *miss);
        missed += outcomes[i].missed;
    }
    return missed;
}

static size_t print_checks(const result_folder *folder, bool list_unchecked) {
    const check_outcome *outcome = check_results(folder);
    size_t missed = print_misses(folder, outcome);
    table *t = new_table("experiment,passed,missed,unchecked");
    EACH (e, folder->experiments) {
        for (size_t i = 0; list_unchecked && i < outcome->unchecked; i++)
            printf("unchecked %s %s\n", e->descriptor->name, outcome->unchecked_cases.items[i]);
        ADD_ROW(t, e->descriptor->name, textf("%zu", outcome->passed),
                textf("%zu", outcome->missed), textf("%zu", outcome->unchecked));
        outcome++;
    }
    print_table(t, SIZE_MAX);
    return missed;
}

size_t print_check_totals(const result_folder *folder) {
    const check_outcome *outcomes = check_results(folder);
    size_t missed = print_misses(folder, outcomes);
    printf("%s\n", totals_in_words(folder, outcomes));
    return missed;
}

exit_status print_verdict(size_t missed, const claim_list *claims) {
    size_t contradicted = 0;
    EACH (c, *claims) {
        if (contradicts_stored(c)) {
            printf("MISS claim %s: expected '%s', found '%s': %s\n", c->id,
                   verdict_names[c->stored], verdict_names[c->judged.verdict], c->judged.found);
            contradicted++;
        }
    }
    if (missed + contradicted == 0)
        return STATUS_OK;
    printf(
        "FAILED: %zu cases miss their references, and %zu verdicts differ from the stored ones.\n",
        missed, contradicted);
    return STATUS_FAILED;
}

static exit_status check(const arguments *given) {
    result_folder folder = read_results(given->operands.items[0]);
    size_t missed = print_checks(&folder, flag_value(given, "unchecked"));
    claim_list claims = judge_claims(&folder);
    try_to(write_it, &(file_to_write){path_in(folder.path, "claims.csv"), claims_as_csv(&claims)});
    if (!flag_value(given, "no-summary"))
        print_claims(&claims);
    return print_verdict(missed, &claims);
}

static exit_status plot(const arguments *given) {
    result_folder folder = read_results(given->operands.items[0]);
    plot_results(&folder, ALL_FORMATS);
    EACH (e, folder.experiments) {
        text_list names = figure_names(e);
        EACH (name, names)
            printf("%s/%s.{svg,pdf,png}\n", e->path, *name);
    }
    return STATUS_OK;
}

void write_report(const result_folder *folder, const claim_list *claims) {
    const char *path = path_in(folder->path, "report.html");
    write_file(path_in(folder->path, "claims.csv"), claims_as_csv(claims));
    write_file(path, report_html(folder, claims));
    print_claims(claims);
    printf("Does the paper hold? %s\nReport: %s\n", short_answer(claims), path);
}

static exit_status report(const arguments *given) {
    result_folder folder = read_results(given->operands.items[0]);
    claim_list claims = judge_claims(&folder);
    plot_results(&folder, "svg");
    write_report(&folder, &claims);
    return STATUS_OK;
}

static const flag check_flags[] = {
    {"no-summary", NULL, "do not print the verdicts", false},
    {"unchecked", NULL, "list the cases that have no reference", false},
    {0}};

const command check_command = {
    "check",     "DIR", "Check results against the references, and judge the claims", 1, 1, 0,
    check_flags, check};
const command plot_command = {"plot", "DIR", "Draw each experiment as SVG, PDF and PNG", 1, 1, 0,
                              NULL,   plot};
const command report_command = {
    "report", "DIR", "Write DIR/report.html, with verdicts and figures", 1, 1, 0, NULL, report};
