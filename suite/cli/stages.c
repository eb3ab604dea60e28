/* The commands that read one result folder. */
#include "cli/stages.h"

#include "cli/arguments.h"
#include "formats/figure/bare.h"
#include "stages/plot/plot.h"
#include "stages/report/report.h"
#include "stages/report/summary.h"
#include "support/files.h"

void try_to(void (*work)(void *), void *context) {
    failure why;
    if (!attempt(work, context, &why))
        warn("%s", why.message);
}

static void try_to_save(const result_folder *folder, const char *name, const char *text) {
    try_to_write_file(path_in(folder->path, name), text);
}

/* Returns how many cases miss. */
static size_t print_misses(const result_folder *folder, const check_outcome *outcomes) {
    EACH (name, folder->lost)
        printf("MISS %s: expected this experiment, which the manifest lists, found none\n", *name);
    for (size_t i = 0; i < folder->experiments.count; i++) {
        text_list misses = misses_in_words(&folder->experiments.items[i], &outcomes[i]);
        EACH (miss, misses)
            printf("MISS %s\n", *miss);
    }
    return folder->lost.count + total_of(folder, outcomes).missed;
}

static void print_outcomes(const result_folder *folder, const check_outcome *outcomes,
                           bool list_unchecked) {
    table *t = new_table("experiment,passed,missed,unchecked");
    for (size_t i = 0; i < folder->experiments.count; i++) {
        const char *name = folder->experiments.items[i].descriptor->name;
        EACH (c, outcomes[i].cases)
            if (list_unchecked && c->outcome == CASE_SKIPPED)
                printf("unchecked %s %s: %s\n", name, c->id, c->reason);
        ADD_ROW(t, name, textf("%zu", outcomes[i].passed), textf("%zu", outcomes[i].missed),
                textf("%zu", outcomes[i].unchecked));
    }
    print_table(t, SIZE_MAX);
    const table *reasons = reasons_table(folder, outcomes);
    EACH (r, reasons->rows)
        printf("Unchecked in %s (%s): %s.\n", cell(r, "experiment"), cell(r, "unchecked"),
               cell(r, "reason"));
}

size_t conclude_check(const result_folder *folder, const check_outcome *outcomes) {
    size_t missed = print_misses(folder, outcomes);
    printf("%s\n", totals_in_words(folder, outcomes));
    try_to_save(folder, CHECKS_FILE, table_as_csv(checks_table(folder, outcomes)));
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
    printf("FAILED: %s missed the references, and %s differed from the stored ones.\n",
           number_and_noun(missed, "case"), number_and_noun(contradicted, "verdict"));
    return STATUS_FAILED;
}

static exit_status print_check(const arguments *given, const result_folder *folder,
                               const check_outcome *outcomes, const claim_list *claims) {
    size_t missed = print_misses(folder, outcomes);
    print_outcomes(folder, outcomes, flag_value(given, "unchecked"));
    if (!flag_value(given, "no-summary") && is_about_paper(folder, claims))
        print_claims(claims);
    printf("%s\n", totals_in_words(folder, outcomes));
    return print_verdict(missed, claims);
}

static exit_status print_check_as_json(const result_folder *folder, const check_outcome *outcomes,
                                       const claim_list *claims, bool lacks_cases) {
    json_t *found = checks_as_json(folder, outcomes);
    bool is_ok = !lacks_cases && folder->lost.count + total_of(folder, outcomes).missed == 0;
    EACH (c, *claims)
        is_ok &= !contradicts_stored(c);
    json_object_set_new(found, "ok", json_boolean(is_ok));
    json_object_set_new(found, "claims", claims_as_json(claims));
    print_json(found);
    return is_ok ? STATUS_OK : STATUS_FAILED;
}

