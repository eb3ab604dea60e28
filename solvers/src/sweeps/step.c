/* Sets a step up, and hands its attempts to the chosen kind of sweep. */
#include "sweeps/sweeps.h"

#include "base/custom.h"
#include "base/vector.h"
#include "sweeps/choice.h"
#include "sweeps/projection.h"
#include "sweeps/resting.h"
#include "sweeps/supervision.h"

enum { MAX_FALLBACK_UNKNOWNS = 2048 };
enum { LEAST_VARYING_NODES = 3 }; /* fewer would not pay at any tolerance */

static void fill_defaults(sdc_step *s) {
    sdc_options *o = &s->options;
    s->diagonal = sdc_q_delta_is_diagonal(o);
    s->damping = sdc_custom_damping(o);
    s->structured = sdc_uses_node_solver(&s->problem, o);
    if (o->k_max == 0)
        o->k_max = 20 + 3 * o->nodes;
    if (o->max_steps == 0)
        o->max_steps = s->adaptive ? 500000 : 1000000000;
    if (s->adaptive && o->rtol == 0 && o->atol == 0 && !o->rtols && !o->atols)
        o->rtol = 1e-8;
    if (s->adaptive && o->start == SDC_START_DEFAULT)
        o->start = SDC_START_EXTRAPOLATE;
    if (!s->adaptive && o->start == SDC_START_DEFAULT)
        o->start = sdc_reads_off(s) && !s->problem.residual ? SDC_START_ZERO : SDC_START_SLOPE;
}

static void allocate_nodes(sdc_step *s) {
    sdc_memory *memory = &s->memory;
    s->state = sdc_doubles(memory, 2 * s->n);
    size_t rows = s->end_row < s->sweeper->least_rows ? s->sweeper->least_rows : s->end_row + 1;
    s->u = sdc_doubles(memory, rows * s->n);
    s->slopes = sdc_doubles(memory, rows * sdc_slope_stride(s) + s->n);
    s->integrals = sdc_doubles(memory, (s->end_row + 1) * sdc_slope_stride(s));
    s->corrections = sdc_doubles(memory, s->M * s->width);
    s->slope_0 = sdc_doubles(memory, 2 * s->ny);
    s->r = sdc_doubles(memory, s->ny);
    s->last_end = sdc_doubles(memory, s->n);
    s->end_slope = s->ends_at_node ? NULL : sdc_doubles(memory, s->ny);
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
    if (s->structured && !s->problem.banded && s->problem.pattern_count == 0 &&
        s->n > MAX_FALLBACK_UNKNOWNS && !sdc_is_matrix_free(&s->problem, &s->options))
        return;
    sdc_newton_init(&s->newton, &s->model, &s->memory);
    s->newton.tolerances = s->adaptive ? &s->tolerances : NULL;
    s->newton.reuse =
        !s->structured && (s->options.reuse_jacobian || s->options.inexact || s->adaptive);
    s->linear = sdc_allocate(&s->memory, s->M + EXTRA_SLOTS, sizeof *s->linear);
    if (s->memory.failed)
        return;
    for (size_t slot = 0; slot < s->M + EXTRA_SLOTS; slot++)
        s->linear[slot] =
            (sdc_linearization){.slot = slot, .keeper = &s->linear[slot], .to_middle = 1};
    sdc_choose_linear_solver(s);
    s->spare = &s->linear[s->M];
    s->for_output = s->newton.krylov ? s->spare + 1 : s->spare;
}

void sdc_step_use_nodes(sdc_step *s, size_t M) {
    const sdc_exchange *exchange = s->exchange;
    s->M = M;
    s->c = s->schemes[M].c;
    s->weights = s->schemes[M].weights;
    s->q = s->schemes[M].q;
    s->q_delta = s->schemes[M].q_delta;
    s->starts_at_node = s->schemes[M].starts_at_node;
    s->ends_at_node = s->schemes[M].ends_at_node;
    s->end_row = s->ends_at_node ? M - 1 : M;
    s->first = exchange ? sdc_first_node(M, exchange->rank, exchange->ranks) : 0;
    s->end = exchange ? sdc_first_node(M, exchange->rank + 1, exchange->ranks) : M;
}

