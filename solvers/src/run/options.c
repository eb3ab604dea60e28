#include "run/options.h"

#include "base/custom.h"
#include "base/scheme.h"
#include "base/vector.h"
#include "sweeps/choice.h"

#include <stdlib.h>

enum { MAX_UNKNOWNS = 50000000 }; /* keeps every message within MPI's int counts */

const char *sdc_version(void) {
    return SDC_VERSION;
}

void sdc_copy_sized(void *to, size_t to_size, const void *from, size_t from_size) {
    memcpy(to, from, from_size < to_size ? from_size : to_size);
}

void sdc_options_init_sized(sdc_options *options, size_t size) {
    sdc_options defaults = {.size = size, .preconditioner = SDC_LU, .nodes = 5, .e_tol = 1e-12};
    memset(options, 0, size);
    sdc_copy_sized(options, size, &defaults, sizeof defaults);
}

bool sdc_options_are_diagonal(const sdc_options *options) {
    sdc_options whole = sdc_whole_options(options);
    return sdc_q_delta_is_diagonal(&whole);
}

/* The first rank's block is the largest, so it can take Lobatto's idle node along. */
int sdc_options_max_ranks(const sdc_options *options) {
    sdc_options o = sdc_whole_options(options);
    if (o.preconditioner == SDC_FULL)
        return (o.nodes + 1) / 2;
    if (!sdc_q_delta_is_diagonal(&o) || o.batch)
        return 1;
    return o.node_family == SDC_LOBATTO && o.nodes > 1 ? o.nodes - 1 : o.nodes;
}

bool sdc_options_are_adaptive(const sdc_options *options) {
    return options->dt == 0 || options->rtol > 0 || options->atol > 0 || options->rtols ||
           options->atols;
}

static bool has_own_solver(const sdc_options *options, const sdc_problem *problem) {
    return (problem->solve_node || (problem->solve_batch && problem->nonstiff)) &&
           options->node_solver == SDC_NODE_STRUCTURED && options->method != SDC_METHOD_E;
}

/* Chooses the linear solver, and returns whether GMRES will take part in the solves. FULL needs no
 * factors for an ODE that is not stiff, and fixed steps keep their factors. */
static bool choose_iterations(sdc_options *options, const sdc_problem *problem) {
    sdc_options automatic = *options;
    automatic.linear_solver = SDC_AUTOMATIC;
    if (has_own_solver(options, problem))
        return false;
    if (options->linear_solver == SDC_AUTOMATIC || sdc_is_matrix_free(problem, options))
        return true;
    bool needs_factors =
        sdc_options_are_adaptive(options) && !(problem->nonstiff && problem->nz == 0);
    bool is_preconditioned = problem->precondition && options->linear_solver == SDC_LINEAR_DEFAULT;
    if (!sdc_is_matrix_free(problem, &automatic) &&
        !(needs_factors && (is_preconditioned || sdc_factors_are_costly(problem))))
        return false;
    if (options->linear_solver == SDC_LINEAR_DEFAULT)
        options->linear_solver = SDC_AUTOMATIC;
    return true;
}

/* Ranks pay sooner for whole nodes than for FULL's systems, unless those are large and dense. */
static bool full_is_fastest(const sdc_options *options, const sdc_problem *problem, int ranks) {
    enum { WORTH_SHARING = 300 };
    bool is_large_and_dense = !problem->banded && problem->pattern_count == 0 &&
                              !problem->nonstiff && problem->ny + problem->nz >= WORTH_SHARING;
    return sdc_options_are_adaptive(options) && !has_own_solver(options, problem) &&
           (ranks == 1 || (is_large_and_dense && ranks <= SDC_LANES));
}

/* Three nodes never pay for costly solves, and ranks should have equal shares of them. */
static int nodes_for_iterations(int nodes, int ranks) {
    nodes = nodes < 4 ? 4 : nodes;
    int in_equal_shares = (nodes + ranks - 1) / ranks * ranks;
    return in_equal_shares <= SDC_LANES ? in_equal_shares : nodes;
}

