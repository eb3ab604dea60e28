/* Random kinetics networks and linear DAEs, of which some have a wrong Jacobian, band or pattern.
 * No run may succeed with a wrong answer, and one that a planted fault stops must name it.
 *
 * Usage: test_random_models [RUNS [FIRST_SEED]] */
#include "network_solution.h"

#include <stdio.h>
#include <stdlib.h>

enum { OUTPUTS = 6 };
typedef enum { NO_FAULT, WRONG_ENTRY, NARROW_BAND, SHORT_PATTERN, FAULTS } fault;

static const double zeros[MOST];
static const double most_drift = 0.1; /* of a network's total, in tolerances */

typedef struct {
    random_model model;
    fault planted;
    size_t rows[MOST * MOST], columns[MOST * MOST];
    sdc_problem problem;
    sdc_options options;
} trial;

static void use_pattern(trial *t) {
    for (size_t i = 0; i < t->model.n; i++)
        for (size_t j = 0; j < t->model.n; j++)
            if (t->model.is_in_pattern[i][j])
                t->rows[t->problem.pattern_count] = i, t->columns[t->problem.pattern_count++] = j;
    t->problem.pattern_rows = t->rows;
    t->problem.pattern_columns = t->columns;
}

static void narrow_band(trial *t) {
    random_model *m = &t->model;
    t->problem.banded = true;
    t->problem.lower_bandwidth = m->bandwidth;
    t->problem.upper_bandwidth = m->bandwidth - 1;
    for (size_t i = 0; i + m->bandwidth < m->n; i++)
        m->is_in_pattern[i][i + m->bandwidth] = false;
}

static void plant(trial *t, uint64_t *seed) {
    static const double factors[] = {0, -1, 2, 30, 1e3, 1e6, 1e12};
    random_model *m = &t->model;
    const reaction *r =
        m->reaction_count > 0 ? &m->reactions[below(seed, m->reaction_count)] : NULL;
    t->planted = below(seed, 3) > 0 ? NO_FAULT : (fault)(1 + below(seed, FAULTS - 1));
    t->planted = r && t->planted == NARROW_BAND ? WRONG_ENTRY : t->planted;
    do {
        m->wrong_column = r ? r->from : below(seed, m->n);
        m->wrong_row = r ? (t->planted == SHORT_PATTERN || below(seed, 2) ? r->to : r->from)
                         : below(seed, m->n);
    } while (!r && (m->a[m->wrong_row][m->wrong_column] == 0 ||
                    (t->planted == SHORT_PATTERN && m->wrong_row == m->wrong_column)));
    m->wrong_factor =
        t->planted == WRONG_ENTRY ? factors[below(seed, sizeof factors / sizeof *factors)] : 1;
    t->problem.jacobian = t->planted == WRONG_ENTRY || below(seed, 2) ? random_jacobian : NULL;
    if (t->planted == NARROW_BAND)
        narrow_band(t);
    if (t->planted == SHORT_PATTERN)
        m->is_in_pattern[m->wrong_row][m->wrong_column] = false;
    if (t->planted == SHORT_PATTERN || (t->planted != NARROW_BAND && below(seed, 4) == 0))
        use_pattern(t);
}

static sdc_problem problem_of(random_model *m) {
    return (sdc_problem){
        m->ny, m->n - m->ny, random_f, random_g, m, .lower = m->is_bounded ? zeros : NULL};
}

/* A linear DAE may also take fixed steps, which are short enough for an error of 1e-6. */
static void set_up(trial *t, uint64_t seed) {
    bool is_network = below(&seed, 2);
    *t = (trial){is_network ? random_network(&seed) : random_linear_dae(&seed),
                 .options = sdc_default_options()};
    t->problem = problem_of(&t->model);
    plant(t, &seed);
    if (!is_network && below(&seed, 4) == 0) {
        t->options.dt = t->model.span / (OUTPUTS * ceil(2 * t->model.span));
    } else {
        t->options.rtol = decades(&seed, -9, -3);
        t->options.atol = t->options.rtol * (is_network ? decades(&seed, -3, 0) : 1);
    }
    if (below(&seed, 2))
        sdc_options_make_fast(&t->options, &t->problem);
    t->options.max_steps = 20000; /* so that a run that fails does so soon */
}

typedef struct {
    double u[OUTPUTS][MOST];
    int outputs;
    sdc_error error;
} course;

static double output_time(const random_model *m, int k) {
    return m->reaction_count > 0 ? m->span * pow(0.1, OUTPUTS - 1 - k)
                                 : m->span * (k + 1) / OUTPUTS;
}

static course follow(const sdc_problem *problem, const sdc_options *options) {
    const random_model *m = problem->user;
    course c = {.outputs = 0};
    double start[MOST];
    sdc_solver *solver;
    memcpy(start, m->start, sizeof start);
    assert_int_equal(sdc_solver_create(problem, options, &solver, &c.error), SDC_OK);
    sdc_status status = sdc_solver_start(solver, 0, m->span, start, start + m->ny, &c.error);
    while (!status && c.outputs < OUTPUTS &&
           !(status = sdc_solver_advance(solver, output_time(m, c.outputs), c.u[c.outputs],
                                         c.u[c.outputs] + m->ny, &c.error)))
        c.outputs++;
    sdc_solver_destroy(solver);
    return c;
}

