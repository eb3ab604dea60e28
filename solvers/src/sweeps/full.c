/* FULL: Q is its own preconditioner, with one Jacobian J for the whole step (Speck, Parallelizing
 * spectral deferred corrections across the method, 2018). With the increments Z_m = u_m - u_n,
 * E = diag(I, 0) and Q^-1 = T L T^-1, a sweep is
 *
 *     R_m = (f, g)(t_m, u_n + Z_m) - E sum_j (Q^-1)_mj Z_j / h
 *     (L_k E / h - J) W_k = sum_m (T^-1)_km R_m,    for each k by itself
 *     Z_m += sum_k T_mk W_k
 *
 * In an implicit problem E is the mass matrix, and R_m is -F.
 */
#include "sweeps/full.h"

#include "base/vector.h"

/* A step that would need more sweeps than this is cheaper in two halves. */
enum { MOST_IMPLICIT_SWEEPS = 12, MOST_EXPLICIT_SWEEPS = 20 };
/* Explicit steps that need more than this are a sign of stiffness, where that is not ruled out. */
enum { SLOW_EXPLICIT_SWEEPS = 8 };

static void init(sdc_step *s) {
    sdc_memory *memory = &s->memory;
    sdc_full *full = s->full = sdc_allocate(memory, 1, sizeof *full);
    if (!full)
        return;
    size_t most = (size_t)s->options.nodes, stride = most > BLOCK ? 2 * BLOCK : BLOCK;
    *full = (sdc_full){.kernels = SDC_BEST_TABLE(sdc_full_kernels),
                       .bases = sdc_allocate(memory, most + 1, sizeof *full->bases),
                       .stride = stride,
                       .terms = sdc_doubles(memory, s->n),
                       .last_residual = sdc_doubles(memory, s->n),
                       .no_weights = sdc_doubles(memory, s->n),
                       .sequence = sdc_allocate(memory, s->ny, sizeof(uint32_t)),
                       .leader = sdc_allocate(memory, s->ny, sizeof(uint32_t))};
    double **arrays[] = {&full->values,   &full->increments,   &full->last_increments,
                         &full->residual, &full->right,        &full->solution,
                         &full->update,   &full->update_before};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        *arrays[k] = sdc_doubles(memory, s->n * stride);
    for (size_t M = s->least_nodes; !memory->failed && M <= most; M++)
        sdc_eigenbasis_init(&full->bases[M], s->options.node_family, M, s->schemes[M].c,
                            s->schemes[M].q, stride, memory);
    sdc_shifted_init(&full->systems, &s->newton.shape, stride / 2,
                     sdc_new_jacobian(&s->newton, memory), memory);
    full->systems.mass = memory->failed ? NULL : sdc_mass_with(&s->newton, full->systems.jacobian);
    full->systems.exchange = s->options.exchange;
    full->systems.weight = s->adaptive ? s->tolerances.weight : NULL;
}

static void start_afresh(sdc_full *full, bool is_explicit) {
    sdc_shifted_forget(&full->systems, full->is_explicit = is_explicit);
    full->has_jacobian = full->suspects_jacobian = false;
    full->orientation = 0;
    full->factored_h = 0;
}

/* Explicit sweeps need some 30 evaluations to notice stiffness, so a cheap Jacobian comes first. */
static void start_run(sdc_step *s) {
    enum { MOST_CHEAP_DIFFERENCES = 16 };
    s->full->slow_steps = 0;
    s->full->constraints_shrink = true;
    sdc_forget_followers(s);
    start_afresh(s->full,
                 s->adaptive && s->options.inexact && !s->implicit &&
                     (s->problem.nonstiff || s->newton.shape.groups > MOST_CHEAP_DIFFERENCES));
}

/* An ODE is taken to be stiff if an unknown damps itself by so many factors e in the run. */
static bool looks_stiff(const sdc_step *s) {
    const double stiff_decay = 30;
    sdc_matrix jacobian = sdc_shape_view(&s->newton.shape, s->full->systems.jacobian);
    bool any = sdc_may_have_constraints(&s->problem);
    for (size_t i = 0; i < s->ny; i++)
        any |= *sdc_entry(&jacobian, i, i) * (s->clock.start - s->clock.end) > stiff_decay;
    return any;
}

/* A claim not to be stiff is believed until explicit sweeps keep failing. */
static void forget(sdc_step *s, bool has_failed) {
    sdc_full *full = s->full;
    full->has_jacobian = full->suspects_jacobian = false;
    if (has_failed && full->is_explicit && s->trouble > MUCH_TROUBLE / 2) {
        s->trouble = 0;
        start_afresh(full, false);
    }
}

