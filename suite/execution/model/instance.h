/* A model that is ready to run, built in or loaded from a shared object or a Python file. */
#ifndef INSTANCE_H
#define INSTANCE_H

#include "formats/descriptor/settings.h"

#include <sdcdae/model.h>

typedef struct {
    const sdc_model_type *type;
    sdc_model model;
    size_t ny, n;
    double *initial;          /* u at t_start, as stored */
    double *shown, *solution; /* room for presented values */
    char *params;             /* with the defaults filled in */
    char *identity;
    bool may_compute_reference;
    bool authors_solver_is_warm;
    struct computed_reference *reference;
} instance;

static inline bool has_discontinuities(const instance *inst) {
    return inst->model.problem.root_count > 0 || inst->model.problem.breakpoint_count > 0;
}

static inline sdc_method sdc_method_of(const settings *s) {
    return is_sdc(s) ? (sdc_method)s->method : SDC_METHOD_C;
}

/* Why a case cannot run, and the setting to blame. */
typedef struct {
    const char *cause; /* NULL if it can */
    setting_id about;
} objection;

/* The instance lasts until one with another problem or other parameters is asked for. */
instance *try_instance(const settings *s, objection *why);
instance *get_instance(const settings *s);

/* In inst->shown. */
const double *present(instance *inst, const double *y, const double *z);

const char *name_of_unknown(const instance *inst, size_t i);

typedef struct {
    double all, y, z; /* NaN where the solution is not known */
} errors;

/* Both leave it in inst->solution. The first never asks the library to compute it. */
bool solution_is_at_hand(instance *inst, double t);
bool solution_is_known(instance *inst, double t);
errors errors_at(instance *inst, double t, const double *y, const double *z);
/* Significant correct digits, for a model whose error is relative; else NaN. */
double correct_digits(const instance *inst, double error);

/* reference.c: for the times at which a model has no solution. */
bool computed_solution(instance *inst, double t, double *u);
/* The largest gap between two independent computations so far; NaN if none was made. */
double reference_uncertainty(const instance *inst);
void forget_reference(instance *inst);

#endif
