#include "stages/pair/launch.h"

#include "machine/cores.h"

#include <sys/random.h>

build_side random_side(void) {
    unsigned char byte;
    if (getrandom(&byte, 1, 0) != 1)
        fail(STATUS_ENVIRONMENT, "the system gives no random numbers");
    return byte % 2 == 0 ? OLD_BUILD : NEW_BUILD;
}

static void note_fault(paired_case *c, case_verdict fault, const char *what, const char *cause) {
    c->fault = fault;
    c->detail = textf("%s%s", what, cause);
}

bool note_outcomes(paired_case *c, const case_outcome outcomes[BUILDS]) {
    const case_outcome *old = &outcomes[OLD_BUILD], *current = &outcomes[NEW_BUILD];
    if (old->failure)
        note_fault(c, CASE_NEW, "the old build cannot run it: ", old->failure);
    else if (current->failure)
        note_fault(c, CASE_MISSING, "the new build cannot run it: ", current->failure);
    else if (old->divergence)
        note_fault(c, CASE_SAME_NUMBERS,
                   current->divergence ? "diverged in both" : "no longer diverges", "");
    else if (current->divergence)
        note_fault(c, CASE_DIVERGED, "", current->divergence);
    c->sweeps[OLD_BUILD] = old->sweeps;
    c->sweeps[NEW_BUILD] = current->sweeps;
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
        if (!c->is_wanted || c->detail || (c->ranks > 1) != on_ranks)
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
    time_cases(p, false);
    sched_setaffinity(0, sizeof allowed, &allowed);
    /* Open MPI then looks for no network hardware, which takes longer than the samples do. */
    setenv("OMPI_MCA_pml", "ob1", 0);
    time_cases(p, true);
    p->launches++;
}
