#include "execution/ranks/joint_solve.h"

#include "execution/model/counters.h"

#include <math.h>

/* MPI maps its buffers and opens its fast path during the first messages. That is set-up. */
static void warm_up_exchange(const crew *c) {
    const instance *inst = get_instance(c->settings);
    size_t block = (size_t)fmin((double)inst->n * c->settings->nodes / c->size, 4000);
    size_t bounds[SDC_MAX_NODES + 1], count = block * (size_t)c->size;
    double *values = NEW(double, count);
    for (int rank = 0; rank <= c->size; rank++)
        bounds[rank] = block * (size_t)rank;
    if (c->exchange->reserve)
        c->exchange->reserve(c->exchange, 2 * count);
    for (int i = 0; i < 20; i++)
        c->exchange->gather(c->exchange, values, bounds);
}

/* Every rank scores its steps, so that none waits inside the solver's time for one that does. */
trace solve_together(const crew *c, trace_request request) {
    warm_up_exchange(c);
    request.exchange = c->exchange;
    trace t = trace_case(get_instance(c->settings), c->settings, &request);
    MPI_Allreduce(MPI_IN_PLACE, &t.seconds, 1, MPI_DOUBLE, MPI_MAX, c->comm);
    for (size_t i = 0; i < WORK_COUNTERS; i++)
        if (work_counters[i].per_rank)
            MPI_Allreduce(MPI_IN_PLACE, counter_in(&t.counters, i), 1, MPI_LONG, MPI_SUM, c->comm);
    return t;
}

void serve_solve(const crew *c) {
    solve_together(c, (trace_request){.score = true});
}