static void make_fast(sdc_options *options, const sdc_problem *problem) {
    int ranks = options->exchange ? options->exchange->ranks : 1;
    double tolerance = options->rtols ? 0 : options->rtol;
    for (size_t i = 0; options->rtols && i < problem->ny + problem->nz; i++)
        if (options->rtols[i] > 0 && (tolerance == 0 || options->rtols[i] < tolerance))
            tolerance = options->rtols[i];
    double digits = tolerance > 0 ? -log10(tolerance) : 8;
    options->inexact = options->stop != SDC_STOP_RESIDUAL;
    if (options->method != SDC_METHOD_E)
        options->start = SDC_START_EXTRAPOLATE;
    if (options->preconditioner == SDC_FULL)
        options->preconditioner = SDC_LU;
    bool iterates = choose_iterations(options, problem);
    if (options->preconditioner != SDC_CUSTOM && !iterates &&
        full_is_fastest(options, problem, ranks)) {
        options->preconditioner = SDC_FULL;
        options->nodes = SDC_LANES;
        options->varies_nodes = true;
        options->batch = false;
        return;
    }
    options->batch = problem->nonstiff && problem->solve_batch && !options->exchange &&
                     has_own_solver(options, problem) && options->inexact;
    if (options->preconditioner == SDC_CUSTOM) {
        options->batch &= sdc_options_are_diagonal(options);
        return;
    }
    if (problem->nonstiff)
        options->preconditioner = SDC_MIN_SR_NS;
    else
        options->preconditioner = ranks > 1 ? SDC_MIN_SR_S : SDC_LU;
    /* Lanes cost the same full or empty, and on a tiny system a second vector of them hides in the
     * first one's latency. Otherwise each node pays for about two digits, and more nodes are
     * cheaper without stiffness. */
    if (options->batch)
        options->nodes = problem->ny <= 2 && digits > 5 ? 2 * SDC_LANES : SDC_LANES;
    else
        options->nodes = (int)larger(3, smaller(digits / 2 + (problem->nonstiff ? 3 : 1.5), 7));
    if (iterates)
        options->nodes = nodes_for_iterations(options->nodes, ranks);
    /* A node for each rank, while MIN-SR-S is still well away from its instability. */
    int most = problem->nonstiff ? 2 * SDC_LANES : SDC_LANES;
    int idle = options->node_family == SDC_LOBATTO;
    if (options->nodes < ranks + idle)
        options->nodes = (ranks < most ? ranks : most) + idle;
}

void sdc_options_make_fast_sized(sdc_options *options, const sdc_problem *problem,
                                 size_t problem_size) {
    sdc_problem whole_problem = {0};
    sdc_options whole = sdc_default_options();
    sdc_copy_sized(&whole_problem, sizeof whole_problem, problem, problem_size);
    sdc_copy_sized(&whole, sizeof whole, options, options->size);
    whole_problem.nonstiff &= !sdc_is_implicit(&whole_problem) && whole.method != SDC_METHOD_FI;
    make_fast(&whole, &whole_problem);
    sdc_copy_sized(options, options->size, &whole, sizeof whole);
}

static sdc_status check_band_positions(const sdc_problem *problem, sdc_error *error) {
    size_t n = problem->ny + problem->nz;
    bool *taken = calloc(n, sizeof *taken);
    if (!taken)
        return sdc_fail(error, SDC_NO_MEMORY, "out of memory");
    size_t i = 0;
    for (; i < n && problem->band_position[i] < n && !taken[problem->band_position[i]]; i++)
        taken[problem->band_position[i]] = true;
    free(taken);
    if (i == n)
        return SDC_OK;
    return sdc_fail(error, SDC_INVALID,
                    "band_position[%zu] is %zu; each of 0 to %zu must appear exactly once", i,
                    problem->band_position[i], n - 1);
}

