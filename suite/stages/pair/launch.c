#include "stages/pair/launch.h"

#include "machine/cores.h"

#include <sys/random.h>

/* In seconds. The old build's time is unknown at first, and after that the new one may take so
 * many times as long. The least deadline covers a stall of the machine. */
static const double first_deadline = 120, hopeless_ratio = 20, least_deadline = 10;

enum { ATTEMPTS = 2 }; /* at a launch, of which the second has only the cases that crashed */

build_side random_side(void) {
    unsigned char byte;
    if (getrandom(&byte, 1, 0) != 1)
        fail(STATUS_ENVIRONMENT, "the system gives no random numbers");
    return byte % 2 == 0 ? OLD_BUILD : NEW_BUILD;
}

build_side first_side(const paired_case *c) {
    return c->old_load_seconds > 0 ? random_side() : OLD_BUILD;
}

static void note_fault(paired_case *c, case_verdict fault, const char *what, const char *cause) {
    c->fault = fault;
    c->detail = textf("%s%s", what, cause);
}

double deadline_for(const pairing *p, const paired_case *c, build_side side) {
    if (!isnan(p->request.deadline))
        return p->request.deadline > 0 ? p->request.deadline : HUGE_VAL;
    return side == NEW_BUILD && c->old_load_seconds > 0
               ? fmax(least_deadline, hopeless_ratio * c->old_load_seconds)
               : first_deadline;
}

/* Something else on the machine may have killed the process, so one crash proves nothing. */
static bool deserves_retry(paired_case *c, const case_outcome outcomes[BUILDS]) {
    for (build_side side = 0; side < BUILDS; side++) {
        const process *ended = outcomes[side].ended;
        if (ended && !is_overdue(ended)) {
            if (c->crashes++ > 0)
                return false;
            warn("%s: the %s build ended (%s), and is tried again", c->name,
                 side == OLD_BUILD ? "old" : "new", outcomes[side].failure);
            return true;
        }
    }
    return false;
}

bool note_outcomes(paired_case *c, const case_outcome outcomes[BUILDS]) {
    const case_outcome *old = &outcomes[OLD_BUILD], *current = &outcomes[NEW_BUILD];
    if (deserves_retry(c, outcomes))
        return false;
    if (old->failure) /* A case is new only to a build that refuses it. */
        note_fault(c, old->ended ? CASE_INCONCLUSIVE : CASE_NEW,
                   "the old build cannot run it: ", old->failure);
    else if (current->failure)
        note_fault(c, CASE_MISSING, "the new build cannot run it: ", current->failure);
    else if (old->divergence)
        note_fault(c, CASE_SAME_NUMBERS,
                   current->divergence ? "diverged in both" : "no longer diverges", "");
    else if (current->divergence)
        note_fault(c, CASE_DIVERGED, "", current->divergence);
    c->sweeps[OLD_BUILD] = old->sweeps;
    c->sweeps[NEW_BUILD] = current->sweeps;
    c->errors = compare_errors(old->error, current->error, c->test->settings.rtol);
    return !c->detail;
}

void note_times(const pairing *p, paired_case *c, double log_ratio, double log_old_seconds) {
    c->log_ratios[p->launches] = log_ratio;
    c->log_seconds[p->launches] = log_old_seconds;
}

static void time_cases(pairing *p, bool on_ranks) {
    paired_list cases = {0};
    int ranks = 1;
    EACH (c, p->cases) {
        if (p->launches >= c->wanted_until || c->detail || (c->ranks > 1) != on_ranks ||
            !isnan(c->log_seconds[p->launches]))
            continue;
        PUSH(cases, c);
        ranks = c->ranks > ranks ? c->ranks : ranks;
    }
    if (cases.count > 0)
        (p->by_runs ? time_by_runs : time_by_workers)(p, &cases, ranks);
}

/* Cores change their speeds independently, so both builds get the same one. They inherit it from
 * this process, and each launch takes the next. */
void take_launch(pairing *p) {
    cpu_set_t allowed = bind_to_nth_core(p->launches);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++)
        time_cases(p, false);
    bind_to_threads(&allowed);
    /* Open MPI then looks for no network hardware, which takes longer than the samples do. */
    setenv("OMPI_MCA_pml", "ob1", 0);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++)
        time_cases(p, true);
    p->launches++;
}
