/* Creates and destroys solvers. All memory is allocated here. */
#include "solver.h"

#include "coefficients.h"
#include "vector.h"

#include <stdlib.h>

enum { MAX_FALLBACK_UNKNOWNS = 2048 };

static void fill_defaults(sdc_solver *s) {
    sdc_options *o = &s->options;
    s->adaptive = sdc_options_are_adaptive(o);
    s->diagonal = sdc_preconditioner_is_diagonal(o->preconditioner);
    s->structured = s->problem.solve_node && o->node_solver == SDC_NODE_STRUCTURED;
    if (o->k_max == 0)
        o->k_max = 20 + 3 * o->nodes;
    if (o->max_steps == 0)
        o->max_steps = s->adaptive ? 500000 : 1000000000;
    if (s->adaptive && o->rtol == 0 && o->atol == 0 && !o->rtols && !o->atols)
        o->rtol = 1e-8;
    if (o->atol == 0) /* or an unknown that passes through zero would have no tolerance at all */
        o->atol = (o->rtols ? o->rtols[0] : o->rtol) / 100;
    s->inexact = o->inexact;
    if (!s->adaptive && o->start == SDC_START_DEFAULT)
        o->start = o->method == SDC_METHOD_SI ? SDC_START_ZERO : SDC_START_SLOPE;
}

static void allocate_nodes(sdc_solver *s) {
    sdc_memory *memory = &s->memory;
    s->q_delta_count = s->options.preconditioner == SDC_MIN_SR_FLEX ? s->M + 1 : 1;
    s->q = sdc_doubles(memory, s->M * s->M);
    s->q_delta = sdc_doubles(memory, s->q_delta_count * s->M * s->M);
    s->state = sdc_doubles(memory, 2 * s->n);
    s->u = sdc_doubles(memory, s->M * s->n);
    s->slopes = sdc_doubles(memory, s->M * sdc_slope_stride(s) + s->n);
    s->integrals = sdc_doubles(memory, s->M * sdc_slope_stride(s));
    s->corrections = sdc_doubles(memory, s->M * s->ny);
    s->r = sdc_doubles(memory, s->ny);
    s->last_end = sdc_doubles(memory, s->n);
    s->work = sdc_doubles(memory, s->n + s->ny);
    s->last_z = sdc_reserve(memory, s->problem.nz, sizeof(double));
    s->other_solves = sdc_reserve(memory, 2 * (s->n + s->ny), sizeof(double));
}

static void copy_breakpoints(sdc_solver *s) {
    sdc_clock *clock = &s->clock;
    clock->breakpoint_count = s->problem.breakpoint_count;
    clock->guarded = s->adaptive || clock->breakpoint_count > 0 || s->problem.root_count > 0;
    if (!(clock->breakpoints = sdc_doubles(&s->memory, clock->breakpoint_count)))
        return;
    copy(clock->breakpoints, s->problem.breakpoints, clock->breakpoint_count);
    sdc_clock_sort_breakpoints(clock);
}

static void allocate_newton(sdc_solver *s) {
    if (s->structured && !s->problem.banded && s->n > MAX_FALLBACK_UNKNOWNS)
        return;
    sdc_newton_init(&s->newton, &s->problem, &s->counters, &s->memory);
    s->newton.tolerances = s->adaptive ? &s->tolerances : NULL;
    s->newton.reuse =
        !s->structured && (s->options.reuse_jacobian || s->options.inexact || s->adaptive);
    s->linear = sdc_allocate(&s->memory, s->M + 1, sizeof *s->linear);
    if (s->memory.failed)
        return;
    sdc_linearization_init(&s->linear[s->M], &s->newton, &s->memory);
    for (size_t m = s->first; s->newton.reuse && m < s->end; m++)
        sdc_linearization_init(&s->linear[m], &s->newton, &s->memory);
}

static void compute_coefficients(sdc_solver *s) {
    sdc_radau rule;
    sdc_radau_compute(&rule, s->options.nodes);
    sdc_round_collocation(&rule, s->c, s->q);
    for (size_t k = 0; k < s->q_delta_count; k++)
        sdc_fill_q_delta(&rule, s->options.preconditioner, (int)k + 1,
                         s->q_delta + k * s->M * s->M);
    if (s->adaptive)
        sdc_control_init(s, &rule);
}

static bool build(sdc_solver *s, const sdc_problem *problem, const sdc_options *options) {
    const sdc_exchange *exchange = options->exchange;
    s->problem = *problem;
    s->options = *options;
    s->M = (size_t)options->nodes;
    s->ny = problem->ny;
    s->n = problem->ny + problem->nz;
    s->first = exchange ? sdc_first_node(s->M, exchange->rank, exchange->ranks) : 0;
    s->end = exchange ? sdc_first_node(s->M, exchange->rank + 1, exchange->ranks) : s->M;
    fill_defaults(s);
    allocate_nodes(s);
    allocate_newton(s);
    copy_breakpoints(s);
    if (s->adaptive)
        sdc_tolerances_init(&s->tolerances, problem, &s->options, &s->memory);
    if (s->memory.failed)
        return false;
    compute_coefficients(s);
    sdc_history_init(s);
    if (problem->root_count > 0)
        sdc_events_init(s);
    if (options->batch)
        sdc_lanes_init(s);
    return !s->memory.failed;
}

/* A rank that is short of memory still takes part, so that the others hear of it. */
static sdc_fault join_ranks(const sdc_problem *problem, const sdc_options *options,
                            sdc_fault fault) {
    sdc_exchange *exchange = options->exchange;
    size_t nodes = (size_t)options->nodes;
    size_t longest = (nodes + 1) * (problem->ny + problem->nz + REPORT_SIZE + SDC_LANES);
    if (exchange && exchange->reserve && exchange->reserve(exchange, longest) != 0)
        return FAULT_EXCHANGE;
    return sdc_agree(exchange, nodes, fault);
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
    sdc_problem problem = {0};
    sdc_options options = sdc_default_options();
    sdc_copy_sized(&problem, sizeof problem, given_problem, problem_size);
    if (given_options)
        sdc_copy_sized(&options, sizeof options, given_options, given_options->size);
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
        sdc_free_all(&solver->memory);
    free(solver);
}

double sdc_solver_time(const sdc_solver *solver) {
    return solver->clock.now.t;
}

void sdc_solver_state(const sdc_solver *solver, double *y, double *z) {
    copy(y, solver->state, solver->ny);
    copy(z, solver->state + solver->ny, solver->problem.nz);
}

void sdc_solver_counters_sized(const sdc_solver *solver, sdc_counters *counters, size_t size) {
    memset(counters, 0, size);
    sdc_copy_sized(counters, size, &solver->counters, sizeof solver->counters);
}
