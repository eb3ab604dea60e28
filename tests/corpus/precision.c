/* What it costs to reach an error: in calls beside another release, and in time beside other
 * solvers. Tolerances fall in half decades from 1e-2, and one counts only if the next two reach the
 * error too.
 */
#include "corpus.h"

#include <stdio.h>

enum { MOST_RUNGS = 21, CONFIRMING_RUNGS = 2 };

/* A solver's runs of one problem, which are made as they are needed. */
typedef struct {
    subject *subject;
    solver_choice solver;
    outcome runs[MOST_RUNGS];
    int count;
} ladder;

static double rtol_of(int rung) {
    return pow(10, -2 - rung / 2.0);
}

static const outcome *run_on(ladder *l, int rung) {
    for (; l->count <= rung; l->count++)
        l->runs[l->count] = run_once(l->subject, l->solver, rtol_of(l->count), 0);
    return &l->runs[rung];
}

/* The loosest rung that counts, or -1. */
static int first_to_reach(ladder *l, double error) {
    int in_a_row = 0;
    for (int rung = 0; rung < MOST_RUNGS; rung++) {
        in_a_row = run_on(l, rung)->error <= error ? in_a_row + 1 : 0;
        if (in_a_row > CONFIRMING_RUNGS)
            return rung - CONFIRMING_RUNGS;
    }
    return -1;
}

typedef struct {
    const request *asked;
    const library *own, *other;
    double log_sum[2], log_sum_with_search[2], extreme;
    int count, faults;
} tally;

/* A Jacobian that the problem gives counts as one call, and so does a call of its own node solver.
 */
static double calls_of(const subject *s, const outcome *run) {
    const sdc_problem *p = &s->inst.model.problem;
    return (double)(run->calls + (p->jacobian ? run->work.jacobians : 0) +
                    (p->solve_node ? run->work.node_solves : 0));
}

/* Of that rung and the two that confirm it, since a tighter tolerance may be cheaper. */
static const outcome *cheapest(ladder *l, int rung) {
    const outcome *best = run_on(l, rung);
    for (int k = 1; k <= CONFIRMING_RUNGS; k++)
        best = calls_of(l->subject, run_on(l, rung + k)) < calls_of(l->subject, best)
                   ? run_on(l, rung + k)
                   : best;
    return best;
}

/* Geometric means over the errors that both reach, without the calls that only change t and with
 * them. */
static void find_work_ratios(const tally *all, subject *s, bool is_fast, double ratios[2]) {
    ladder own = {s, {all->own, is_fast}}, other = {s, {all->other, is_fast}};
    int count = 0;
    ratios[0] = ratios[1] = 0;
    for (int digits = 3; digits <= 9; digits++) {
        double error = pow(10, -digits);
        bool is_measurable = error > s->accuracy && error >= s->source->tightest_quick_rtol / 100;
        int theirs = is_measurable ? first_to_reach(&other, error) : -1;
        int ours = theirs < 0 ? -1 : first_to_reach(&own, error);
        if (ours < 0)
            continue;
        const outcome *a = cheapest(&own, ours), *b = cheapest(&other, theirs);
        ratios[0] += log((calls_of(s, a) - (double)a->calls_in_t) /
                         (calls_of(s, b) - (double)b->calls_in_t));
        ratios[1] += log(calls_of(s, a) / calls_of(s, b));
        count++;
    }
    for (int k = 0; k < 2; k++)
        ratios[k] = exp(ratios[k] / count);
}

static void compare_work_on(subject *s, void *context) {
    const double most_ratio = 1.15;
    tally *all = context;
    double ratios[2][2];
    for (int is_fast = 0; is_fast < 2; is_fast++)
        find_work_ratios(all, s, is_fast, ratios[is_fast]);
    double worst = fmax(ratios[0][0], ratios[1][0]);
    printf("%-22s %8.2f %8.2f %12.2f %8.2f %s\n", s->name, ratios[0][0], ratios[1][0], ratios[0][1],
           ratios[1][1], worst > most_ratio ? "MORE" : "");
    all->faults += worst > most_ratio;
    if (isnan(ratios[0][0] + ratios[1][0]))
        return;
    all->count++;
    for (int is_fast = 0; is_fast < 2; is_fast++) {
        all->log_sum[is_fast] += log(ratios[is_fast][0]);
        all->log_sum_with_search[is_fast] += log(ratios[is_fast][1]);
    }
}

int compare_work(const request *asked) {
    if (!asked->library)
        fail(STATUS_BAD_INPUT, "work needs the --library of another release");
    tally all = {asked, load_library(NULL), load_library(asked->library)};
    printf("%-22s %17s %21s\n%-22s %8s %8s %12s %8s\n", "calls, new over old", "but those in t",
           "all", "", "default", "fast", "default", "fast");
    for_each_subject(asked->only, compare_work_on, &all);
    printf("%-22s %8.2f %8.2f %12.2f %8.2f\n", textf("geometric mean of %d", all.count),
           exp(all.log_sum[0] / all.count), exp(all.log_sum[1] / all.count),
           exp(all.log_sum_with_search[0] / all.count),
           exp(all.log_sum_with_search[1] / all.count));
    return all.faults;
}

/* The solvers take turns, and each keeps its least time, so that a slow spell of the machine
 * favours none. */
static void time_to_error(ladder *ladders, size_t count, double error, double *seconds) {
    enum { ROUNDS = 5 };
    for (size_t k = 0; k < count; k++)
        seconds[k] = HUGE_VAL;
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t k = 0; k < count; k++) {
            int rung = first_to_reach(&ladders[k], error);
            for (int j = 0; rung >= 0 && j <= CONFIRMING_RUNGS && (round == 0 || seconds[k] < 0.1);
                 j++)
                seconds[k] = fmin(
                    seconds[k], time_run(ladders[k].subject, ladders[k].solver, rtol_of(rung + j)));
        }
    }
}

static void race_on(subject *s, void *context) {
    tally *all = context;
    if (s->source->is_nonstiff)
        return;
    rewrite_subject(s, all->asked->form);
    ladder ladders[] = {{s, {all->own, true}}, {s, {.peer = METHOD_RADAU5}}, {s, bdf_solver(s)}};
    double seconds[COUNT_OF(ladders)];
    time_to_error(ladders, COUNT_OF(ladders), all->asked->error, seconds);
    double lead = fmin(seconds[1], seconds[2]) / seconds[0];
    printf("%-22s %10s %8.2f %8.2f %8.2f\n", s->name, short_seconds(seconds[0]),
           seconds[1] / seconds[0], seconds[2] / seconds[0], lead);
    if (!(lead < HUGE_VAL)) /* No peer has reached the error. */
        return;
    all->log_sum[0] += log(lead);
    all->extreme = all->count++ == 0 ? lead : fmin(all->extreme, lead);
}

int race(const request *asked) {
    tally all = {asked, load_library(asked->library)};
    printf("The fast mode's time to an error of %g, and the others' over it. BDF is CVODE or IDA "
           "of %s.\n",
           asked->error, ida_description());
    printf("%-22s %10s %8s %8s %8s\n", "", "time", "RADAU5", "BDF", "better");
    for_each_subject(asked->only, race_on, &all);
    printf("Over %d problems the geometric mean is %.2f, and the least %.2f.\n", all.count,
           exp(all.log_sum[0] / all.count), all.extreme);
    return 0;
}
