#include "execution/model/instance.h"

#include "execution/model/python.h"
#include "support/files.h"

#include <errno.h>
#include <generator.h>
#include <math.h>
#include <problems.h>
#include <stdlib.h>
#include <string.h>

/* Models can be costly to set up, and cases with the same one follow each other. */
static instance current;

static void close_current(void) {
    if (current.type && current.model.destroy)
        current.model.destroy(current.model.problem.user);
    forget_reference(&current);
    free(current.initial);
    free(current.params);
    free(current.identity);
    current = (instance){0};
}

static const sdc_model_type *load_type(const char *path, const char **cause) {
    const sdc_model_type *type =
        load_export(path, "problem", "sdc_exported_model", "SDC_EXPORT_MODEL", cause);
    if (!type)
        return NULL;
    if (type->version != SDC_MODEL_VERSION)
        *cause = textf("%s has model version %d, and this sdcdae reads version %d", path,
                       type->version, SDC_MODEL_VERSION);
    else if (!type->name || !type->create || has_control_characters(type->name))
        *cause = textf("the model in %s needs a one-line name and a create function", path);
    return *cause ? NULL : type;
}

static const sdc_model_type *find_type(const char *problem, const char **cause) {
    if (is_python_file(problem))
        return load_python_type(problem, cause);
    if (is_code_file(problem))
        return load_type(problem, cause);
    text_list names = {0};
    for (size_t i = 0; builtin_models[i]; i++) {
        if (same_name(problem, builtin_models[i]->name))
            return builtin_models[i];
        PUSH(names, builtin_models[i]->name);
    }
    PUSH(names, NULL);
    *cause = unknown_name("problem", problem, names.items);
    return NULL;
}

/* Fills `values`, and `complete` with every parameter. */
static const char *choose_parameters(const sdc_model_type *type, const settings *s,
                                     const char **values, settings *complete) {
    const char *names[SDC_MAX_PARAMETERS + 1] = {0};
    for (size_t i = 0; i < SDC_MAX_PARAMETERS && type->parameters[i].name; i++) {
        const sdc_parameter *parameter = &type->parameters[i];
        names[i] = parameter->name;
        if (!(values[i] = parameter_value(s, parameter->name)))
            values[i] = parameter->default_value ? parameter->default_value : "";
        set_parameter(complete, parameter->name, values[i]);
    }
    text_list pairs = split(s->params, ';');
    EACH (pair, pairs) {
        const char *key = copy_of(*pair, strcspn(*pair, "="));
        if (find_name(key, names) < 0)
            return unknown_name(textf("%s parameter", type->name), key, names);
    }
    return NULL;
}

static const char *adopt_model(const char *params, const char *identity) {
    const sdc_model *model = &current.model;
    size_t ny = current.ny = model->problem.ny, n = current.n = ny + model->problem.nz;
    if (ny == 0 || n < ny || n > 100000000 || !model->y0 || (n > ny && !model->z0))
        return "the model needs sizes from 1 to 1e8, y0, and z0 unless nz is 0";
    current.initial = calloc(3 * n, sizeof(double));
    current.params = strdup(params);
    current.identity = strdup(identity);
    if (!current.initial || !current.params || !current.identity)
        fail(STATUS_ENVIRONMENT, "out of memory");
    current.shown = current.initial + n;
    current.solution = current.shown + n;
    memcpy(current.initial, model->y0, ny * sizeof(double));
    if (n > ny)
        memcpy(current.initial + ny, model->z0, (n - ny) * sizeof(double));
    return NULL;
}

/* Fixed steps and the peers start from z as it is. If this fails, the run will say why. */
static void improve_guess_of_z(void) {
    const sdc_problem *problem = &current.model.problem;
    sdc_solver *solver;
    if (problem->at_start)
        problem->at_start(current.model.t_start, current.initial, current.initial + current.ny,
                          problem->user);
    if (sdc_solver_create(problem, NULL, &solver, NULL) != SDC_OK)
        return;
    double *u = current.initial, *slope = current.shown;
    if (problem->initial_slope)
        memcpy(slope, problem->initial_slope, current.ny * sizeof *slope);
    if (sdc_is_implicit(problem))
        sdc_solver_find_consistent(solver, current.model.t_start, u, slope, NULL);
    else
        sdc_solver_make_consistent(solver, current.model.t_start, u, u + current.ny, NULL);
    sdc_solver_destroy(solver);
}

