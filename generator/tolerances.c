/* The values come from one run in extended precision. Runs in double precision, each rounding in
 * its own way, show how far round-off moves them. Two more go to opposite extremes that chance may
 * not visit: they end their sweeps a little early or late, for steps whose measure is so near e_tol
 * that round-off could tip them, and all their steps err by a unit of round-off to the same side,
 * as those of a node solver that always stops short would. */
#include "tolerances.h"

#include "outcome.h"

#include <float.h>
#include <tgmath.h>

enum { ROUNDED_RUNS = 5, EARLY = ROUNDED_RUNS, LATE, DOUBLE_RUNS };
enum { SWEEPS_BY_CHANCE = 2 };

/* A normal deviate exceeds 16 times the largest of five others twice in a million draws. */
static const long double round_off_margin = 16;
/* The early and the late run are extremes and not samples, so they need less. */
static const long double tipping_margin = 2;
/* In units of round-off, for a value that all runs happen to round alike. */
static const long double least_tolerance = 4;

typedef struct {
    outcome exact, in_double[DOUBLE_RUNS];
    bool round_off_reaches_e_tol;
} runs;

static const expected_value nothing_expected = {NAN, NAN};

/* `found` has an entry for each run in double precision, which is NaN if that run has no value. */
static expected_value expect(measurement exact, const long double *found) {
    long double tolerance = 0;
    for (size_t i = 0; i < DOUBLE_RUNS; i++)
        tolerance = fmax(tolerance, (i < ROUNDED_RUNS ? round_off_margin : tipping_margin) *
                                        fabs(found[i] - exact.value));
    tolerance += least_tolerance * DBL_EPSILON * (exact.size + fabs(exact.value));
    return isfinite((double)tolerance) ? (expected_value){(double)exact.value, (double)tolerance}
                                       : nothing_expected;
}

/* The runs' range, widened on either side by its own width. A measure that is mostly round-off
 * falls below e_tol by chance, which can take two sweeps more or less in a step where all runs
 * agree. */
static expected_count expect_count(const runs *all, long exact, const long *found) {
    long least = exact, most = exact;
    for (size_t i = 0; i < DOUBLE_RUNS; i++) {
        least = found[i] < least ? found[i] : least;
        most = found[i] > most ? found[i] : most;
    }
    long width = most - least;
    if (all->round_off_reaches_e_tol && width < SWEEPS_BY_CHANCE)
        width = SWEEPS_BY_CHANCE;
    return (expected_count){least > width ? least - width : 1, most + width};
}

/* How far round-off may move the measure that ends a step's sweeps, up to half of e_tol. */
static double doubt_in_measure(const runs *all, double e_tol) {
    double noise = DBL_EPSILON;
    for (size_t i = 0; i < ROUNDED_RUNS; i++) {
        const outcome *run = &all->in_double[i];
        for (long step = 0; step < run->completed_steps && step < all->exact.completed_steps;
             step++) {
            step_ending exact = all->exact.endings[step], found = run->endings[step];
            noise = fmax(noise, found.sweeps == exact.sweeps ? fabs(found.measure - exact.measure)
                                                             : e_tol);
        }
    }
    return fmin((double)round_off_margin * noise, e_tol / 2);
}

static void run_all(const generator_case *c, runs *all, workspace *memory) {
    all->exact = run_in_extended(c, (disturbed_by){0}, memory);
    for (unsigned i = 0; i < ROUNDED_RUNS; i++)
        all->in_double[i] = run_in_double(c, (disturbed_by){.seed = i}, memory);
    double doubt = doubt_in_measure(all, c->e_tol);
    all->round_off_reaches_e_tol = doubt > 0 && doubt == c->e_tol / 2;
    all->in_double[EARLY] = run_in_double(c, (disturbed_by){EARLY, doubt, DBL_EPSILON}, memory);
    all->in_double[LATE] = run_in_double(c, (disturbed_by){LATE, -doubt, -DBL_EPSILON}, memory);
}

static bool all_succeed(const runs *all) {
    for (size_t i = 0; i < DOUBLE_RUNS; i++)
        if (!all->in_double[i].ok)
            return false;
    return all->exact.ok;
}