sdc_fault sdc_evaluate_nodes(sdc_step *s, sdc_equations which, bool are_plain) {
    const double *t = s->full->t;
    double *values = s->full->values + (which == SDC_F ? 0 : s->ny);
    size_t m = 0;
    sdc_fault fault =
        are_plain ? sdc_call_for_each(&s->model, which, t, s->u, values, s->M, &m) : FAULT_NONE;
    while (!are_plain && m < s->M &&
           !(fault =
                 sdc_evaluate_one(&s->model, which, t[m], sdc_node_state(s, m), values + m * s->n)))
        m++;
    if (fault)
        s->failed_node = (int)m + 1;
    return fault;
}

/* The kernels bring in a constant mass matrix, and change the sign of a residual. */
static sdc_fault evaluate_implicit_nodes(sdc_step *s) {
    size_t m;
    if (s->problem.residual)
        s->full->kernels->differentiate(s);
    sdc_fault fault = sdc_call_as_given(&s->model, s->full->t, s->u, s->slopes, sdc_slope_stride(s),
                                        s->full->values, s->M, &m);
    if (fault)
        s->failed_node = (int)m + 1;
    return fault;
}

sdc_fault sdc_blame_node(sdc_step *s) {
    for (size_t m = 0; m < s->M; m++) {
        const double *values = s->full->values + m * s->n;
        s->failed_node = (int)m + 1;
        if (!all_finite(values + s->ny, s->problem.nz))
            return FAULT_G_NOT_FINITE;
        if (!all_finite(values, s->ny))
            return FAULT_F_NOT_FINITE;
    }
    return FAULT_NOT_FINITE;
}

static sdc_fault sweep(sdc_step *s, double *change) {
    sdc_full *full = s->full;
    sdc_fault fault = s->adaptive ? FAULT_NONE : sdc_help_fixed_step(s);
    bool are_plain = sdc_nodes_are_plain(s);
    if (!fault)
        fault = s->implicit ? evaluate_implicit_nodes(s) : sdc_evaluate_nodes(s, SDC_F, are_plain);
    if (!fault && s->problem.nz > 0)
        fault = sdc_evaluate_nodes(s, SDC_G, are_plain);
    if (full->systems.solver->is_collective)
        fault = sdc_agree_if_shared(s, fault);
    if (fault)
        return fault;
    double *spare = full->update_before;
    full->update_before = full->update;
    full->update = spare;
    full->kernels->transform(s);
    if ((fault = full->systems.solver->solve(&full->systems, full->right, full->solution)))
        return fault;
    *change = full->kernels->correct(s);
    if (!s->ends_at_node) /* The step's end then follows from the slopes. */
        full->kernels->differentiate(s);
    s->counters.node_solves += (long)s->M;
    return isfinite(*change) ? FAULT_NONE : sdc_blame_node(s);
}

/* A Jacobian that is far too large makes the changes small too. So the residual must be small, or
 * else shrink as predicted in the third sweep, since the first may have started past a kink. */
static sdc_verdict confirm(const sdc_step *s, sdc_trend *seen) {
    enum { FIRST_TO_JUDGE = 3, MOST_UNCONFIRMED = 5 };
    const sdc_full *full = s->full;
    if (full->is_explicit ? full->constraints_shrink
                          : full->kernels->is_confirmed(s, s->sweeps < FIRST_TO_JUDGE))
        return SWEEPS_CONVERGED;
    /* A wrong Jacobian makes small changes from the start. Later ones only mean slow sweeps. */
    s->full->suspects_jacobian =
        s->sweeps >= FIRST_TO_JUDGE && s->sweeps - seen->unconfirmed <= FIRST_TO_JUDGE;
    return ++seen->unconfirmed < MOST_UNCONFIRMED ? SWEEPS_GO_ON : SWEEPS_HOPELESS;
}

/* Explicit sweeps gain speed as they go, where implicit ones keep their rate. */
static bool is_hopeless(const sdc_step *s, double change, double rate) {
    const double wild_start = s->full->is_explicit ? 10 : 1.5;
    int left = (s->full->is_explicit ? MOST_EXPLICIT_SWEEPS : MOST_IMPLICIT_SWEEPS) - s->sweeps;
    if (s->sweeps <= (s->full->is_explicit ? 3 : 2))
        return rate > wild_start;
    return rate >= 1 || left <= 0 ||
           (!s->full->is_explicit && rate > sdc_good_rate &&
            change * rough_power(rate, left) > s->share);
}

