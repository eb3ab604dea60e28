/* Seeded problems with known solutions, in random units, from a random origin of t and under random
 * options. No success may be far off, and few runs may fail.
 *
 *     test_properties [RUNS [FIRST_SEED]]
 */
#include "small_problems.h"

#include <stdio.h>
#include <stdlib.h>

enum { STIFF, DRIVEN, COSINE, SINE, FAINT, KINKED, NY };
enum { QUICK = NY, MAGNIFIED, N };
enum { CUBIC, TWO_ROOTS, EXPONENTIAL, JUMPING, CONSTRAINT_KINDS };
enum { OUTPUTS = 23 };

/* The equations are in a time s from 0 to 1, and in unknowns of size 1. */
typedef struct {
    double origin, span;
    double unit[N], equation_unit[N - NY];
    double stiffness, transient, frequency, z_frequency, phase, gap, gain, kinks, mixing;
    int constraint;
} made_problem;

static double time_of(const made_problem *p, double t) {
    return (t - p->origin) / p->span;
}

static double quick_z(const made_problem *p, double s) {
    double jump = p->constraint == JUMPING ? (double)(s > 0.31) - 2 * (s >= 0.77) : 0;
    return 1.5 * sin(p->z_frequency * s + p->phase) + jump;
}

/* A triangle wave between -1 and 1, and its integral. */
static double triangle(double x) {
    return 1 - 2 * fabs(fmod(x, 2) - 1);
}

static double triangle_integral(double x) {
    double part = x - floor(x);
    return (fmod(x, 2) < 1 ? -1 : 1) * part * (1 - part);
}

static void exact(const made_problem *p, double s, double *x) {
    double angle = p->frequency * s + p->phase;
    x[STIFF] = sin(angle) + p->transient * exp(-p->stiffness * s);
    x[DRIVEN] = 2 + cos(angle);
    x[COSINE] = cos(angle);
    x[SINE] = sin(angle);
    x[FAINT] = 1 + sin(3 * angle) / p->gain;
    x[KINKED] = 1 + triangle_integral(p->kinks * s);
    x[QUICK] = quick_z(p, s);
    x[MAGNIFIED] = sin(3 * angle);
}

static void remove_units(const made_problem *p, const double *y, const double *z, double *x) {
    for (int i = 0; i < N; i++)
        x[i] = (i < NY ? y[i] : z[i - NY]) / p->unit[i];
}

FUNCTION(made_f) {
    const made_problem *p = user;
    double s = time_of(p, t), w = p->frequency, angle = w * s + p->phase, x[N];
    remove_units(p, y, z, x);
    double off = x[DRIVEN] - 2 - cos(angle);
    out[STIFF] = w * cos(angle) - p->stiffness * (x[STIFF] - sin(angle) - off);
    out[DRIVEN] = -w * sin(angle) - off * (1 + off * off) + (x[QUICK] - quick_z(p, s));
    out[COSINE] = -w * x[SINE];
    out[SINE] = w * x[COSINE];
    out[FAINT] = 3 * w * cos(3 * angle) / p->gain;
    out[KINKED] = p->kinks * triangle(p->kinks * s);
    for (int i = 0; i < NY; i++)
        out[i] *= p->unit[i] / p->span;
    return SDC_SUCCESS;
}

FUNCTION(made_g) {
    const made_problem *p = user;
    double s = time_of(p, t), x[N];
    remove_units(p, y, z, x);
    double off = x[DRIVEN] - 2 - cos(p->frequency * s + p->phase);
    double w = x[QUICK] + off, known = quick_z(p, s);
    double quick = p->constraint == TWO_ROOTS     ? (w - known) * (w - known - p->gap)
                   : p->constraint == EXPONENTIAL ? exp(3 * w) - exp(3 * known)
                                                  : w * w * w + w - known * (known * known + 1);
    double magnified = x[MAGNIFIED] - p->gain * (x[FAINT] - 1);
    out[0] = p->equation_unit[0] * (quick + p->mixing * magnified);
    out[1] = p->equation_unit[1] * magnified;
    return SDC_SUCCESS;
}

static double between(uint64_t *seed, double least, double most) {
    return least + (most - least) * (random_signed(seed) + 1) / 2;
}

static double decades(uint64_t *seed, double least, double most) {
    return pow(10, between(seed, least, most));
}

static int one_of(uint64_t *seed, int count) {
    return (int)(random_bits(seed) % (uint64_t)count);
}

/* The span has at least a million doubles, and z's gain leaves y's round-off below the tolerance.
 */
