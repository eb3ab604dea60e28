/* What the adapters of IDA and CVODE share. */
#ifndef PEERS_SUNDIALS_H
#define PEERS_SUNDIALS_H

#include "execution/peers/peers.h"

#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_dense.h>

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
    SUNLinearSolver linear_solver;
    double t_end;
    long steps;
} sundials_stepper;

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

/* For the problem's band if SUNDIALS can take that, and otherwise dense. */
static inline SUNLinearSolver new_direct_solver(const instance *inst, N_Vector like,
                                                SUNMatrix *matrix, SUNContext context) {
    const sdc_problem *p = &inst->model.problem;
    sunindextype n = (sunindextype)inst->n;
    if (!sundials_takes_band(inst))
        return SUNLinSol_Dense(like, *matrix = SUNDenseMatrix(n, n, context), context);
    *matrix = SUNBandMatrix(n, (sunindextype)p->upper_bandwidth, (sunindextype)p->lower_bandwidth,
                            context);
    return SUNLinSol_Band(like, *matrix, context);
}

/* A dense or banded matrix, as a problem's Jacobian addresses it. */
static inline sdc_matrix view_of(SUNMatrix matrix, const size_t *position) {
    if (SUNMatGetID(matrix) == SUNMATRIX_DENSE)
        return (sdc_matrix){SM_DATA_D(matrix), (size_t)SM_ROWS_D(matrix), .position = position};
    return (sdc_matrix){SM_DATA_B(matrix) + SM_SUBAND_B(matrix), (size_t)SM_LDIM_B(matrix) - 1,
                        .position = position};
}

#endif
