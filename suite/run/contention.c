#include "run/contention.h"

#include "run/calibration.h"
#include "support/statistics.h"

#include <math.h>
#include <time.h>

/* Several of the scheduler's time slices, since it favours a process that has just woken. */
static const double together_seconds = 0.02, alone_seconds = 0.003;

typedef struct {
    double lost;   /* the share of the time in which it did not run */
    double kernel; /* the calibration's median seconds */
} spin;

static double cpu_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static spin spin_for(double seconds) {
    number_list kernels = {0};
    double began = now(), cpu_before = cpu_seconds();
    do
        PUSH(kernels, calibration_seconds());
    while (now() - began < seconds);
    double ran = (cpu_seconds() - cpu_before) / (now() - began);
    return (spin){fmax(1 - ran, 0), spread_of(&kernels).median};
}

static spin spin_together(const crew *c) {
    MPI_Barrier(c->comm);
    spin own = spin_for(together_seconds);
    MPI_Allreduce(MPI_IN_PLACE, &own.lost, 1, MPI_DOUBLE, MPI_MAX, c->comm);
    return own;
}

void serve_probe(const crew *c) {
    spin_together(c);
}

contention probe_contention(void) {
    if (team()->measurable < 2)
        return (contention){spin_for(together_seconds).lost, NAN};
    double before = spin_for(alone_seconds).kernel;
    crew c = team_call_all(TASK_PROBE);
    spin together = spin_together(&c);
    team_dismiss();
    double after = spin_for(alone_seconds).kernel;
    return (contention){together.lost, together.kernel / sqrt(before * after)};
}
