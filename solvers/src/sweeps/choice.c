#include "sweeps/choice.h"

#include "sweeps/krylov.h"

/* From this many multiplications for each entry of the factors, it pays to keep them and let GMRES
 * correct for their age. */
static const double costly_depth = 15;
/* Smaller problems are not looked into. A dense Jacobian may be mostly zeros, which FULL finds. */
enum { LEAST_COSTLY = 500, LEAST_COSTLY_IF_DENSE = 2000 };
/* Factors of more entries take gigabytes for each node, and are made only on request. */
static const double most_entries = 1e8;

/* Factors for the middle of such a range of a still gain a factor of 3 in an iteration. */
static const double spread_for_factors = 4, spread_for_set_up = 1.15;

static bool has_structure(const sdc_problem *problem) {
    return problem->banded || problem->pattern_count > 0;
}

/* At a bound, only exact solves keep the sums that the problem conserves. */
static bool has_bounds(const sdc_problem *problem) {
    return problem->lower || problem->upper;
}

bool sdc_is_matrix_free(const sdc_problem *problem, const sdc_options *options) {
    bool is_too_large = problem->ny + problem->nz > SDC_MAX_DENSE_UNKNOWNS;
    bool expects_krylov = problem->precondition || problem->jacobian_times;
    switch (options->linear_solver) {
    case SDC_LINEAR_DEFAULT:
        return !has_structure(problem) && expects_krylov && options->preconditioner != SDC_FULL;
    case SDC_AUTOMATIC:
        return !has_structure(problem) && is_too_large;
    default:
        return options->linear_solver == SDC_KRYLOV;
    }
}

static bool is_costly(const sdc_shape *shape) {
    return shape->lumps_rows ||
           (shape->n >= (shape->banded || shape->sparse ? LEAST_COSTLY : LEAST_COSTLY_IF_DENSE) &&
            sdc_fill_depth(shape) > costly_depth);
}

/* The problem has not been checked yet, and a wrong one is left to that check. */
static bool has_valid_pattern(const sdc_problem *problem) {
    size_t n = problem->ny + problem->nz;
    bool is_valid = n <= UINT32_MAX && problem->pattern_rows && problem->pattern_columns;
    for (size_t k = 0; is_valid && k < problem->pattern_count; k++)
        is_valid = problem->pattern_rows[k] < n && problem->pattern_columns[k] < n;
    return is_valid && !problem->banded;
}

/* Whether the part of the pattern among the first n unknowns is costly. */
static bool corner_is_costly(const sdc_problem *problem, size_t n) {
    sdc_memory memory = {0};
    sdc_problem corner = *problem;
    corner.band_position = NULL;
    if (n < problem->ny + problem->nz) {
        size_t *rows = sdc_reserve(&memory, 2 * problem->pattern_count, sizeof *rows), count = 0;
        for (size_t k = 0; rows && k < problem->pattern_count; k++) {
            rows[count] = problem->pattern_rows[k];
            rows[problem->pattern_count + count] = problem->pattern_columns[k];
            count += problem->pattern_rows[k] < n && problem->pattern_columns[k] < n;
        }
        corner = (sdc_problem){.ny = n,
                               .jacobian = problem->jacobian,
                               .pattern_count = count,
                               .pattern_rows = rows,
                               .pattern_columns = rows ? rows + problem->pattern_count : NULL};
    }
    sdc_shape shape;
    bool costly = !memory.failed && (corner.banded || corner.pattern_count > 0);
    if (costly)
        sdc_shape_init(&shape, &corner, true, &memory);
    costly = costly && !memory.failed && is_costly(&shape);
    sdc_free_all(&memory);
    return costly;
}

/* Ordering a whole pattern may take longer than a run with Krylov solves, so corners come first. */
bool sdc_factors_are_costly(const sdc_problem *problem) {
    enum { FIRST_CORNER = 2048, GROWTH = 8 };
    size_t n = problem->ny + problem->nz;
    if (has_bounds(problem))
        return false;
    if (!has_structure(problem))
        return n >= LEAST_COSTLY_IF_DENSE;
    if (n < LEAST_COSTLY || (problem->pattern_count > 0 && !has_valid_pattern(problem)))
        return false;
    for (size_t size = FIRST_CORNER; !problem->banded && 2 * size < n; size *= GROWTH)
        if (corner_is_costly(problem, size))
            return true;
    return corner_is_costly(problem, n);
}

static void make_room_for_factors(sdc_step *s) {
    s->newton.shape.may_use_threads = !s->diagonal && s->options.preconditioner != SDC_FULL;
    for (size_t slot = 0; slot < s->M + (s->newton.krylov ? EXTRA_SLOTS : 1); slot++)
        if (slot >= s->M || (s->newton.reuse && slot >= s->first && slot < s->end))
            sdc_linearization_init(&s->linear[slot], &s->newton, &s->memory);
}

