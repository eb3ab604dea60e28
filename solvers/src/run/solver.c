/* Creates and destroys solvers. */
#include "run/solver.h"

#include "base/vector.h"
#include "linear/lapack.h"
#include "run/options.h"

#include <stdlib.h>

static bool build(sdc_solver *s, const sdc_problem *problem, const sdc_options *options) {
    s->step = (sdc_step){.solver = s,
                         .problem = *problem,
                         .options = *options,
                         .adaptive = sdc_options_are_adaptive(options)};
    if (!sdc_step_init(&s->step))
        return false;
    if (s->step.adaptive)
        sdc_control_init(&s->control, &s->step);
    if (problem->root_count > 0)
        sdc_events_init(&s->events, &s->step);
    return !s->step.memory.failed;
}

/* A rank that is short of memory still takes part, so that the others hear of it. */
static sdc_fault join_ranks(const sdc_problem *problem, const sdc_options *options,
                            sdc_fault fault) {
    sdc_exchange *exchange = options->exchange;
    size_t nodes = (size_t)options->nodes;
    size_t longest = (nodes + 2) * (problem->ny + problem->nz + REPORT_SIZE + SDC_LANES);
    if (exchange && exchange->reserve && exchange->reserve(exchange, longest) != 0)
        return FAULT_EXCHANGE;
    return sdc_agree_among(exchange, nodes, fault);
}

sdc_status sdc_solver_create_sized(const sdc_problem *given_problem, size_t problem_size,
                                   const sdc_options *given_options, sdc_solver **solver,
                                   sdc_error *error) {
    if (solver)
        *solver = NULL;
    if (!given_problem || !solver)
        return sdc_fail(error, SDC_INVALID, "the problem or the place for the solver is NULL");
    if (given_options && given_options->size == 0)
        return sdc_fail(error, SDC_INVALID, "start the options from sdc_default_options()");
    if (sdc_lapack_has_wide_integers())
        return sdc_fail(error, SDC_INVALID,
                        "the LAPACK in this program has 64-bit integers (ILP64), and sdcdae needs "
                        "one with 32-bit integers");
    sdc_problem problem = {0};
    sdc_options options = given_options ? sdc_whole_options(given_options) : sdc_default_options();
    sdc_copy_sized(&problem, sizeof problem, given_problem, problem_size);
    /* A caller may raise the nodes after sdc_options_make_fast, whatever that has chosen. */
    if (options.preconditioner == SDC_FULL && options.inexact && options.nodes > SDC_MAX_FULL_NODES)
        options.preconditioner = SDC_LU;
    sdc_status status = sdc_check_input(&problem, &options, error);
    if (status != SDC_OK)
        return status;

    sdc_solver *s = calloc(1, sizeof *s);
    bool built = s && build(s, &problem, &options);
    sdc_fault fault = join_ranks(&problem, &options, built ? FAULT_NONE : FAULT_NO_MEMORY);
    if (fault) {
        sdc_solver_destroy(s);
        return sdc_fail(error, sdc_fault_status(fault), "%s", sdc_fault_text(fault));
    }
    *solver = s;
    return SDC_OK;
}

void sdc_solver_destroy(sdc_solver *solver) {
    if (solver)
        sdc_free_all(&solver->step.memory);
    free(solver);
}

const char *sdc_solver_warning(const sdc_solver *solver) {
    return *solver->step.warning.message ? solver->step.warning.message : NULL;
}

double sdc_solver_time(const sdc_solver *solver) {
    return solver->step.clock.now.t;
}

void sdc_solver_state(const sdc_solver *solver, double *y, double *z) {
    copy(y, solver->step.state, solver->step.ny);
    copy(z, solver->step.state + solver->step.ny, solver->step.problem.nz);
}

void sdc_solver_counters_sized(const sdc_solver *solver, sdc_counters *counters, size_t size) {
    memset(counters, 0, size);
    sdc_copy_sized(counters, size, &solver->step.counters, sizeof solver->step.counters);
}
