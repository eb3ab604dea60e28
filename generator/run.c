/* A whole run: its steps, when their sweeps end, and its errors. */
#include "sdc.h"

#include <string.h>

typedef struct {
    const generator_case *c;
    problem problem;
    scheme scheme;
    double e_tol, drift;
    real *u, *shown, *solution, *change;
    real initial_size;
    real size, first_size; /* of the stored values, at the start of this step and of the run */
    double *increments;    /* of the stored values, in this step's sweeps */
    int growing_steps;     /* in a row, whose last increment was larger than their first */
    double first_growing;  /* the first increment of the first */
    bool has_reached_k_max;
    outcome result;
} runner;

static const real *shown_values(const runner *r, const real *u) {
    if (!r->problem.show)
        return u;
    r->problem.show(&r->problem, u, r->shown);
    return r->shown;
}

/* Over the unknowns from `first` to before `end`. fmax passes over those that are not known. */
static measurement error_in(const runner *r, const real *shown, size_t first, size_t end) {
    measurement error = {NAN, 0};
    for (size_t i = first; i < end; i++)
        error = (measurement){fmax(error.value, fabs(shown[i] - r->solution[i])),
                              fmax(error.size, fabs(r->solution[i]))};
    return error;
}

static void keep_larger(measurement *largest, measurement next) {
    *largest = (measurement){fmax(largest->value, next.value), fmax(largest->size, next.size)};
}

/* `r->u` follows the iterate. */
static real increment(const runner *r, const real *end) {
    for (size_t i = 0; i < r->problem.n; i++) {
        r->change[i] = end[i] - r->u[i];
        r->u[i] = end[i];
    }
    return largest_magnitude(shown_values(r, r->change), r->problem.shown_n);
}

/* A large Q_delta makes small increments far from the solution. So where a row of a user's matrices
 * has an absolute sum above 2, increments are multiplied by the largest such sum. */
static real weight_of_increments(const generator_case *c) {
    real largest = 0;
    for (int row = 0; c->matrices && row < c->matrix_count * c->nodes; row++) {
        real sum = 0;
        for (int j = 0; j < c->nodes; j++)
            sum += fabs(c->matrices[row * c->nodes + j]);
        largest = fmax(largest, sum);
    }
    return largest > 2 ? largest : 1;
}

/* Over the sweeps after `first`, up to `last`. */
static double largest_increment(const runner *r, int first, int last) {
    double largest = 0;
    for (int k = first > 0 ? first : 0; k < last; k++)
        largest = fmax(largest, r->increments[k]);
    return largest;
}

/* The rules for divergence, written apart from the library's. Its divergence.c has the reasons. */
static const double most_hump = 10, most_hump_a_node = 4, least_fall = 0.9, clear_rise = 10,
                    no_progress = 0.5;
static const double most_growth_over_steps = 1e4;
enum { LEAST_GROWING_STEPS = 3 };

static bool is_harmless(const runner *r, double increment) {
    return r->c->e_tol == 0 || increment <= sqrt(DBL_EPSILON) * fmax(r->size, r->first_size);
}

/* Of a step that has reached k_max. */
static bool sweeps_diverge(const runner *r) {
    int k_max = r->c->k_max, M = r->c->nodes, quarter = k_max < 8 ? 2 : k_max / 4;
    double first = r->increments[0], least = first,
           late = largest_increment(r, k_max - quarter, k_max);
    if (is_harmless(r, late))
        return false;
    for (int k = 2; k <= k_max; k++)
        least = fmin(least, largest_increment(r, k - 2, k));
    bool has_stalled =
        k_max >= 2 * M + 2 &&
        late >= least_fall * largest_increment(r, k_max - 2 * quarter, k_max - quarter);
    return r->increments[k_max - 1] > most_hump * pow(most_hump_a_node, M) * first ||
           (has_stalled && (late > clear_rise * least || late > no_progress * first));
}

static bool steps_diverge(runner *r, bool has_converged) {
    double first = r->increments[0], last = has_converged ? 0 : r->increments[r->c->k_max - 1];
    bool grows = last > first && !is_harmless(r, last);
    r->growing_steps = grows ? r->growing_steps + 1 : 0;
    r->first_growing = r->growing_steps == 1 ? first : r->first_growing;
    return r->growing_steps >= LEAST_GROWING_STEPS &&
           first > most_growth_over_steps * r->first_growing;
}

