/* Reference solutions from other solvers, for the problems that have no published one. */
#include "corpus.h"

#include <stdio.h>

enum { MOST_STORED = 30 };
static const double widest_gap = 1e-9;

/* Two runs by different solvers, and the distance between their ends. */
typedef struct {
    const double *u;
    double gap;
    const char *solvers;
} agreement;

static const char *name_of(int peer) {
    return setting_table[SET_METHOD].names[peer];
}

/* Round-off decides which of the tightest tolerances serves a solver best, so several are tried.
 * The explicit method joins in where that is cheap, or where the other two do not agree. */
static agreement closest_agreement(subject *s) {
    static const double rtols[] = {1e-12, 1e-13, 1e-14};
    const int peers[] = {METHOD_RADAU5, bdf_solver(s).peer, METHOD_RK8PD};
    outcome runs[COUNT_OF(peers) * COUNT_OF(rtols)];
    agreement best = {.gap = HUGE_VAL};
    for (size_t k = 0; k < COUNT_OF(runs); k++) {
        int peer = peers[k / COUNT_OF(rtols)];
        if (peer == METHOD_RK8PD && (sdc_is_implicit(&s->inst.model.problem) ||
                                     (!s->source->is_nonstiff && best.gap < widest_gap)))
            break;
        runs[k] = run_once(s, (solver_choice){.peer = peer}, rtols[k % COUNT_OF(rtols)], 0);
        for (size_t j = 0; runs[k].ok && peers[j / COUNT_OF(rtols)] != peer; j++) {
            double gap = runs[j].ok ? distance(s, runs[k].u, runs[j].u) : HUGE_VAL;
            if (gap < best.gap)
                best =
                    (agreement){runs[j].u, gap,
                                textf("%s %s", name_of(peers[j / COUNT_OF(rtols)]), name_of(peer))};
        }
    }
    return best;
}

/* An odd stride that is no multiple of 3 meets every field of a grid. */
static void print_solution(subject *s, void *faults) {
    if (s->source->is_built_in)
        return;
    agreement found = closest_agreement(s);
    if (!(found.gap < widest_gap)) {
        fprintf(stderr, "%s: no two solvers agree to better than %.2g\n", s->name, found.gap);
        ++*(int *)faults;
    }
    size_t stride = (s->inst.n + MOST_STORED - 1) / MOST_STORED;
    while (stride % 2 == 0 || stride % 3 == 0)
        stride++;
    for (size_t i = 0; found.u && i < s->inst.n; i += stride)
        printf("%s,%zu,%s,%.1e,%s\n", s->name, i + 1, exact_number(found.u[i]), found.gap,
               found.solvers);
}

int print_solutions(const request *asked) {
    int faults = 0;
    puts("problem,unknown,value,gap,solvers");
    for_each_subject(asked->only, print_solution, &faults);
    return faults;
}
