/* Sets a step up, and hands its attempts to the chosen kind of sweep. */
#include "sweeps/sweeps.h"

#include "base/coefficients.h"
#include "base/vector.h"

enum { MAX_FALLBACK_UNKNOWNS = 2048 };

static void fill_defaults(sdc_step *s) {
    sdc_options *o = &s->options;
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

static void allocate_nodes(sdc_step *s) {
    sdc_memory *memory = &s->memory;
    s->q_delta_count = s->options.preconditioner == SDC_MIN_SR_FLEX ? s->M + 1 : 1;
    s->q = sdc_doubles(memory, s->M * s->M);
    s->q_delta = sdc_doubles(memory, s->q_delta_count * s->M * s->M);
    s->state = sdc_doubles(memory, 2 * s->n);
    s->u = sdc_doubles(memory, s->M * s->n);
    s->slopes = sdc_doubles(memory, s->M * sdc_slope_stride(s) + s->n);
    s->integrals = sdc_doubles(memory, s->M * sdc_slope_stride(s));
    s->corrections = sdc_doubles(memory, s->M * s->ny);
    s->slope_0 = sdc_doubles(memory, 2 * s->ny);
    s->r = sdc_doubles(memory, s->ny);
    s->last_end = sdc_doubles(memory, s->n);
    s->work = sdc_doubles(memory, s->n + s->ny);
    s->last_z = sdc_reserve(memory, s->problem.nz, sizeof(double));
    s->other_solves = sdc_reserve(memory, 2 * (s->n + s->ny), sizeof(double));
}

static void copy_breakpoints(sdc_step *s) {
    sdc_clock *clock = &s->clock;
    clock->breakpoint_count = s->problem.breakpoint_count;
    clock->guarded = s->adaptive || clock->breakpoint_count > 0 || s->problem.root_count > 0;
    if (!(clock->breakpoints = sdc_doubles(&s->memory, clock->breakpoint_count)))
        return;
    copy(clock->breakpoints, s->problem.breakpoints, clock->breakpoint_count);
    sdc_clock_sort_breakpoints(clock);
}

static void allocate_newton(sdc_step *s) {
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

static void compute_coefficients(sdc_step *s) {
    sdc_radau rule;
    sdc_radau_compute(&rule, s->options.nodes);
    sdc_round_collocation(&rule, s->c, s->q);
    for (size_t k = 0; k < s->q_delta_count; k++)
        sdc_fill_q_delta(&rule, s->options.preconditioner, (int)k + 1,
                         s->q_delta + k * s->M * s->M);
}

bool sdc_step_init(sdc_step *s) {
    const sdc_exchange *exchange = s->options.exchange;
    s->M = (size_t)s->options.nodes;
    s->ny = s->problem.ny;
    s->n = s->problem.ny + s->problem.nz;
    s->first = exchange ? sdc_first_node(s->M, exchange->rank, exchange->ranks) : 0;
    s->end = exchange ? sdc_first_node(s->M, exchange->rank + 1, exchange->ranks) : s->M;
    s->sweeper = s->options.batch ? &sdc_sweeper_in_lanes : &sdc_sweeper_by_node;
    fill_defaults(s);
    allocate_nodes(s);
    allocate_newton(s);
    copy_breakpoints(s);
    if (s->adaptive)
        sdc_tolerances_init(&s->tolerances, &s->problem, &s->options, &s->memory);
    if (s->memory.failed)
        return false;
    compute_coefficients(s);
    s->sweeper->init(s);
    return !s->memory.failed;
}

void sdc_step_start_run(sdc_step *s) {
    s->counters = (sdc_counters){0};
    s->newton.peak = max_norm(s->state, s->n);
    s->newton.direction = 1;
}

/* A single undamped Newton iteration may never get across a steep change, nor from a blend to the
 * solutions that it is made of. */
sdc_fault sdc_attempt_step(sdc_step *s, double h, bool is_retry) {
    s->start = s->clock.now;
    s->h = h;
    s->failed_node = 0;
    s->nodes_shared = false;
    s->inexact = s->options.inexact && !is_retry && !s->clock.blends;
    sdc_fault fault = s->clock.blends ? FAULT_NODE_SOLVER : s->sweeper->attempt(s);
    if (fault == FAULT_NODE_SOLVER && (s->clock.blends || s->sweeper != &sdc_sweeper_by_node))
        fault = sdc_sweeper_by_node.attempt(s);
    if (!fault && !all_finite(sdc_node_state(s, s->M - 1), s->n)) {
        s->failed_node = (int)s->M;
        return FAULT_NOT_FINITE;
    }
    return fault;
}

/* A failed sweep stops at different nodes on different rank counts; this evens them out. */
void sdc_step_recover(sdc_step *s) {
    sdc_forget_jacobians(s);
    s->newton.direction *= -1; /* in case the differences straddle a kink */
}

void sdc_step_accept(sdc_step *s, sdc_time end, bool may_extrapolate) {
    bool remembers = may_extrapolate && s->options.start == SDC_START_EXTRAPOLATE;
    s->last_h = remembers ? s->h : 0;
    if (remembers)
        s->sweeper->remember(s);
    copy(s->state + s->n, s->state, s->n);
    copy(s->state, sdc_node_state(s, s->M - 1), s->n);
    if (s->adaptive) {
        copy(s->slope_0 + s->ny, s->slope_0, s->ny);
        copy(s->slope_0, sdc_slope(s, s->M - 1), s->ny);
    } else if (!s->structured) {
        s->newton.peak = larger(s->newton.peak, max_norm(s->state, s->n));
    }
    s->clock.now = end;
    s->counters.steps++;
    s->counters.steps_at_k_max += s->sweeps == s->options.k_max;
}

void sdc_step_forget(sdc_step *s) {
    sdc_forget_jacobians(s);
    s->last_h = 0;
}

bool sdc_step_keeps_factors(const sdc_step *s) {
    return s->newton.reuse && !s->options.inexact;
}

sdc_status sdc_step_failed(const sdc_step *s, sdc_fault fault, sdc_error *error) {
    long step = s->counters.steps + 1;
    sdc_status status = sdc_fault_status(fault);
    if (s->failed_node > 0)
        sdc_fail(error, status, "step %ld, node %d (from t = %.15g): %s", step, s->failed_node,
                 s->clock.now.t, sdc_fault_text(fault));
    else
        sdc_fail(error, status, "step %ld (from t = %.15g): %s", step, s->clock.now.t,
                 sdc_fault_text(fault));
    if (error) {
        error->step = step;
        error->node = s->failed_node;
    }
    return status;
}