/* What e_tol bounds after a sweep. It counts as at least 2^-52. */
static real measure_of(const runner *r, real change, measurement error) {
    real measure = r->c->stop == ON_ERROR      ? (real)error.value
                   : r->c->stop == ON_RESIDUAL ? r->scheme.residual
                                               : change;
    return fmax(measure, (real)DBL_EPSILON) *
           (r->c->stop == ON_INCREMENT ? weight_of_increments(r->c) : 1);
}

static step_ending end_step(runner *r, int sweeps, real measure) {
    bool has_converged = measure < r->e_tol;
    const real *end = step_end(&r->scheme);
    r->has_reached_k_max |= !has_converged;
    if (steps_diverge(r, has_converged) || (!has_converged && sweeps_diverge(r)) || !end)
        return (step_ending){0, (double)measure};
    memcpy(r->u, end, r->problem.n * sizeof *end);
    return (step_ending){sweeps, (double)measure};
}

/* Sweeps until the measure is below e_tol. `errors` may be NULL. The ending has no sweeps if one
 * failed or they diverge. */
static step_ending make_step(runner *r, real t, real h, measurement *errors) {
    if (!begin_step(&r->scheme, t, h, r->u))
        return (step_ending){0};
    memcpy(r->u, r->scheme.start, r->problem.n * sizeof *r->u);
    r->size = largest_magnitude(r->u, r->problem.n);
    r->first_size = t == 0 ? r->size : r->first_size;
    for (int k = 1; sweep(&r->scheme, k); k++) {
        real change = increment(r, end_with_last_z(&r->scheme));
        r->increments[k - 1] = (double)largest_magnitude(r->change, r->problem.n);
        const real *end = errors || r->c->stop == ON_ERROR ? step_end(&r->scheme) : NULL;
        measurement error = end ? error_in(r, shown_values(r, end), 0, r->problem.scored)
                                : (measurement){INFINITY, 0};
        if (errors)
            errors[k - 1] = error;
        real measure = measure_of(r, change, error);
        if (measure < r->e_tol || k == r->c->k_max)
            return end_step(r, k, measure);
    }
    return (step_ending){0};
}

/* The suite's rule for an error that grows from step to step. */
static bool has_blown_up(const runner *r, measurement error) {
    const long double beyond_inaccuracy = 1e4; /* times the solution's size */
    return r->has_reached_k_max && r->c->e_tol > 0 && !r->c->measures_amplification &&
           error.value > beyond_inaccuracy * fmax(error.size, r->initial_size);
}

static bool score_step(runner *r, bool is_first, bool is_last) {
    const problem *p = &r->problem;
    const real *shown = shown_values(r, r->u);
    measurement *quantities = r->result.quantities, error = error_in(r, shown, 0, p->scored);
    if (has_blown_up(r, error_in(r, shown, 0, p->shown_n)))
        return false;
    if (is_first)
        quantities[QUANTITY_LTE] = error;
    keep_larger(&quantities[QUANTITY_LINF], error);
    if (is_last || !p->error_at_end) {
        keep_larger(&quantities[QUANTITY_ERROR], error);
        keep_larger(&quantities[QUANTITY_ERROR_Y], error_in(r, shown, 0, p->shown_ny));
        keep_larger(&quantities[QUANTITY_ERROR_Z], error_in(r, shown, p->shown_ny, p->shown_n));
    }
    return true;
}

/* The last step ends at t_end, and takes in a remainder of round-off length. */
static bool make_steps(runner *r, workspace *memory) {
    outcome *result = &r->result;
    for (long step = 0; step < result->steps; step++) {
        bool is_first = step == 0, is_last = step == result->steps - 1;
        real t = (real)step * r->c->dt, h = is_last ? r->c->t_end - t : r->c->dt;
        step_outcome made = {
            is_first || is_last ? TAKE(memory, measurement, (size_t)r->c->k_max) : NULL, 0};
        for (size_t i = 0; i < r->problem.n; i++)
            r->u[i] += r->drift * r->u[i];
        r->problem.solution(&r->problem, t + h, r->solution);
        result->endings[step] = make_step(r, t, h, made.errors);
        made.sweeps = result->endings[step].sweeps;
        if (made.sweeps == 0 || !score_step(r, is_first, is_last))
            return false;
        result->sweeps += made.sweeps;
        result->completed_steps++;
        if (is_first)
            result->first_step = made;
        if (is_last)
            result->last_step = made;
    }
    return true;
}