/* What is left after a sweep is about change * rate / (1 - rate). */
static sdc_verdict judge(const sdc_step *s, sdc_trend *seen, double change) {
    const double least_rate = 0.03; /* a better one is luck, and no promise for the next sweep */
    sdc_full *full = s->full;
    double share = s->share, previous = seen->previous;
    seen->previous = change;
    if (s->sweeps == 1) {
        full->rate = 0;
        return change <= sdc_negligible * share && s->problem.root_count == 0 ? confirm(s, seen)
                                                                              : SWEEPS_GO_ON;
    }
    if (change <= 10 * share && 2 * change >= previous) /* round-off */
        return confirm(s, seen);
    if (previous > share) /* below that, slow sweeps cost nothing */
        full->rate = change / previous;
    if (change * larger(change, least_rate * previous) <= share * (previous - change))
        return confirm(s, seen);
    return is_hopeless(s, change, change / previous) ? SWEEPS_HOPELESS : SWEEPS_GO_ON;
}

static sdc_fault solve_step(sdc_step *s) {
    sdc_full *full = s->full;
    full->kernels->predict(s,
                           full->is_explicit || sdc_is_nonlinear_in_slope(s) ? s->slope_0 : NULL);
    sdc_fault fault = sdc_prepare_matrices(s);
    if (!fault)
        fault = sdc_sweep_until_done(s, full->is_explicit ? sdc_sweep_explicitly : sweep, judge);
    return sdc_agree_if_shared(s, fault);
}

static void use_basis(sdc_step *s) {
    sdc_full *full = s->full;
    if (full->basis != &full->bases[s->M])
        memset(full->values + s->M * s->n, 0, (full->stride - s->M) * s->n * sizeof(double));
    full->basis = &full->bases[s->M];
    /* Only near the ends of a piece does the clock move a time. */
    double first = s->start.t + s->h * s->c[0], last = s->start.t + s->h;
    bool is_inside = smaller(first, last) > s->clock.low && larger(first, last) < s->clock.high &&
                     s->start.offset == 0;
    for (size_t m = 0; m < s->M; m++)
        full->t[m] = is_inside ? s->start.t + s->h * s->c[m] : sdc_instant_in_step(s, s->c[m]).t;
}

/* Sweeps may have failed through no fault of the step's length: for want of a Jacobian, or with one
 * from earlier steps. The attempt is then made once more. */
static bool finds_remedy(sdc_step *s, sdc_fault fault) {
    sdc_full *full = s->full;
    if (full->is_explicit && !s->problem.nonstiff && !sdc_fault_is_final(fault))
        start_afresh(full, false);
    else if (fault == FAULT_SWEEPS && !full->is_explicit && full->jacobian_age > 0)
        full->has_jacobian = full->suspects_jacobian = false;
    else
        return false;
    return true;
}

/* Nodes get Jacobians of their own where one keeps failing, as before a jump of g or at a kink of a
 * stiff f. */
static sdc_fault attempt(sdc_step *s) {
    sdc_full *full = s->full;
    if (s->adaptive && !full->is_explicit &&
        (s->failures >= 2 * REPEATED_FAILURES || s->trouble > 2L * MUCH_TROUBLE))
        return FAULT_NODE_SOLVER;
    use_basis(s);
    full->relies_on_round_off = false;
    sdc_fault fault = solve_step(s);
    if (fault && finds_remedy(s, fault)) {
        s->failed_node = 0;
        fault = solve_step(s);
    }
    s->relies_on_round_off = full->relies_on_round_off;
    s->suspects_kink = fault == FAULT_SWEEPS && full->suspects_jacobian;
    if (fault && fault != FAULT_SWEEPS) /* Ranks may have got to different points. */
        start_afresh(full, full->is_explicit);
    if (fault)
        return fault;
    full->kernels->differentiate(s);
    s->nodes_are_inside = sdc_nodes_are_plain(s);
    if (!full->is_explicit && s->adaptive)
        sdc_advise_next_step(s);
    return FAULT_NONE;
}

static void remember(sdc_step *s) {
    sdc_full *full = s->full;
    double *spare = full->last_increments;
    full->last_increments = full->increments;
    full->increments = spare;
    full->last_basis = &full->bases[s->M];
    full->suspects_jacobian = false;
    for (size_t k = 0; s->was_by_node && k < s->n * full->stride; k++) {
        size_t i = k / full->stride, m = k % full->stride;
        full->last_increments[k] = m < s->M ? sdc_node_state(s, m)[i] - s->state[i] : 0;
    }
    if (s->was_by_node || !s->adaptive) {
        full->has_jacobian = false;
        full->orientation = 0;
    } else if (!full->is_explicit && s->counters.steps == 0 && s->options.inexact &&
               !looks_stiff(s)) {
        start_afresh(full, true);
    } else if (!full->is_explicit) {
        sdc_age_jacobian(s);
    } else if (s->sweeps > SLOW_EXPLICIT_SWEEPS) {
        full->has_jacobian = false;
        if (!s->problem.nonstiff && ++full->slow_steps > 1)
            start_afresh(full, false);
    }
}

const sdc_sweeper sdc_sweeper_full = {init, attempt, remember, start_run, forget, BLOCK};