bool sdc_may_factor(sdc_newton *newton) {
    sdc_step *s = newton->krylov->unprepared;
    if (s) {
        newton->krylov->unprepared = NULL;
        sdc_shape_init(&newton->shape, &s->problem, true, &s->memory);
        bool fits = !s->memory.failed && newton->shape.factor_entries < most_entries;
        if (fits)
            make_room_for_factors(s);
        newton->krylov->may_factor = fits && !s->memory.failed;
        s->memory.failed = false;
    }
    return newton->krylov->may_factor;
}

static void choose_matrix_free(sdc_step *s, bool may_factor) {
    s->newton.shape = (sdc_shape){.n = s->n, .ny = s->ny};
    sdc_krylov_init(&s->newton, may_factor, false, &s->memory);
    s->newton.reuse = !s->structured;
    if (may_factor && !s->memory.failed)
        s->newton.krylov->unprepared = s;
}

/* Constraints seldom do without a preconditioner, so factors come first for them. */
void sdc_choose_linear_solver(sdc_step *s) {
    sdc_newton *newton = &s->newton;
    const sdc_problem *problem = &s->problem;
    bool may_iterate = s->options.preconditioner != SDC_FULL && !s->structured;
    bool is_automatic = may_iterate && s->options.linear_solver == SDC_AUTOMATIC;
    bool is_free = sdc_is_matrix_free(problem, &s->options);
    if (is_free || (is_automatic && (problem->nz == 0 || problem->precondition))) {
        choose_matrix_free(s, !is_free);
        return;
    }
    bool may_keep_factors = may_iterate && s->adaptive && !has_bounds(problem);
    sdc_shape_init(&newton->shape, problem, is_automatic || may_keep_factors, &s->memory);
    if (s->memory.failed)
        return;
    if (is_automatic && newton->shape.factor_entries >= most_entries) {
        choose_matrix_free(s, false);
        return;
    }
    if (is_automatic || (may_keep_factors && is_costly(&newton->shape))) {
        sdc_krylov_init(newton, true, true, &s->memory);
        newton->reuse = true;
    }
    make_room_for_factors(s);
}

static void forget_preconditioners(sdc_step *s, size_t count) {
    for (size_t k = 0; k < count; k++) {
        s->linear[k].has_factors = s->linear[k].has_switched = s->linear[k].counts_regret = false;
        s->linear[k].has_jacobian = false;
        s->linear[k].regret = s->linear[k].gain = 0;
        s->linear[k].orientation = 0;
    }
}

static double diagonal_of(const sdc_step *s, size_t m) {
    return s->q_delta[m * s->M + m];
}

/* Nodes whose a lie within the factor `spread` use one preconditioner, which is made for the middle
 * of their range. Those that might lie on different ranks do not, which keeps rank counts alike. */
static void share_preconditioners(sdc_step *s, double spread) {
    for (size_t m = 0; m < s->M; m++)
        s->linear[m].keeper = NULL;
    for (size_t m = 0; m < s->M; m++) {
        double least = diagonal_of(s, m), most = least;
        if (s->linear[m].keeper)
            continue;
        s->linear[m].keeper = &s->linear[m];
        for (size_t j = m + 1; least > 0 && !s->diagonal && s->q_delta_count == 1 && j < s->M;
             j++) {
            double low = smaller(least, diagonal_of(s, j)), high = larger(most, diagonal_of(s, j));
            if (s->linear[j].keeper || high >= spread * low)
                continue;
            s->linear[j].keeper = &s->linear[m];
            least = low;
            most = high;
        }
        for (size_t j = m; j < s->M; j++)
            if (s->linear[j].keeper == &s->linear[m])
                s->linear[j].to_middle = least < most ? sqrt(least * most) / diagonal_of(s, j) : 1;
    }
}

void sdc_linear_solver_start_run(sdc_step *s) {
    sdc_krylov *krylov = s->newton.krylov;
    if (!krylov)
        return;
    share_preconditioners(s, !s->newton.reuse ? 1
                             : s->problem.precondition && !krylov->always_factors
                                 ? spread_for_set_up
                                 : spread_for_factors);
    s->newton.solver = &sdc_krylov_solver;
    sdc_lump_dense_rows(&s->newton.shape, true);
    krylov->gauge.size = 0;
    krylov->uses_products = s->problem.jacobian_times != NULL;
    forget_preconditioners(s, s->M + EXTRA_SLOTS);
}