static exit_status check(const arguments *given) {
    result_folder folder = read_results(given->operands.items[0]);
    check_request request = {flag_value(given, "strict"), flag_value(given, "make-references")};
    const check_outcome *outcomes = check_results(&folder, request);
    claim_list claims = judge_claims(&folder);
    try_to_save(&folder, CHECKS_FILE, table_as_csv(checks_table(&folder, outcomes)));
    try_to_save(&folder, "claims.csv", claims_as_csv(&claims));
    bool lacks_cases = request.strict && total_of(&folder, outcomes).passed == 0;
    if (flag_value(given, "json"))
        return print_check_as_json(&folder, outcomes, &claims, lacks_cases);
    exit_status status = print_check(given, &folder, outcomes, &claims);
    if (status != STATUS_OK || !lacks_cases)
        return status;
    puts("FAILED: --strict needs at least one case that can be checked.");
    return STATUS_FAILED;
}

static double bare_width(const arguments *given) {
    const char *text = flag_value(given, "width");
    double inches = 0;
    if (text && !flag_value(given, "bare"))
        fail(STATUS_BAD_INPUT, "--width needs --bare");
    if (text &&
        !(parse_number(text, &inches) && inches >= least_bare_width && inches <= most_bare_width))
        fail(STATUS_BAD_INPUT, "--width is '%.60s'; it must be a number of inches from %g to %g",
             text, least_bare_width, most_bare_width);
    return inches;
}

static exit_status plot(const arguments *given) {
    plot_request request = {ALL_FORMATS, flag_value(given, "bare"), bare_width(given)};
    result_folder folder = read_results(given->operands.items[0]);
    plot_results(&folder, request);
    EACH (e, folder.experiments) {
        text_list names = figure_names(e);
        EACH (name, names)
            printf("%s/%s.{svg,pdf,png}\n", e->path, *name);
    }
    return STATUS_OK;
}

static void print_answer(const result_folder *folder, const claim_list *claims) {
    print_claims(claims);
    printf("Does the paper hold? %s\n", short_answer(claims));
    text_list caveats = caveat_sentences(folder, claims);
    EACH (sentence, caveats)
        puts(*sentence);
}

void write_report(const result_folder *folder, const check_outcome *outcomes,
                  const claim_list *claims) {
    const char *path = path_in(folder->path, "report.html");
    write_file(path_in(folder->path, "claims.csv"), claims_as_csv(claims));
    write_file(path, report_html(folder, outcomes, claims));
    if (is_about_paper(folder, claims))
        print_answer(folder, claims);
    printf("Report: %s\n", path);
}

static exit_status report(const arguments *given) {
    result_folder folder = read_results(given->operands.items[0]);
    claim_list claims = judge_claims(&folder);
    plot_results(&folder, (plot_request){.formats = "svg"});
    write_report(&folder, check_results(&folder, (check_request){0}), &claims);
    return STATUS_OK;
}

static const flag check_flags[] = {
    {"json", NULL, "print one JSON object", false},
    {"no-summary", NULL, "do not print the verdicts", false},
    {"unchecked", NULL, "list the cases that could not be checked, each with its reason", false},
    {"make-references", NULL,
     "compute missing reference values in extended precision, and keep them in DIR", false},
    {"strict", NULL, "fail if a case lacks a reference that could be made, or nothing was checked",
     false},
    {0}};

static const flag plot_flags[] = {
    {"bare", NULL, "for a manuscript: at column width, with title and notes in NAME-caption.tex",
     false},
    {"width", "INCHES", "of bare figures; default: 3.4, or 7 for more than three panels", false},
    {0}};

const command check_command = {
    "check",     "DIR", "Check results against reference values, and judge the paper's claims",
    1,           1,     0,
    check_flags, check};
const command plot_command = {
    "plot",
    "DIR",
    "Draw each experiment as SVG, PDF and PNG, and write its table as CSV and LaTeX",
    1,
    1,
    0,
    plot_flags,
    plot};
const command report_command = {
    "report", "DIR", "Write DIR/report.html, with verdicts and figures", 1, 1, 0, NULL, report};