instance *try_instance(const settings *s, objection *why) {
    const char *identity = textf("%s\n%s", s->problem, s->params);
    *why = (objection){NULL, SET_PROBLEM};
    if (current.identity && strcmp(identity, current.identity) == 0)
        return &current;
    close_current();
    const sdc_model_type *type = find_type(s->problem, &why->cause);
    if (!type)
        return NULL;
    const char *values[SDC_MAX_PARAMETERS] = {0}, *refusal;
    settings complete = default_settings();
    why->about = SET_PARAMS;
    if ((why->cause = choose_parameters(type, s, values, &complete)))
        return NULL;
    errno = 0;
    if ((refusal = type->create ? type->create(&current.model, values)
                                : create_python_model(type, &current.model, values))) {
        /* A model refuses in words alone, but a failed allocation leaves its mark in errno. */
        if (errno == ENOMEM)
            fail(STATUS_ENVIRONMENT, "%s: %s", type->name, refusal);
        why->cause = textf("%s%s: %s", type->name,
                           *complete.params ? textf(" (%s)", complete.params) : "", refusal);
        why->about = *complete.params ? SET_PARAMS : SET_PROBLEM;
        return NULL;
    }
    current.type = type;
    *why = (objection){adopt_model(complete.params, identity), SET_PROBLEM};
    if (!why->cause && is_code_file(s->problem))
        improve_guess_of_z();
    return why->cause ? NULL : &current;
}

instance *get_instance(const settings *s) {
    objection why;
    instance *inst = try_instance(s, &why);
    if (!inst)
        fail(STATUS_BAD_INPUT, "%s", why.cause);
    return inst;
}

const double *present(instance *inst, const double *y, const double *z) {
    if (inst->model.present) {
        inst->model.present(y, z, inst->shown, inst->model.problem.user);
    } else {
        memcpy(inst->shown, y, inst->ny * sizeof *y);
        memcpy(inst->shown + inst->ny, z, (inst->n - inst->ny) * sizeof *z);
    }
    return inst->shown;
}

/* Andrews' model has its solution at a few times only, and the generator supplies the others. */
bool solution_is_at_hand(instance *inst, double t) {
    if (inst->model.solution && inst->model.solution(t, inst->solution, inst->model.problem.user))
        return true;
    return inst->may_compute_reference && inst->type == &andrews_model &&
           generator_solution(&(generator_problem){.name = inst->type->name}, t, inst->solution,
                              inst->n);
}

bool solution_is_known(instance *inst, double t) {
    return solution_is_at_hand(inst, t) ||
           (inst->may_compute_reference && computed_solution(inst, t, inst->solution));
}

/* fmax passes over the NaN of an entry that is not known. */
static double largest_difference(const instance *inst, size_t first, size_t end) {
    double largest = NAN;
    for (size_t i = first; i < end; i++)
        largest = fmax(largest, fabs(inst->shown[i] - inst->solution[i]));
    return largest;
}

errors errors_at(instance *inst, double t, const double *y, const double *z) {
    if (!solution_is_known(inst, t))
        return (errors){NAN, NAN, NAN};
    present(inst, y, z);
    errors found = {.y = largest_difference(inst, 0, inst->ny),
                    .z = largest_difference(inst, inst->ny, inst->n)};
    found.all = inst->model.error
                    ? inst->model.error(inst->shown, inst->solution, inst->model.problem.user)
                    : fmax(found.y, found.z);
    return found;
}

double correct_digits(const instance *inst, double error) {
    return inst->model.relative_error && error > 0 ? -log10(error) : NAN;
}

const char *name_of_unknown(const instance *inst, size_t i) {
    const char *const *names = inst->model.names;
    for (size_t named = 0; names && names[named]; named++)
        if (named == i && !has_control_characters(names[i]))
            return names[i];
    return i < inst->ny ? textf("y%zu", i + 1) : textf("z%zu", i - inst->ny + 1);
}