/* After a hard node solve the outcome hangs on the node solver, and a run that fails only in its
 * last step might just have got through. */
static expected_status expect_status(const runs *all) {
    bool fails_surely = true;
    for (size_t i = 0; i < DOUBLE_RUNS; i++) {
        const outcome *run = &all->in_double[i];
        if (run->has_made_hard_solve)
            return EXPECT_EITHER;
        fails_surely &= !run->ok && (run->completed_steps + 1 < run->steps || run->steps == 1);
    }
    return all_succeed(all) ? EXPECT_OK : fails_surely ? EXPECT_DIVERGED : EXPECT_EITHER;
}

static expected_value expect_quantity(const runs *all, generator_quantity which) {
    long double found[DOUBLE_RUNS];
    for (size_t i = 0; i < DOUBLE_RUNS; i++)
        if (isnan(found[i] = all->in_double[i].quantities[which].value))
            return nothing_expected;
    return expect(all->exact.quantities[which], found);
}

static expected_values new_values(size_t count) {
    return (expected_values){zeroed_memory(count, sizeof(expected_value)), count};
}

static const step_outcome *step_of(const outcome *run, bool last) {
    return last ? &run->last_step : &run->first_step;
}

static expected_step expect_step(const runs *all, bool last) {
    const step_outcome *exact = step_of(&all->exact, last);
    long sweeps[DOUBLE_RUNS];
    for (size_t i = 0; i < DOUBLE_RUNS; i++)
        if ((sweeps[i] = step_of(&all->in_double[i], last)->sweeps) == 0 || exact->sweeps == 0)
            return (expected_step){0};
    expected_step step = {expect_count(all, exact->sweeps, sweeps),
                          new_values((size_t)exact->sweeps)};
    for (int k = 0; k < exact->sweeps; k++) {
        long double found[DOUBLE_RUNS];
        for (size_t i = 0; i < DOUBLE_RUNS; i++) /* a run that has ended stays where it is */
            found[i] =
                step_of(&all->in_double[i], last)->errors[k < sweeps[i] ? k : sweeps[i] - 1].value;
        step.errors.items[k] = expect(exact->errors[k], found);
    }
    return step;
}

static expected_values expect_final_state(const runs *all) {
    expected_values state = new_values(all->exact.unknowns);
    for (size_t k = 0; k < state.count; k++) {
        long double found[DOUBLE_RUNS];
        for (size_t i = 0; i < DOUBLE_RUNS; i++)
            found[i] = all->in_double[i].final_state[k].value;
        state.items[k] = expect(all->exact.final_state[k], found);
    }
    /* Unknowns of a kind share their largest tolerance. */
    for (size_t k = 0, alike = all->exact.alike; k < state.count; k++)
        for (size_t j = k - k % alike; j < k - k % alike + alike && j < state.count; j++)
            state.items[k].tolerance = fmax(state.items[k].tolerance, state.items[j].tolerance);
    return state;
}

static void expect_whole_run(const runs *all, generated_reference *made) {
    long sweeps[DOUBLE_RUNS];
    for (size_t i = 0; i < DOUBLE_RUNS; i++)
        sweeps[i] = all->in_double[i].sweeps;
    made->sweeps = expect_count(all, all->exact.sweeps, sweeps);
    made->last_step = expect_step(all, true);
    made->final_state = expect_final_state(all);
}

void expect_from_runs(const generator_case *c, generated_reference *made) {
    workspace memory = {0};
    runs all;
    run_all(c, &all, &memory);
    *made = (generated_reference){.status = expect_status(&all),
                                  .steps = all.exact.steps,
                                  .first_step = expect_step(&all, false)};
    for (generator_quantity which = 0; which < QUANTITY_COUNT; which++)
        made->quantities[which] = all_succeed(&all) || which == QUANTITY_LTE
                                      ? expect_quantity(&all, which)
                                      : nothing_expected;
    if (all_succeed(&all))
        expect_whole_run(&all, made);
    free_workspace(&memory);
}
