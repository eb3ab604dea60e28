#include "sweeps/choice.h"

#include "sweeps/krylov.h"

/* From this many multiplications for each entry of the factors, it pays to keep them and let GMRES
 * correct for their age. */
static const double costly_depth = 15;
/* Smaller problems are not looked into. A dense Jacobian may be mostly zeros, which FULL finds. */
enum { LEAST_COSTLY = 500, LEAST_COSTLY_IF_DENSE = 2000 };
/* Factors of more entries take gigabytes for each node, and are made only on request. */
static const double most_entries = 1e8;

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
                               .residual = problem->residual,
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
    if (s->problem.mass)
        sdc_store_constant_mass(&s->newton, &s->memory);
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
        if (!newton->krylov->may_factor)
            newton->shape = (sdc_shape){.n = s->n, .ny = s->ny};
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
    bool may_iterate = s->options.preconditioner != SDC_FULL && !s->structured && !s->options.batch;
    bool is_automatic = may_iterate && s->options.linear_solver == SDC_AUTOMATIC;
    bool is_free = sdc_is_matrix_free(problem, &s->options);
    if (is_free ||
        (is_automatic && (!sdc_may_have_constraints(problem) || problem->precondition))) {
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