static void choose_sweeper(sdc_step *s) {
    const sdc_options *o = &s->options;
    bool is_full = o->preconditioner == SDC_FULL;
    size_t most = (size_t)o->nodes;
    s->sweeper = is_full    ? &sdc_sweeper_full
                 : o->batch ? &sdc_sweeper_in_lanes
                            : &sdc_sweeper_by_node;
    s->exchange = is_full || o->butcher_table ? NULL : o->exchange;
    s->least_nodes = is_full && s->adaptive && o->varies_nodes && most > LEAST_VARYING_NODES
                         ? LEAST_VARYING_NODES
                         : most;
    s->q_delta_count = sdc_q_delta_count(o);
    for (size_t M = s->least_nodes; M <= most; M++)
        s->schemes[M] = sdc_new_scheme(o, M, &s->memory);
    sdc_step_use_nodes(s, most);
    bool is_variant = s->starts_at_node || s->width > s->ny || o->butcher_table;
    s->solve_in_sweep = is_variant ? sdc_solve_node_variant : sdc_solve_node;
}

bool sdc_step_init(sdc_step *s) {
    s->ny = s->problem.ny;
    s->n = s->problem.ny + s->problem.nz;
    bool integrates_z = s->options.method == SDC_METHOD_FI && s->options.preconditioner != SDC_FULL;
    s->width = s->options.method == SDC_METHOD_E || integrates_z ? s->n : s->ny;
    s->model = sdc_new_evaluator(&s->problem, &s->counters, &s->memory);
    s->bounds = s->model.bounds;
    if ((s->implicit = s->model.implicit)) {
        s->implicit->slope = &s->slope_0;
        s->model.uses_jacobian = sdc_gives_jacobian(&s->problem);
        s->problem.nonstiff = false; /* Even explicit sweeps would have to solve with M. */
    }
    fill_defaults(s);
    choose_sweeper(s);
    allocate_nodes(s);
    allocate_newton(s);
    copy_breakpoints(s);
    if (s->adaptive)
        sdc_tolerances_init(&s->tolerances, &s->problem, &s->options, &s->memory);
    if (s->bounds)
        sdc_projection_init(s);
    if (s->memory.failed)
        return false;
    if (s->bounds)
        s->bounds->scale = s->tolerances.scale;
    s->sweeper->init(s);
    return !s->memory.failed;
}

void sdc_step_start_run(sdc_step *s) {
    s->counters = (sdc_counters){0};
    s->warning.message[0] = '\0';
    s->model.uses_jacobian = sdc_gives_jacobian(&s->problem);
    if (s->implicit)
        copy(s->slope_0, s->implicit->initial_slope, s->n);
    s->model.has_seen_fatal = false;
    s->newton.peak = max_norm(s->state, s->n);
    s->streak = (sdc_streak){0};
    s->trouble = s->all_trouble = 0;
    s->newton.direction = 1;
    s->newton.solves_to_round_off = false;
    sdc_linear_solver_start_run(s);
    if (s->bounds)
        sdc_bounds_start_run(s->bounds, s->clock.direction);
    if (s->sweeper->start_run)
        s->sweeper->start_run(s);
}

/* Ranks that do not share the nodes each solve all of them, and only compare how it went. */
static sdc_fault attempt_by_node(sdc_step *s) {
    s->inexact &= !s->full;
    if (s->full)
        sdc_forget_jacobians(s);
    sdc_fault fault = sdc_sweeper_by_node.attempt(s);
    return s->exchange ? fault : sdc_agree(s, fault);
}

/* The part of y's tolerance that unfinished sweeps may leave. A run at a loose tolerance has few
 * steps to add that up, so until it has had many FULL takes RADAU5's sqrt(rtol). Other sweeps would
 * leave stiff traces too far off. The precision of f sets a floor. */
static double share_of_sweeps(const sdc_step *s) {
    double rtol = s->tolerances.smallest_rtol, noise = 4 * s->tolerances.precision / rtol;
    double loose = smaller(sqrt(rtol), 1 / larger((double)s->counters.steps, 1 / sdc_negligible));
    return larger(larger(sdc_y_share, s->full ? loose : 0), smaller(noise, sdc_z_share));
}

/* If F is not linear in u', the differences in u' must stay short even in a very short step. */
static void scale_implicit_step(sdc_step *s) {
    const sdc_pencil *pencil = &s->implicit->of_piece;
    sdc_find_sizes(&s->newton, s->state, &s->implicit->of_step);
    s->implicit->least_a = s->h * s->c[0];
    s->implicit->time_scale = larger(fabs(s->h), pencil->is_nonlinear ? pencil->fastest : 0);
}

/* With tolerances, the sweeps carry Newton's method on from one iteration to the next. But a single
 * undamped Newton iteration may never get across a steep change, nor from a blend to the solutions
 * that it is made of. */
