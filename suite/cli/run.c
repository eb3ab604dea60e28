#include "stages/run/run.h"
#include "cli/arguments.h"
#include "cli/stages.h"
#include "execution/timing/plan.h"
#include "stages/plot/kinds/kinds.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    const char *path;
    overrides changes;
    const descriptor *descriptor;
} descriptor_source;

static void read_and_validate(void *context) {
    descriptor_source *r = context;
    r->descriptor = read_descriptor(r->path, &r->changes);
    validate_experiment(r->descriptor);
}

/* --set may ask for what the authors' node solver cannot do, and the other cases still run. */
static const descriptor *runnable_descriptor(descriptor_source r) {
    failure why, ignored;
    if (attempt(read_and_validate, &r, &why))
        return r.descriptor;
    r.changes.ranks_only = true;
    if (r.changes.assignments.count == 0 || !attempt(read_and_validate, &r, &ignored))
        fail(why.status, "%s", why.message);
    warn("%s runs in tuned C alone, because of %s", r.descriptor->name, why.message);
    return r.descriptor;
}

descriptor_list read_experiments(const arguments *given, const text_list *names, bool all) {
    overrides changes = {flag_value(given, "quick"), all, flag_values(given, "set"), false};
    descriptor_list experiments = {0};
    EACH (name, *names) {
        const descriptor *d =
            runnable_descriptor((descriptor_source){locate_descriptor(*name), changes, NULL});
        EACH (earlier, experiments)
            if (same_name((*earlier)->name, d->name))
                fail(STATUS_BAD_INPUT, "%s and %s are both named '%s'", (*earlier)->path, d->path,
                     d->name);
        PUSH(experiments, d);
    }
    return experiments;
}

static void print_league(const char *out, const descriptor *d) {
    result_folder folder = read_results(out);
    print_table(tabulate_league(find_experiment(&folder, d->name)), SIZE_MAX);
}

typedef struct {
    const char *path;
    map cases;
} open_questions;

static void judge_so_far(void *context) {
    open_questions *j = context;
    result_folder folder = read_results_from(j->path, from_disk);
    claim_list claims = judge_claims(&folder);
    j->cases = undecided_cases(&claims);
}

/* The samples that a run has taken are worth keeping even if the claims cannot be read. */
static map undecided_in(const char *folder) {
    open_questions j = {.path = folder};
    try_to(judge_so_far, &j);
    return j.cases;
}

double budget_from(const arguments *given, const char *name) {
    const char *text = flag_value(given, name);
    double seconds = NAN;
    if (text && (!parse_number(text, &seconds) || !(seconds >= 0 && isfinite(seconds))))
        fail(STATUS_BAD_INPUT, "--%s is '%s'; it must be a number of seconds from 0", name, text);
    return seconds;
}

static exit_status run(const arguments *given) {
    bool dry = flag_value(given, "dry-run");
    start_ranks(given);
    run_request request = {.out = flag_value(given, "out"),
                           .command = given->line,
                           .quick = flag_value(given, "quick"),
                           .overwrite = flag_value(given, "overwrite"),
                           .resume = flag_value(given, "resume"),
                           .any_host = flag_value(given, "any-host"),
                           .retake_budget = budget_from(given, "retake-budget"),
                           .count_budget = budget_from(given, "count-budget"),
                           .undecided_cases = undecided_in};
    if (!dry && (!request.out || !*request.out))
        fail(STATUS_BAD_INPUT, "run needs --out DIR");
    request.experiments = read_experiments(given, &given->operands, flag_value(given, "all"));
    if (!dry)
        run_experiments(&request);
    EACH (d, request.experiments) {
        if (dry)
            EACH (c, (*d)->cases)
                printf("%s %s\n", (*d)->name, c->id);
        else
            printf("%s/%s: %zu cases\n", request.out, (*d)->name, (*d)->cases.count);
        if (!dry && (*d)->kind->is_league)
            print_league(request.out, *d);
    }
    return STATUS_OK;
}

static const flag flags[] = {
    {"out", "DIR", "the result folder; an unfinished run in it is resumed", false},
    {"quick", NULL, "shorter timings, and the descriptors' quick settings", false},
    {"all", NULL, "add the cases that the descriptors keep for long runs", false},
    SET_FLAG,
    {"dry-run", NULL, "print the cases and run nothing", false},
    BUDGET_FLAGS,
    {"ranks", "N", "how many ranks the launcher must have started", false},
    {"overwrite", NULL, "discard these experiments' results in DIR first", false},
    {"resume", NULL, "succeed even if DIR already holds them all, finished", false},
    {"any-host", NULL, "resume on another host with the same hardware and software", false},
    {0}};

const command run_command = {
    "run",
    "DESCRIPTOR..",
    "Run and time experiments, given by name or by a descriptor (a YAML file)",
    1,
    SIZE_MAX,
    0,
    flags,
    run};