/* `y_change` is added to all of y. */
static void set_initial_values(runner *r, unsigned seed, real y_change) {
    const problem *p = &r->problem;
    unsigned long long state = seed;
    p->solution(p, 0, r->solution);
    r->growing_steps = 0;
    r->initial_size = largest_magnitude(r->solution, p->shown_n);
    for (size_t i = 0; i < p->shown_n; i++) {
        real *value = &r->solution[i];
        *value += seed > 0 ? *value * DBL_EPSILON * next_random(&state) : 0;
        *value += i < p->shown_ny ? y_change : 0;
    }
    if (p->store)
        p->store(p, r->solution, r->u);
    else
        memcpy(r->u, r->solution, p->n * sizeof *r->u);
}

static void run_from(runner *r, unsigned seed, real y_change, workspace *memory) {
    const double round_off_length = 1e-10; /* of a step */
    long steps = (long)fmax(1, ceil(r->c->t_end / r->c->dt - round_off_length));
    r->result = (outcome){.steps = steps,
                          .endings = TAKE(memory, step_ending, (size_t)steps),
                          .final_state = TAKE(memory, measurement, r->problem.shown_n),
                          .unknowns = r->problem.shown_n,
                          .alike = r->problem.alike};
    for (size_t i = 0; i < QUANTITY_COUNT; i++)
        r->result.quantities[i].value = NAN;
    set_initial_values(r, seed, y_change);
    r->scheme.seed = seed;
    r->result.ok = make_steps(r, memory);
    r->result.has_made_hard_solve = r->scheme.has_made_hard_solve;
    const real *shown = shown_values(r, r->u);
    for (size_t i = 0; i < r->problem.shown_n; i++)
        r->result.final_state[i] = (measurement){shown[i], fabs(shown[i])};
}

/* How much a change of 2^-16 of y's size, made to all of y, has grown by the end. */
static measurement amplification(runner *r, const outcome *plain, unsigned seed,
                                 workspace *memory) {
    r->problem.solution(&r->problem, 0, r->solution);
    real change = R(0x1p-16) * largest_magnitude(r->solution, r->problem.shown_ny);
    run_from(r, seed, change, memory);
    measurement growth = {NAN, 0};
    for (size_t i = 0; r->result.ok && i < r->problem.shown_ny; i++) {
        measurement before = plain->final_state[i], after = r->result.final_state[i];
        keep_larger(&growth,
                    (measurement){fabs(after.value - before.value) / change, before.size / change});
    }
    return growth;
}

/* What the node solves leave enters a step by the weights, and those of a Butcher table may be
 * large and of both signs. */
static double sum_of_weights(const generator_case *c) {
    double sum = 0;
    for (int j = 0; c->method == RUNGE_KUTTA && j < c->nodes; j++)
        sum += fabs(c->matrices[c->nodes * c->nodes + j]);
    return fmax(sum, 1);
}

outcome run_in_this_precision(const generator_case *c, disturbed_by how, workspace *memory) {
    runner r = {
        .c = c, .e_tol = c->e_tol + how.e_tol_change, .drift = how.drift * sum_of_weights(c)};
    set_up_problem(&r.problem, c, memory);
    set_up_scheme(&r.scheme, &r.problem, memory);
    r.u = TAKE(memory, real, r.problem.n);
    r.change = TAKE(memory, real, r.problem.n);
    r.increments = TAKE(memory, double, (size_t)c->k_max);
    r.shown = TAKE(memory, real, r.problem.shown_n);
    r.solution = TAKE(memory, real, r.problem.shown_n);
    run_from(&r, how.seed, 0, memory);
    outcome plain = r.result;
    if (c->measures_amplification && plain.ok)
        plain.quantities[QUANTITY_AMPLIFICATION] = amplification(&r, &plain, how.seed, memory);
    return plain;
}
