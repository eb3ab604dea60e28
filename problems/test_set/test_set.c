#include "test_set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The build makes these from reference-data/test-set.csv, whose unknowns count from 1. */
static const struct {
    const char *problem;
    size_t unknown;
    double value;
} end_values[] = {
#include "test_set.inc"
};

typedef struct {
    const char *name;
    size_t n;
    double t_end;
} test_problem;

static bool solution(double t, double *u, void *user) {
    const test_problem *p = user;
    for (size_t i = 0; i < p->n; i++)
        u[i] = NAN;
    for (size_t k = 0; k < sizeof end_values / sizeof *end_values; k++)
        if (strcmp(end_values[k].problem, p->name) == 0)
            u[end_values[k].unknown - 1] = end_values[k].value;
    return t == p->t_end;
}

static double mixed_error(const double *u, const double *known, void *user) {
    return largest_mixed_error(u, known, ((const test_problem *)user)->n);
}

const char *complete_test_problem(sdc_model *model, const char *name) {
    test_problem *p = model->problem.user = malloc(sizeof *p);
    if (!p)
        return "out of memory";
    *p = (test_problem){name, model->problem.ny, model->t_end};
    model->rtol = model->atol = 1e-8;
    model->solution = solution;
    model->error = mixed_error;
    model->error_at_end = true;
    model->destroy = free;
    return NULL;
}