static sdc_fault attempt_once(sdc_step *s, double h) {
    s->start = s->clock.now;
    s->h = h;
    s->failed_node = 0;
    s->share = s->adaptive ? share_of_sweeps(s) : 0;
    s->nodes_shared = s->nodes_are_inside = false;
    s->inexact = (s->options.inexact || (s->adaptive && !s->structured)) &&
                 s->failures < REPEATED_FAILURES && !s->clock.blends &&
                 !s->newton.solves_to_round_off;
    s->most_growth = HUGE_VAL;
    s->holds_size = s->suspects_kink = s->relies_on_round_off = false;
    s->node_cost = 0;
    if (s->implicit)
        scale_implicit_step(s);
    s->was_by_node = s->clock.blends || s->sweeper == &sdc_sweeper_by_node;
    sdc_fault fault =
        s->starts_at_node || s->options.butcher_table ? sdc_find_start_slope(s) : FAULT_NONE;
    if (fault)
        return fault;
    fault = s->was_by_node ? FAULT_NODE_SOLVER : s->sweeper->attempt(s);
    if ((s->was_by_node = fault == FAULT_NODE_SOLVER))
        fault = attempt_by_node(s);
    if (!fault && !s->ends_at_node)
        fault = sdc_agree(s, sdc_form_step_end(s));
    if (4 * s->sweeps > 3 * s->options.k_max) /* A longer step would run out of sweeps. */
        s->most_growth = smaller(s->most_growth, 1);
    if (!fault && !all_finite(sdc_step_end(s), s->n)) {
        s->failed_node = (int)s->M;
        return FAULT_NOT_FINITE;
    }
    return fault;
}

sdc_fault sdc_attempt_step(sdc_step *s, double h) {
    sdc_fault fault = FAULT_NONE;
    for (bool repeats = true; !fault && repeats;) {
        repeats = false;
        fault = attempt_once(s, h);
        if (!fault && s->bounds && s->bounds->held > 0 && !(fault = sdc_share_nodes(s)))
            fault = sdc_agree(s, sdc_unpin_lifted(s, &repeats));
    }
    return fault;
}

/* A failed sweep stops at different nodes on different rank counts; this evens them out. */
void sdc_step_recover(sdc_step *s) {
    s->failures++;
    sdc_add_trouble(s, s->suspects_kink ? MUCH_TROUBLE / 2 : 2);
    sdc_forget_jacobians(s);
    sdc_linear_solver_recover(s);
    s->newton.direction *= -1; /* in case the differences straddle a kink */
    if (s->sweeper->forget)
        s->sweeper->forget(s, true);
}

void sdc_step_accept(sdc_step *s, sdc_time end, bool may_extrapolate) {
    bool remembers = may_extrapolate && s->options.start == SDC_START_EXTRAPOLATE;
    s->last_h = remembers ? s->h : 0;
    if (remembers || s->full)
        s->sweeper->remember(s);
    copy(s->state + s->n, s->state, s->n);
    copy(s->state, sdc_step_end(s), s->n);
    if (s->adaptive || s->options.butcher_table || s->implicit) {
        copy(s->slope_0 + s->ny, s->slope_0, s->ny);
        copy(s->slope_0, s->ends_at_node ? sdc_slope(s, s->M - 1) : s->end_slope, s->ny);
    }
    if (!s->adaptive && !s->structured)
        s->newton.peak = larger(s->newton.peak, max_norm(s->state, s->n));
    s->has_stepped = true;
    s->clock.now = end;
    s->failures = 0;
    s->counters.steps++;
    s->counters.steps_at_k_max += s->sweeps == s->options.k_max && !s->options.butcher_table;
}

void sdc_forget_matrices(sdc_step *s) {
    sdc_forget_jacobians(s);
    if (s->sweeper->forget)
        s->sweeper->forget(s, false);
}

void sdc_step_forget(sdc_step *s) {
    if (s->bounds)
        sdc_release_moved(s);
    sdc_forget_matrices(s);
    s->has_stepped = false;
    s->last_h = 0;
    s->failures = 0;
}

const char *sdc_describe_fault(const sdc_step *s, sdc_fault fault) {
    if (s->problem.residual && fault == FAULT_F_NOT_FINITE)
        return "the residual returned NaN or infinity";
    if (s->problem.residual && fault == FAULT_F_REFUSED)
        return "the residual reported a recoverable failure";
    return sdc_fault_text(fault);
}

sdc_status sdc_step_failed(const sdc_step *s, sdc_fault fault, sdc_error *error) {
    long step = s->counters.steps + 1;
    sdc_status status = sdc_fault_status(fault);
    if (s->failed_node > 0)
        sdc_fail(error, status, "step %ld, node %d (from t = %.15g): %s", step, s->failed_node,
                 s->clock.now.t, sdc_describe_fault(s, fault));
    else
        sdc_fail(error, status, "step %ld (from t = %.15g): %s", step, s->clock.now.t,
                 sdc_describe_fault(s, fault));
    if (error) {
        error->step = step;
        error->node = s->failed_node;
    }
    return status;
}
