/* Looks for a wrong Jacobian, band or pattern: now and then for an entry that is far too large, and
 * for any wrong one when the run crawls. Differences then take the Jacobian's place. */
#include "control/guard.h"

/* A missing entry stops only a run that has more than so many steps before it. */
static const double steps_worth_stopping = 200;

/* A run with Krylov solves may take up the Jacobian later. */
static bool init(void *state, sdc_step *s) {
    return sdc_jacobian_can_be_wrong(s) || s->newton.krylov;
}

static void go_on_with_differences(sdc_step *s, const sdc_wrong_entry *entry) {
    if (!*s->warning.message)
        sdc_wrong_jacobian(s, entry, "so the run went on with differences", &s->warning);
    s->model.uses_jacobian = false;
    sdc_forget_matrices(s);
}

/* Differences can stand in for wrong values, but there is no room for a missing entry. */
static sdc_ruling when_crawling(void *state, const sdc_situation *now) {
    sdc_step *s = now->probe->tools;
    if (s->trouble < MUCH_TROUBLE / 2 || !sdc_jacobian_can_be_wrong(s))
        return sdc_accept();
    sdc_wrong_entry entry = sdc_find_wrong_entry(s, larger(now->size->h, fabs(s->h)));
    if (entry.is_missing && sdc_steps_left(now) > steps_worth_stopping)
        return sdc_stop(sdc_wrong_jacobian(
            s, &entry, "without it the sweeps converge only in very short steps", now->error));
    if (entry.is_found && !entry.is_missing && s->model.uses_jacobian)
        go_on_with_differences(s, &entry);
    return sdc_accept();
}

static sdc_ruling judge(void *state, const sdc_situation *now) {
    sdc_wrong_entry entry = sdc_search_if_due(state, now->probe->tools);
    if (!entry.is_found)
        return sdc_accept();
    go_on_with_differences(now->probe->tools, &entry);
    return sdc_repeat(FAULT_JACOBIAN, fabs(now->h));
}

const sdc_guard sdc_guard_jacobian = {"jacobian", sizeof(sdc_search_plan), .init = init,
                                      .when_crawling = when_crawling, .judge = judge};
