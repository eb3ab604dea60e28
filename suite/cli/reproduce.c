/* The whole job: launch, run, check, plot and report. */
#include "cli/arguments.h"
#include "cli/launch.h"
#include "cli/stages.h"
#include "execution/peers/peers.h"
#include "machine/description.h"
#include "machine/launch_line.h"
#include "stages/plot/plot.h"
#include "support/files.h"

#include <string.h>
#include <time.h>

static const char *new_folder(void) {
    char name[32];
    struct tm fields;
    strftime(name, sizeof name, "%Y-%m-%d-%H%M%S", localtime_r(&(time_t){time(NULL)}, &fields));
    return path_in("results", name);
}

static bool is_to_be_run(const char *name, bool all) {
    const descriptor *d = shipped_descriptor(name);
    if (d->only_with_all && !all)
        return false;
    EACH (c, d->cases) {
        const settings *s = &c->settings;
        if (is_peer(s) && !peer_description(s)) {
            fprintf(stderr, "Leaving out %s: this build has no %s\n", name, method_name(s));
            return false;
        }
    }
    return true;
}

/* The paper's figures first, which is also their order in the report. */
static text_list descriptor_paths(bool all) {
    text_list names = shipped_experiments(), paths = {0};
    for (int figures = 1; figures >= 0; figures--)
        EACH (name, names)
            if ((strncmp(*name, "fig", strlen("fig")) == 0) == figures && is_to_be_run(*name, all))
                PUSH(paths, data_file(textf("experiments/%s.yaml", *name)));
    return paths;
}

static void run_all(const arguments *given, const char *out) {
    static const char *const passed_on[] = {"quick", "all", "any-host"};
    static const char *const budgets[] = {"retake-budget", "count-budget"};
    const char *log = path_in(out, "run.log");
    int ranks = ranks_to_launch("reproduce");
    text_list words = descriptor_paths(flag_value(given, "all"));
    if (uses_reference_blas())
        warn("this runs on the reference BLAS, which makes the authors' dense node solves many "
             "times slower; install OpenBLAS (libopenblas-dev on Debian)");
    fprintf(stderr, "== Running %s on %s; progress is in %s\n",
            number_and_noun(words.count, "experiment"), number_and_noun((size_t)ranks, "rank"),
            log);
    PUSH(words, textf("--out=%s", out));
    PUSH(words, "--resume");
    for (size_t i = 0; i < COUNT_OF(passed_on); i++)
        if (flag_value(given, passed_on[i]))
            PUSH(words, textf("--%s", passed_on[i]));
    for (size_t i = 0; i < COUNT_OF(budgets); i++)
        if (flag_value(given, budgets[i]))
            PUSH(words, textf("--%s=%s", budgets[i], exact_number(budget_from(given, budgets[i]))));
    make_folders(out);
    launch_run(&words, ranks, log);
}

/* A miss fails the command, but only after the figures and the report that show it. */
static exit_status reproduce(const arguments *given) {
    const char *out = flag_value(given, "out") ? flag_value(given, "out") : new_folder();
    if (!*out)
        fail(STATUS_BAD_INPUT, "--out needs a folder");
    run_all(given, out);
    fputs("== Checking and drawing\n", stderr);
    result_folder folder = read_results(out);
    claim_list claims = judge_claims(&folder);
    const check_outcome *outcomes = check_results(&folder, (check_request){.strict = true});
    exit_status status = print_verdict(conclude_check(&folder, outcomes), &claims);
    fflush(stdout);
    plot_results(&folder, (plot_request){.formats = ALL_FORMATS});
    write_report(&folder, outcomes, &claims);
    return status;
}

static const flag flags[] = {
    {"quick", NULL, "shorter timings, and fewer cases in the slow experiments", false},
    {"all", NULL, "add the long experiments, and time the authors' node solves at every M", false},
    {"out", "DIR", "default: a new folder under results/; an unfinished run in it is resumed",
     false},
    {"any-host", NULL, "resume on another host with the same hardware and software", false},
    BUDGET_FLAGS,
    {0}};

const command reproduce_command = {
    "reproduce",
    "",
    "Run all experiments under MPI, check and draw them, and write the report",
    0,
    0,
    0,
    flags,
    reproduce};