static sdc_status check_discontinuities(const sdc_problem *problem, sdc_error *error) {
    if (problem->root_count > MAX_UNKNOWNS || (problem->root_count > 0) != (problem->roots != NULL))
        return sdc_fail(error, SDC_INVALID,
                        "root_count is %zu and roots is %s; give both or neither",
                        problem->root_count, problem->roots ? "set" : "NULL");
    for (size_t i = 0; problem->root_directions && i < problem->root_count; i++)
        if (problem->root_directions[i] < -1 || problem->root_directions[i] > SDC_RELAY)
            return sdc_fail(error, SDC_INVALID,
                            "root_directions[%zu] is %d; it must be -1, 0, 1 or SDC_RELAY", i,
                            problem->root_directions[i]);
    if (problem->breakpoint_count > 0 && !problem->breakpoints)
        return sdc_fail(error, SDC_INVALID, "breakpoint_count is %zu, but breakpoints is NULL",
                        problem->breakpoint_count);
    for (size_t i = 0; i < problem->breakpoint_count; i++)
        if (!isfinite(problem->breakpoints[i]))
            return sdc_fail(error, SDC_INVALID, "breakpoints[%zu] is %g; it must be finite", i,
                            problem->breakpoints[i]);
    return SDC_OK;
}

static sdc_status check_bounds(const sdc_problem *problem, sdc_error *error) {
    for (size_t i = 0; (problem->lower || problem->upper) && i < problem->ny + problem->nz; i++) {
        double lower = problem->lower ? problem->lower[i] : -HUGE_VAL,
               upper = problem->upper ? problem->upper[i] : HUGE_VAL;
        if (!(lower < upper))
            return sdc_fail(
                error, SDC_INVALID,
                "lower[%zu] is %g and upper[%zu] is %g; the lower bound must lie below the upper",
                i, lower, i, upper);
    }
    return SDC_OK;
}

static sdc_status check_pattern(const sdc_problem *problem, sdc_error *error) {
    size_t n = problem->ny + problem->nz;
    if (problem->banded || !problem->pattern_rows || !problem->pattern_columns)
        return sdc_fail(error, SDC_INVALID,
                        "a sparse pattern needs pattern_rows and pattern_columns, and no band");
    for (size_t k = 0; k < problem->pattern_count; k++)
        if (problem->pattern_rows[k] >= n || problem->pattern_columns[k] >= n)
            return sdc_fail(error, SDC_INVALID,
                            "entry %zu of the pattern is (%zu, %zu); both must be below %zu", k,
                            problem->pattern_rows[k], problem->pattern_columns[k], n);
    return SDC_OK;
}

static sdc_status check_problem(const sdc_problem *problem, bool newton, sdc_error *error) {
    if (problem->ny == 0 || problem->ny > MAX_UNKNOWNS || problem->nz > MAX_UNKNOWNS - problem->ny)
        return sdc_fail(error, SDC_INVALID,
                        "ny is %zu and nz is %zu; ny must be at least 1 and their sum at most %d",
                        problem->ny, problem->nz, MAX_UNKNOWNS);
    if ((!problem->f && !problem->residual) || (problem->nz > 0 && !problem->g))
        return sdc_fail(error, SDC_INVALID, "the problem has no %s",
                        problem->f || problem->residual ? "g" : "f");
    size_t n = problem->ny + problem->nz;
    if (problem->pattern_count > 0)
        return check_pattern(problem, error);
    if (newton && !problem->banded && n > SDC_MAX_DENSE_UNKNOWNS)
        return sdc_fail(error, SDC_INVALID,
                        "dense Newton is limited to %d unknowns, and the problem has %zu; use a "
                        "band, a sparse pattern, Krylov solves or a structured node solver",
                        SDC_MAX_DENSE_UNKNOWNS, n);
    return problem->banded && problem->band_position ? check_band_positions(problem, error)
                                                     : SDC_OK;
}

