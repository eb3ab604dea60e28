/* Follows a problem with a known solution, in the default and the fast mode. */
#ifndef KNOWN_SOLUTIONS_H
#define KNOWN_SOLUTIONS_H

#include "small_problems.h"

#include <stdio.h>

enum { MOST_UNKNOWNS = 40 };

typedef struct {
    const char *name;
    sdc_problem problem;
    /* It gives the start at t = 0, and may leave NaN for an unknown that is not judged later. */
    void (*solution)(double t, double variant, double *u);
    double t_end;
    int outputs;
    double variant; /* The problem's `user` points to it. */
    /* A failure or a warning with this word is right too. Otherwise the values must be right. */
    const char *excuse;
} known_case;

/* The rtol of the run under way. */
static double rtol_in_use;
/* For the runs to come. */
static sdc_linear_solver linear_solver_in_use;

/* Returns whether the run is wrong, or needs more steps than it may. Errors near zero count as for
 * an unknown of size 1. */
static inline bool misses(const known_case *c, double rtol, bool is_fast, long most_steps) {
    double variant = c->variant, u[MOST_UNKNOWNS] = {0}, right[MOST_UNKNOWNS] = {0}, worst = 0;
    sdc_problem problem = c->problem;
    sdc_options options = sdc_default_options();
    sdc_solver *solver;
    sdc_error error;
    problem.user = &variant;
    options.rtol = rtol_in_use = rtol;
    options.max_steps = most_steps;
    options.linear_solver = linear_solver_in_use;
    if (is_fast)
        sdc_options_make_fast(&options, &problem);
    c->solution(0, variant, u);
    assert_int_equal(sdc_solver_create(&problem, &options, &solver, &error), SDC_OK);
    sdc_status status = sdc_solver_start(solver, 0, c->t_end, u, u + problem.ny, &error);
    for (int k = 1; status == SDC_OK && k <= c->outputs; k++) {
        status = sdc_solver_advance(solver, c->t_end * k / c->outputs, u, u + problem.ny, &error);
        c->solution(c->t_end * k / c->outputs, variant, right);
        for (size_t i = 0; status == SDC_OK && i < problem.ny + problem.nz; i++)
            worst = fmax(worst, fabs(u[i] - right[i]) / (rtol * (1 + fabs(right[i]))));
    }
    const char *message = status ? error.message : sdc_solver_warning(solver);
    bool is_good =
        message && c->excuse ? strstr(message, c->excuse) != NULL : !status && worst <= 100;
    printf("%s %s, %s, rtol %g: %.2g tolerances off in %ld steps. %s\n", is_good ? "    " : "MISS",
           c->name, is_fast ? "fast" : "default", rtol, worst, sdc_solver_counters(solver).steps,
           message ? message : "");
    sdc_solver_destroy(solver);
    return !is_good;
}

static inline int count_misses(const known_case *cases, size_t count, const double rtols[3],
                               long most_steps) {
    int found = 0;
    for (size_t k = 0; k < 6 * count; k++)
        found += misses(&cases[k / 6], rtols[k % 3], k / 3 % 2, most_steps);
    return found;
}

#define SOLUTION(name) static void name(double t, double v, double *u)
#define VARIANT (*(const double *)user)

#endif
