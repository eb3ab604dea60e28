#include "execution/worker/worker.h"
#include "cli/arguments.h"
#include "stages/run/environment.h"

#include <signal.h>
#include <sys/prctl.h>

static json_t *describe(void) {
    return describe_environment(false);
}

/* Without --ranks it stays out of MPI, even if a rank has started it and left it that
 * environment. */
static exit_status work(const arguments *given) {
    const char *ranks = flag_value(given, "ranks");
    if (ranks && !same_name(ranks, "1"))
        start_ranks(given);
    else /* The parent may be a script that stands between this and the program that asks. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
    serve_requests(describe, flag_value(given, "callgrind-out-file"));
    return STATUS_OK;
}

static const flag flags[] = {
    {"ranks", "N", "how many ranks the launcher must have started", false},
    {"callgrind-out-file", "FILE", "where Valgrind, which runs this, leaves its counts", false},
    {0}};

const command worker_command = {
    WORKER_COMMAND,
    "",
    "Time or count cases on request; pair and run start this themselves",
    0,
    0,
    0,
    flags,
    work};