static bool is_size(double value) {
    return value >= 0 && isfinite(value);
}

static sdc_status check_numbers(const sdc_options *o, size_t n, sdc_error *error) {
    const struct {
        const char *name;
        double value;
    } numbers[] = {{"dt", o->dt},
                   {"e_tol", o->e_tol},
                   {"k_max", o->k_max},
                   {"rtol", o->rtol},
                   {"atol", o->atol},
                   {"dt_max", o->dt_max},
                   {"max_steps", (double)o->max_steps}};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (!is_size(numbers[i].value))
            return sdc_fail(error, SDC_INVALID, "%s is %g; it must be finite and not negative",
                            numbers[i].name, numbers[i].value);
    for (size_t i = 0; i < n; i++)
        if ((o->rtols && !is_size(o->rtols[i])) || (o->atols && !is_size(o->atols[i])))
            return sdc_fail(error, SDC_INVALID,
                            "the tolerances of unknown %zu must be finite and not negative", i);
    if ((unsigned)o->method > SDC_METHOD_FI || (unsigned)o->node_solver > SDC_NODE_NEWTON ||
        (unsigned)o->start > SDC_START_EULER || (unsigned)o->linear_solver > SDC_AUTOMATIC ||
        (unsigned)o->stop > SDC_STOP_RESIDUAL)
        return sdc_fail(error, SDC_INVALID,
                        "method, node_solver, start, stop or linear_solver is out of range");
    return SDC_OK;
}

static sdc_status check_combination(const sdc_problem *problem, const sdc_options *o,
                                    sdc_error *error) {
    if (o->batch && (!problem->solve_batch || o->node_solver != SDC_NODE_STRUCTURED))
        return sdc_fail(error, SDC_INVALID,
                        "batched nodes need the structured solver of a problem with solve_batch");
    if (o->batch && (!sdc_options_are_diagonal(o) || o->exchange))
        return sdc_fail(error, SDC_INVALID,
                        "batched nodes need a diagonal preconditioner and no exchange");
    if (o->preconditioner == SDC_FULL && sdc_is_matrix_free(problem, o))
        return sdc_fail(error, SDC_INVALID,
                        "FULL needs a matrix to factor; for Krylov solves choose another "
                        "preconditioner, such as LU");
    if (problem->set_up_preconditioner && !problem->precondition)
        return sdc_fail(error, SDC_INVALID,
                        "set_up_preconditioner is set, but precondition is NULL");
    int most_ranks = o->preconditioner == SDC_FULL ? o->nodes : sdc_options_max_ranks(o);
    if (o->exchange && o->exchange->ranks > most_ranks)
        return sdc_fail(error, SDC_INVALID,
                        "the exchange has %d ranks, but these options can use %d: a rank needs a "
                        "node of its own to solve, and a diagonal preconditioner",
                        o->exchange->ranks, most_ranks);
    return sdc_check_variant(problem, o, error);
}

sdc_status sdc_check_input(const sdc_problem *problem, const sdc_options *options,
                           sdc_error *error) {
    bool newton = !sdc_uses_node_solver(problem, options) && !sdc_is_matrix_free(problem, options);
    sdc_status status = sdc_check_form(problem, error);
    if (status == SDC_OK)
        status = check_problem(problem, newton, error);
    if (status == SDC_OK)
        status = sdc_check_mass(problem, error);
    if (status == SDC_OK)
        status = check_discontinuities(problem, error);
    if (status == SDC_OK)
        status = check_bounds(problem, error);
    if (status == SDC_OK)
        status = sdc_check_scheme(options, error);
    if (status == SDC_OK)
        status = check_numbers(options, problem->ny + problem->nz, error);
    return status == SDC_OK ? check_combination(problem, options, error) : status;
}
