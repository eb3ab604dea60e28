#include "execution/ranks/joint_solve.h"

#include "execution/model/counters.h"

#include <math.h>

/* MPI maps its buffers and opens its fast path during the first messages. That is set-up. */
static void warm_up_exchange(const rank_group *g) {
    const instance *inst = get_instance(g->settings);
    size_t block = (size_t)fmin((double)inst->n * g->settings->nodes / g->size, 4000);
    size_t bounds[SDC_MAX_NODES + 1], count = block * (size_t)g->size;
    double *values = NEW(double, count);
    for (int rank = 0; rank <= g->size; rank++)
        bounds[rank] = block * (size_t)rank;
    if (g->exchange->reserve)
        g->exchange->reserve(g->exchange, 2 * count);
    for (int i = 0; i < 20; i++)
        g->exchange->gather(g->exchange, values, bounds);
}

/* Every rank scores its steps, so that none waits inside the solver's time for one that does. */
trace solve_jointly(const rank_group *g, trace_request request) {
    warm_up_exchange(g);
    request.exchange = g->exchange;
    trace t = trace_case(get_instance(g->settings), g->settings, &request);
    MPI_Allreduce(MPI_IN_PLACE, &t.seconds, 1, MPI_DOUBLE, MPI_MAX, g->comm);
    for (size_t i = 0; i < WORK_COUNTERS; i++)
        if (work_counters[i].per_rank)
            MPI_Allreduce(MPI_IN_PLACE, counter_in(&t.counters, i), 1, MPI_LONG, MPI_SUM, g->comm);
    return t;
}

void serve_solve(const rank_group *g) {
    solve_jointly(g, (trace_request){.score = true});
}
