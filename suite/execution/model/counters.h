/* The work counters beside steps and sweeps, by name. */
#ifndef COUNTERS_H
#define COUNTERS_H

#include <sdcdae/sdcdae.h>

#define COUNTER(field, per_rank)                                                                   \
    { #field, offsetof(sdc_counters, field), per_rank }

static const struct {
    const char *name;
    size_t offset;
    bool per_rank; /* to be summed over ranks */
} work_counters[] = {COUNTER(node_solves, true),      COUNTER(node_iterations, true),
                     COUNTER(f_evaluations, true),    COUNTER(g_evaluations, true),
                     COUNTER(jacobians, true),        COUNTER(factorizations, true),
                     COUNTER(newton_fallbacks, true), COUNTER(rejected_steps, false),
                     COUNTER(steps_at_k_max, false),  COUNTER(krylov_iterations, true)};

enum { WORK_COUNTERS = sizeof work_counters / sizeof *work_counters };

static inline long *counter_in(sdc_counters *counters, size_t i) {
    return (long *)((char *)counters + work_counters[i].offset);
}

#endif
