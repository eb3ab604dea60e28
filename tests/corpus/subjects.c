/* Makes the problems ready to run, each with its reference solution. */
#include "corpus.h"

#include <string.h>

static const row *row_of_problem(const table *t, const char *name) {
    EACH (r, t->rows)
        if (strcmp(cell(r, "problem"), name) == 0)
            return r;
    return NULL;
}

static void take_built_in(subject *s) {
    settings given = default_settings();
    set_setting(&given, SET_PROBLEM, s->name);
    instance *inst = get_instance(&given);
    if (solution_is_known(inst, inst->model.t_end))
        memcpy(s->solution = NEW(double, inst->n), inst->solution, inst->n * sizeof(double));
    s->inst = *inst;
    const row *measure = row_of_problem(reference_data("error-measures.csv"), s->name);
    s->accuracy = number_in(measure, "accuracy");
}

/* The peers need a z that is consistent to round-off, and some are listed with fewer digits. */
static void polish_z(instance *inst) {
    sdc_solver *solver = new_solver(&inst->model.problem, NULL);
    sdc_error error;
    if (sdc_solver_make_consistent(solver, 0, inst->initial, inst->initial + inst->ny, &error))
        fail(STATUS_FAILED, "%s: %s", inst->type->name, error.message);
}

static void take_equations(subject *s) {
    const corpus_problem *p = s->source;
    size_t ny = p->equations.ny, n = ny + p->equations.nz;
    sdc_model_type *type = NEW(sdc_model_type, 1);
    double *start = NEW(double, n + MOST_LISTED_VALUES);
    type->name = p->name;
    memcpy(start, p->start, sizeof p->start);
    if (p->fill_start)
        p->fill_start(start);
    s->inst = (instance){.type = type,
                         .model = {.t_end = p->t_end, .problem = p->equations},
                         .ny = ny,
                         .n = n,
                         .initial = start};
    if (n > ny)
        polish_z(&s->inst);
}

static void take_stored_solution(subject *s, const table *solutions) {
    s->solution = NEW(double, s->inst.n);
    for (size_t i = 0; i < s->inst.n; i++)
        s->solution[i] = NAN;
    s->accuracy = NAN;
    EACH (r, solutions->rows) {
        size_t unknown = (size_t)number_in(r, "unknown");
        if (strcmp(cell(r, "problem"), s->name) != 0 || unknown < 1 || unknown > s->inst.n)
            continue;
        s->solution[unknown - 1] = number_in(r, "value");
        s->accuracy = fmax(s->accuracy, number_in(r, "gap"));
    }
}

void for_each_subject(const char *only, void (*work)(subject *s, void *context), void *context) {
    const corpus_problem *const lists[] = {built_in_problems, stiff_detest,       nonstiff_problems,
                                           stiff_problems,    problems_on_a_line, small_daes,
                                           implicit_problems};
    const table *solutions = reference_data("corpus-solutions.csv");
    bool has_found_one = false;
    for (size_t k = 0; k < COUNT_OF(lists); k++) {
        for (const corpus_problem *p = lists[k]; p->name; p++) {
            if (strcmp(only, "implicit") == 0 ? lists[k] != implicit_problems
                                              : !strstr(p->name, only))
                continue;
            pool_mark mark = pool_now();
            subject s = {p, p->name, .scale = p->scale > 0 ? p->scale : 1};
            if (p->is_built_in) {
                take_built_in(&s);
            } else {
                take_equations(&s);
                take_stored_solution(&s, solutions);
            }
            work(&s, context);
            pool_release(mark);
            has_found_one = true;
        }
    }
    if (!has_found_one)
        fail(STATUS_BAD_INPUT, "no problem's name contains '%s'", only);
}

/* fmax passes over the entries that are not known, and with none the distance is NaN. */
double distance(const subject *s, const double *u, const double *solution) {
    double largest = NAN;
    for (size_t i = 0; i < s->inst.n; i++) {
        if (!isfinite(u[i]))
            return HUGE_VAL;
        largest = fmax(largest, fabs(u[i] - solution[i]) / (s->scale + fabs(solution[i])));
    }
    return largest;
}
