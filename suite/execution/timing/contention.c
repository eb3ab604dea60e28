#include "execution/timing/contention.h"

#include "support/statistics.h"

#include <math.h>
#include <time.h>

/* Several of the scheduler's time slices, since it favours a process that has just woken. */
static const double spin_seconds = 0.02;

static double cpu_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double share_lost(void) {
    double began = now(), cpu_before = cpu_seconds();
    while (now() - began < spin_seconds)
        continue;
    return fmax(1 - (cpu_seconds() - cpu_before) / (now() - began), 0);
}

static double most_lost(const rank_group *g) {
    MPI_Barrier(g->comm);
    double lost = share_lost();
    MPI_Allreduce(MPI_IN_PLACE, &lost, 1, MPI_DOUBLE, MPI_MAX, g->comm);
    return lost;
}

void serve_probe(const rank_group *g) {
    most_lost(g);
}

double probe_contention(void) {
    if (the_ranks()->measurable < 2)
        return share_lost();
    rank_group g = begin_task_on_all(TASK_PROBE);
    double lost = most_lost(&g);
    end_task();
    return lost;
}