static void check_products(sdc_step *s, double t) {
    sdc_newton *newton = &s->newton;
    if (sdc_krylov_move_to(newton, t, s->state) || !sdc_products_are_wrong(newton, t))
        return;
    newton->krylov->uses_products = false;
    if (!*s->warning.message)
        sdc_fail(&s->warning, SDC_WRONG_JACOBIAN,
                 "jacobian_times disagrees with differences at t = %.6g, so the run went on with "
                 "differences",
                 s->clock.now.t);
}

/* For the rest of the run. Returns false if there is no room for factors. */
static bool go_direct(sdc_step *s) {
    if (!sdc_may_factor(&s->newton))
        return false;
    sdc_lump_dense_rows(&s->newton.shape, false);
    s->newton.solver = &sdc_direct_solver;
    share_preconditioners(s, 1);
    forget_preconditioners(s, s->M + EXTRA_SLOTS);
    return true;
}

/* A difference has half the digits of f, and a step multiplies its error by h df/dy. Slow modes and
 * conserved sums then drift, as in Enright's problem E5. They do so less with factors than without,
 * and not at all with direct solves. A problem's own preconditioner is trusted for longer. */
static void check_stiffness(sdc_step *s, double t) {
    const double needs_factors = 5e3, needs_direct = 5e4, hopeless = 1e6;
    double stiffness = fabs(s->h) * sdc_stiffness(&s->newton, t);
    bool has_own = s->problem.precondition && !s->newton.krylov->always_factors;
    if (stiffness > (has_own ? hopeless : needs_direct) && go_direct(s))
        return;
    if (stiffness > needs_factors && !has_own && sdc_may_factor(&s->newton))
        for (size_t m = 0; m < s->M; m++)
            sdc_take_up_factors(&s->newton, s->linear[m].keeper);
    if (stiffness > hopeless && !*s->warning.message)
        sdc_fail(&s->warning, SDC_DIVERGED,
                 "h df/dy is %.1e at t = %.6g, too stiff for products from differences, so errors "
                 "may add up beyond the tolerances: give jacobian_times or use direct solves",
                 stiffness, s->clock.now.t);
}

/* The Jacobian's entries cope better with kinks and noise than products do. */
static bool needs_entries(const sdc_step *s) {
    return s->trouble > MUCH_TROUBLE || s->tolerances.precision > DBL_EPSILON ||
           s->newton.solves_to_round_off;
}

sdc_fault sdc_linear_solver_start_attempt(sdc_step *s) {
    if (s->newton.solver != &sdc_krylov_solver)
        return FAULT_NONE;
    double t = sdc_instant_now(s).t;
    if (s->newton.krylov->uses_products && (s->counters.steps == 0 || s->failures > 0))
        check_products(s, t);
    for (size_t m = 0; m < s->M; m++)
        s->linear[m].last_update = HUGE_VAL;
    if (!s->adaptive)
        return FAULT_NONE;
    if (needs_entries(s) && go_direct(s))
        return FAULT_NONE;
    sdc_fault fault = sdc_agree(s, sdc_scale_step(&s->newton, s->spare, t, s->state));
    s->spare->has_jacobian = false;
    if (fault && fault != FAULT_FATAL && fault != FAULT_EXCHANGE && go_direct(s))
        return FAULT_NONE;
    if (!fault && !s->newton.krylov->uses_products)
        check_stiffness(s, t);
    return fault;
}

void sdc_linear_solver_recover(sdc_step *s) {
    if (s->newton.solver == &sdc_krylov_solver)
        forget_preconditioners(s, s->M);
}

static sdc_fault solve_directly(sdc_step *s, sdc_node *node) {
    s->newton.solver = &sdc_direct_solver;
    sdc_lump_dense_rows(&s->newton.shape, false);
    sdc_fault fault = sdc_newton_solve(&s->newton, s->spare, node);
    sdc_lump_dense_rows(&s->newton.shape, true);
    s->newton.solver = &sdc_krylov_solver;
    return fault;
}

/* No shorter step can rescue these solves, and they go to round-off. So they are direct where
 * factors are made anyway, and elsewhere after a failure. */
sdc_fault sdc_solve_with_spare(sdc_step *s, sdc_node *node) {
    sdc_newton *newton = &s->newton;
    if (newton->solver != &sdc_krylov_solver)
        return sdc_newton_solve(newton, s->spare, node);
    if (newton->krylov->always_factors && !newton->shape.lumps_rows)
        return solve_directly(s, node);
    sdc_fault fault = sdc_newton_solve(newton, s->spare, node);
    if (!fault || sdc_fault_is_final(fault) || !sdc_may_factor(newton))
        return fault;
    s->spare->has_jacobian = false;
    fault = solve_directly(s, node);
    s->spare->has_factors = false;
    return fault;
}

bool sdc_has_entries(const sdc_newton *newton) {
    return newton->solver == &sdc_direct_solver || newton->krylov->always_factors;
}
