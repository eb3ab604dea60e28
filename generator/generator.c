#include "collocation.h"
#include "problems/problem.h"
#include "tolerances.h"

#include <stdlib.h>
#include <string.h>

bool generator_reaches(const char *name, double t) {
    enum { ANY_SIZE = 8 };
    return generator_solution(&(generator_problem){.name = name, .size = ANY_SIZE}, t, NULL, 0);
}

static bool has_valid_min_sr_s(const generator_case *c) {
    collocation rule;
    if (c->matrices || (strcmp(c->preconditioner, "MIN-SR-S") != 0 &&
                        strcmp(c->preconditioner, "MIN-SR-FLEX") != 0))
        return true;
    set_up_rule(&rule, c);
    return c->min_sr_s && is_min_sr_s(&rule, c->min_sr_s);
}

/* Sweeps with LU converge to it at any stiffness. */
static void expect_collocation_solution(generator_case c, generated_reference *made) {
    enum { AMPLE_SWEEPS = 200 };
    c.preconditioner = "LU";
    c.e_tol = 0;
    c.k_max = AMPLE_SWEEPS;
    expect_from_runs(&c, made);
    free(made->first_step.errors.items);
    free(made->last_step.errors.items);
    made->first_step = made->last_step = (expected_step){0};
    made->sweeps = (expected_count){0};
}

const char *generate_reference(const generator_case *c, generated_reference *made) {
    *made = (generated_reference){0};
    if (!generator_reaches(c->problem.name, c->t_end))
        return "the generator does not have this problem's solution";
    if (!has_valid_min_sr_s(c))
        return "the coefficients of MIN-SR-S do not have its defining property";
    if (!c->matrices && strcmp(c->preconditioner, "FULL") == 0)
        expect_collocation_solution(*c, made);
    else
        expect_from_runs(c, made);
    return NULL;
}

void free_generated_reference(generated_reference *made) {
    free(made->first_step.errors.items);
    free(made->last_step.errors.items);
    free(made->final_state.items);
    *made = (generated_reference){0};
}

bool generator_solution(const generator_problem *which, double t, double *u, size_t count) {
    workspace memory = {0};
    generator_case c = {.problem = *which};
    problem p;
    bool exists =
        set_up_problem(&p, &c, &memory) && t >= 0 && (p.horizon == 0 || t <= (double)p.horizon);
    if (exists && count > 0) {
        real *exact = TAKE(&memory, real, p.shown_n);
        p.solution(&p, t, exact);
        for (size_t i = 0; i < count; i++)
            u[i] = i < p.shown_n ? (double)exact[i] : NAN;
    }
    free_workspace(&memory);
    return exists;
}
