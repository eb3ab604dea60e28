/* What the adapters of IDA and CVODE share. */
#ifndef PEERS_SUNDIALS_H
#define PEERS_SUNDIALS_H

#include "execution/peers/peers.h"

#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <string.h>
#include <sundials/sundials_linearsolver.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

typedef struct {
    stepper base;
    elimination equations;
    const settings *settings;
    SUNContext context;
    void *memory;
    N_Vector u;
    N_Vector rate, is_differential; /* IDA's alone */
    SUNMatrix matrix;
    sdc_matrix pattern; /* of a sparse one */
    SUNLinearSolver linear_solver;
    double t_end;
    long steps;
} sundials_stepper;

/* SUNDIALS gives up after ten tries of a step or fewer, which need not shrink a given first step
 * enough. Each try quarters it at least, so these many span all of a double's digits twice. */
enum { TRIES_OF_A_GIVEN_STEP = 60 };

static inline const sdc_problem *problem_of(const sundials_stepper *self) {
    return &self->equations.model->problem;
}

static inline void sundials_state(stepper *base, double *u) {
    sundials_stepper *self = (sundials_stepper *)base;
    memcpy(u, NV_DATA_S(self->u), self->equations.n * sizeof *u);
}

/* `destroy` frees the integrator's memory, and then calls sundials_free. NULL if SUNDIALS fails. */
static inline sundials_stepper *new_sundials_stepper(instance *inst, const settings *s,
                                                     stepper base, void (*destroy)(void *)) {
    sundials_stepper *self = NEW(sundials_stepper, 1);
    *self = (sundials_stepper){base, .settings = s};
    self->base.state = sundials_state;
    init_elimination(&self->equations, inst, false);
    if (SUNContext_Create(SUN_COMM_NULL, &self->context) != 0)
        return NULL;
    pool_defer(destroy, self);
#if SUNDIALS_VERSION_MAJOR >= 7
    SUNContext_ClearErrHandlers(self->context);
#endif
    if (!(self->u = N_VNew_Serial((sunindextype)inst->n, self->context)))
        return NULL;
    N_VConst(0, self->u);
    return self;
}

static inline void sundials_free(sundials_stepper *self) {
    SUNLinSolFree(self->linear_solver);
    SUNMatDestroy(self->matrix);
    N_VDestroy(self->u);
    N_VDestroy(self->rate);
    N_VDestroy(self->is_differential);
    SUNContext_Free(&self->context);
}

static inline void sundials_begin_run(sundials_stepper *self, double t, double t_end,
                                      const double *u) {
    memcpy(NV_DATA_S(self->u), u, self->equations.n * sizeof *u);
    self->base.t = t;
    self->t_end = t_end;
    self->steps = 0;
}

/* Takes over `flag_name`, and returns false. */
static inline bool sundials_stopped(stepper *base, const char *solver, char *flag_name) {
    base->message = textf("%s stopped at t = %.15g: %s", solver, base->t, flag_name);
    free(flag_name);
    return false;
}

/* sundials_linear.c */
/* Makes self->matrix too, where the solver has one. */
SUNLinearSolver new_sundials_linear_solver(sundials_stepper *self, const instance *inst);
/* A matrix as a problem's Jacobian addresses it. */
sdc_matrix sundials_view(const sundials_stepper *self, SUNMatrix matrix);
sdc_linear_system sundials_system(const sundials_stepper *self, double t, double a, N_Vector u);

#endif
