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

static double most_lost(const crew *c) {
    MPI_Barrier(c->comm);
    double lost = share_lost();
    MPI_Allreduce(MPI_IN_PLACE, &lost, 1, MPI_DOUBLE, MPI_MAX, c->comm);
    return lost;
}

void serve_probe(const crew *c) {
    most_lost(c);
}

double probe_contention(void) {
    if (team()->measurable < 2)
        return share_lost();
    crew c = team_call_all(TASK_PROBE);
    double lost = most_lost(&c);
    team_dismiss();
    return lost;
}