/* A network's is worked out to a thousandth of the trial's tolerance. */
static course solution_of(const trial *t) {
    const random_model *m = &t->model;
    extrapolation network = start_network(m, t->options.rtol / 1e3, t->options.atol / 1e3);
    course c = {.outputs = 0};
    for (; c.outputs < OUTPUTS; c.outputs++) {
        double time = output_time(m, c.outputs);
        if (m->reaction_count == 0)
            linear_solution(m, time, c.u[c.outputs]);
        else if (advance_network(&network, time))
            memcpy(c.u[c.outputs], network.u, sizeof network.u);
        else
            break;
    }
    return c;
}

typedef struct {
    long runs, wrong, outside, unexplained, planted, stopped, failed;
    double worst, worst_sum;
} tally;

static void judge_values(const trial *t, const course *found, const course *right, long seed,
                         tally *all) {
    const random_model *m = &t->model;
    double rtol = t->options.dt > 0 ? 1e-6 : t->options.rtol,
           atol = t->options.dt > 0 ? rtol : t->options.atol, worst = 0;
    double drift = 0;
    bool is_outside = m->was_called_outside;
    for (int k = 0; k < found->outputs; k++) {
        double sum = -1;
        for (size_t i = 0; i < m->n; i++) {
            double off =
                fabs(found->u[k][i] - right->u[k][i]) / (atol + rtol * fabs(right->u[k][i]));
            worst = off <= worst ? worst : isnan(off) ? HUGE_VAL : off;
            is_outside |= m->is_bounded && found->u[k][i] < 0;
            sum += found->u[k][i];
        }
        if (m->is_bounded && t->planted == NO_FAULT)
            drift = fmax(drift, fabs(sum) / (atol + rtol));
    }
    if (worst > 100 || is_outside)
        printf("seed %ld: %.3g tolerances off%s\n", seed, worst,
               is_outside ? ", and outside the bounds" : "");
    if (drift >= most_drift)
        printf("seed %ld: the total drifts by %.3g tolerances\n", seed, drift);
    all->worst_sum = fmax(all->worst_sum, drift);
    all->wrong += worst > 100;
    all->outside += is_outside;
    all->worst = fmax(all->worst, worst);
}

static bool names_the_fault(const trial *t, const char *message) {
    char entry[40];
    snprintf(entry, sizeof entry, "entry (%zu, %zu)", t->model.wrong_row, t->model.wrong_column);
    return strstr(message, t->planted == NARROW_BAND ? "band lacks the entry" : entry);
}

static void try_seed(long seed, tally *all) {
    trial t;
    set_up(&t, (uint64_t)seed);
    course right = solution_of(&t), found = follow(&t.problem, &t.options);
    if (right.outputs < OUTPUTS)
        fail_test("seed %ld has no solution", seed);
    judge_values(&t, &found, &right, seed, all);
    bool has_failed = found.outputs < OUTPUTS, is_planted = t.planted != NO_FAULT;
    bool is_unexplained =
        has_failed && (is_planted ? !names_the_fault(&t, found.error.message)
                                  : strstr(found.error.message, "Jacobian's") != NULL);
    if (is_unexplained || (has_failed && !is_planted))
        printf("seed %ld, fault %d: %s\n", seed, (int)t.planted, found.error.message);
    all->runs++;
    all->planted += is_planted;
    all->stopped += has_failed && is_planted;
    all->failed += has_failed && !is_planted;
    all->unexplained += is_unexplained;
}

static long runs = 400, first_seed = 1;

TEST(no_success_is_wrong_and_every_fault_that_stops_a_run_is_named) {
    tally all = {0};
    for (long seed = first_seed; seed < first_seed + runs; seed++)
        try_seed(seed, &all);
    printf("%ld runs: the worst success is %.3g tolerances off, and the worst total %.3g. Of %ld "
           "planted faults, %ld stopped "
           "their run. %ld other runs failed.\n",
           all.runs, all.worst, all.worst_sum, all.planted, all.stopped, all.failed);
    assert_int_equal(all.wrong + all.outside + all.unexplained, 0);
    assert_true(all.worst_sum < most_drift);
    assert_true(100 * all.failed < runs);
    assert_true(runs < 100 || all.stopped > 0);
}

/* In these, species that rest on zero are lifted again, or have partners whose rates they enter. */
TEST(resting_species_keep_the_total) {
    static const long seeds[] = {5724, 7929, 10254, 11170, 13554};
    tally all = {0};
    for (size_t k = 0; k < sizeof seeds / sizeof *seeds; k++)
        try_seed(seeds[k], &all);
    assert_int_equal(all.failed + all.wrong, 0);
    assert_true(all.worst_sum < most_drift / 10);
}

int main(int argc, char **argv) {
    if (argc > 1)
        runs = strtol(argv[1], NULL, 10);
    if (argc > 2)
        first_seed = strtol(argv[2], NULL, 10);
    return RUN_TESTS(T(no_success_is_wrong_and_every_fault_that_stops_a_run_is_named),
                     T(resting_species_keep_the_total));
}