static made_problem make_problem(uint64_t *seed, double rtol) {
    static const double origins[] = {0, 0, 1, -86400, 1.7e9};
    made_problem p = {.origin = origins[one_of(seed, 5)], .span = decades(seed, -9, 9)};
    p.span = fmax(p.span, 1e-9 * fabs(p.origin)) * (one_of(seed, 4) == 0 ? -1 : 1);
    for (int i = 0; i < N; i++)
        p.unit[i] = decades(seed, -15, 9);
    for (int i = 0; i < N - NY; i++)
        p.equation_unit[i] = decades(seed, -15, 9);
    p.stiffness = decades(seed, 0, 9);
    p.transient = one_of(seed, 2);
    p.frequency = between(seed, 0.5, 12);
    p.z_frequency = decades(seed, 0, 2.3);
    p.phase = between(seed, 0, 2 * M_PI);
    p.gap = between(seed, 0.3, 3);
    p.gain = fmin(decades(seed, 0, 5), 1e13 * rtol);
    p.kinks = one_of(seed, 2) ? between(seed, 1, 12) : 0;
    p.mixing = one_of(seed, 2) * random_signed(seed) / 10;
    p.constraint = one_of(seed, CONSTRAINT_KINDS);
    return p;
}

static sdc_options make_options(uint64_t *seed, double rtol, const sdc_problem *problem) {
    sdc_options options = sdc_default_options();
    options.rtol = rtol;
    int kind = one_of(seed, 8);
    if (kind < 3)
        sdc_options_make_fast(&options, problem);
    if (kind == 2 || kind == 3)
        options.preconditioner = SDC_MIN_SR_S;
    if (kind == 4)
        options.nodes = 3 + one_of(seed, 7);
    options.control_step_ends = one_of(seed, 8) == 0;
    return options;
}

/* The largest error at the outputs, in tolerances. */
static double follow(const made_problem *p, sdc_solver *solver, const sdc_options *options,
                     sdc_error *error) {
    double u[N], x[N], worst = 0, end = p->origin + p->span;
    exact(p, 0, x);
    for (int i = 0; i < N; i++)
        u[i] = p->unit[i] * (x[i] - (i < NY ? 0 : 0.1)); /* z is a guess */
    if (sdc_solver_start(solver, p->origin, end, u, u + NY, error))
        return NAN;
    for (int k = 1; k <= OUTPUTS; k++) {
        double t = k == OUTPUTS ? end : p->origin + p->span * k / OUTPUTS;
        if (sdc_solver_advance(solver, t, u, u + NY, error))
            return NAN;
        exact(p, time_of(p, t), x);
        for (int i = 0; i < N; i++) {
            double right = p->unit[i] * x[i];
            double off = fabs(u[i] - right) / (options->atols[i] + options->rtol * fabs(right));
            if (!(off <= worst)) {
                worst = isnan(off) ? HUGE_VAL : off;
                snprintf(error->message, sizeof error->message, "unknown %d at output %d", i, k);
            }
        }
    }
    return worst;
}

/* NaN if the run fails. */
static double error_of_run(uint64_t seed, sdc_error *error) {
    double rtol = decades(&seed, -11, -3), atols[N];
    made_problem p = make_problem(&seed, rtol);
    sdc_problem problem = {NY, N - NY, made_f, made_g, &p};
    sdc_options options = make_options(&seed, rtol, &problem);
    for (int i = 0; i < N; i++)
        atols[i] = rtol * p.unit[i] * decades(&seed, -1, 0);
    options.atols = atols;
    options.max_steps = 20000; /* so that a run that fails does so soon */
    sdc_solver *solver;
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, error), SDC_OK);
    double worst = follow(&p, solver, &options, error);
    sdc_solver_destroy(solver);
    return worst;
}

static long runs = 200, first_seed = 1;

TEST(no_success_is_far_off_and_few_runs_fail) {
    long failures = 0;
    double worst = 0;
    for (long seed = first_seed; seed < first_seed + runs; seed++) {
        sdc_error error;
        double found = error_of_run((uint64_t)seed, &error);
        if (!(found <= 100))
            printf("seed %ld: %.3g tolerances: %s\n", seed, found, error.message);
        failures += isnan(found) != 0;
        worst = fmax(worst, found);
    }
    printf("%ld runs: %ld failed, and the worst success is %.3g tolerances off\n", runs, failures,
           worst);
    assert_true(worst <= 100);
    assert_true(100 * failures < runs);
}

/* In these, the step that meets a kink has a node fewer than the one before. */
TEST(a_kink_is_seen_while_the_nodes_fall) {
    static const uint64_t seeds[] = {1286, 2251, 9290};
    sdc_error error;
    for (size_t k = 0; k < sizeof seeds / sizeof *seeds; k++)
        assert_close(error_of_run(seeds[k], &error), 0, 15);
}

int main(int argc, char **argv) {
    if (argc > 1)
        runs = strtol(argv[1], NULL, 10);
    if (argc > 2)
        first_seed = strtol(argv[2], NULL, 10);
    return RUN_TESTS(T(no_success_is_far_off_and_few_runs_fail),
                     T(a_kink_is_seen_while_the_nodes_fall));
}
