/* Every problem at every decade of tolerance, plain and disturbed. A run that fails or is far off
 * is a fault, unless RADAU5 or IDA shows that the problem is to blame. */
#include "corpus.h"

#include <stdio.h>

enum { LOOSEST_DIGITS = 2, TIGHTEST_DIGITS = 10, SEEDS = 3 };
static const double far_off = 100; /* in tolerances */

typedef struct {
    const request *asked;
    const library *library;
    int problems, runs, faults, excused;
    double worst; /* in tolerances, of the runs that are not excused */
} tally;

static double tolerances_off(const subject *s, const outcome *run, double rtol) {
    return run->error <= s->accuracy ? 0 : run->error / rtol;
}

/* Without a matrix, the problem is also to blame where CVODE or IDA with GMRES does not solve it.
 */
static bool is_hard_for_gmres(subject *s, double rtol) {
    solver_choice peer = bdf_solver(s);
    peer.linear_solver = SDC_KRYLOV;
    outcome run = run_once(s, peer, rtol, 0);
    return !(tolerances_off(s, &run, rtol) <= far_off);
}

static void judge_bad_run(tally *all, subject *s, const char *which, const outcome *run,
                          double rtol) {
    outcome radau5 = run_once(s, (solver_choice){.peer = METHOD_RADAU5}, rtol, 0);
    outcome ida = run_once(s, (solver_choice){.peer = METHOD_IDA}, rtol, 0);
    bool is_excused =
        run->ok ? fmax(radau5.error, ida.error) > far_off * rtol : !radau5.ok && !ida.ok;
    if (!is_excused && all->asked->linear_solver == SDC_KRYLOV)
        is_excused = is_hard_for_gmres(s, rtol);
    printf("%s %s: %.3g tolerances off, RADAU5 %.3g, IDA %.3g. %s\n",
           is_excused ? "hard " : "FAULT", which, run->error / rtol, radau5.error / rtol,
           ida.error / rtol, run->message ? run->message : "");
    all->excused += is_excused;
    all->faults += !is_excused;
}

static void survey_subject(subject *s, void *context) {
    tally *all = context;
    all->problems++;
    rewrite_subject(s, all->asked->form);
    for (int k = 0; k < 2 * SEEDS * (TIGHTEST_DIGITS - LOOSEST_DIGITS + 1); k++) {
        int digits = LOOSEST_DIGITS + k / (2 * SEEDS), seed = k % SEEDS;
        bool is_fast = k / SEEDS % 2;
        double rtol = pow(10, -digits);
        if (all->asked->is_quick && rtol < s->source->tightest_quick_rtol)
            break;
        pool_mark mark = pool_now();
        const char *which =
            textf("%s, %s, rtol %g, seed %d", s->name, mode_name(is_fast), rtol, seed);
        outcome run = run_once(
            s, (solver_choice){all->library, is_fast, .linear_solver = all->asked->linear_solver},
            rtol, (uint64_t)seed);
        all->runs++;
        if (!(tolerances_off(s, &run, rtol) <= far_off))
            judge_bad_run(all, s, which, &run, rtol);
        else
            all->worst = fmax(all->worst, tolerances_off(s, &run, rtol));
        if (run.ok && (run.message || (all->asked->is_verbose && seed == 0)))
            printf("      %s: error %.2g, %ld steps, %ld rejected, %ld sweeps, %ld calls, %ld of "
                   "them in t, %ld Jacobians. %s\n",
                   which, run.error, run.work.steps, run.work.rejected_steps, run.work.sweeps,
                   run.calls, run.calls_in_t, run.work.jacobians, run.message ? run.message : "");
        pool_release(mark);
    }
}

int survey(const request *asked) {
    tally all = {asked, load_library(asked->library)};
    for_each_subject(asked->only, survey_subject, &all);
    printf("%d problems, %d runs: %d faults, and %d that are hard for the others too. The worst of "
           "the rest is %.3g tolerances off.\n",
           all.problems, all.runs, all.faults, all.excused, all.worst);
    return all.faults;
}
