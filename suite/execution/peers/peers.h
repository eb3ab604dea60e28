/* Established solvers, as methods of the suite. They get the problem code that SDC gets. */
#ifndef PEERS_H
#define PEERS_H

#include "execution/model/stepper.h"

#include <sdcdae/method.h>

/* NULL, or why this peer cannot run the case. */
const char *check_peer(const instance *inst, const settings *s);
stepper *new_peer(instance *inst, const settings *s);
/* The versions that are at hand, for the manifest; NULL where there is none. */
const char *peer_description(const settings *s);
const char *radau5_description(void);
const char *ida_description(void);
const char *gsl_description(void);

stepper *new_ida(instance *inst, const settings *s);
stepper *new_cvode(instance *inst, const settings *s);
stepper *new_gsl(instance *inst, const settings *s);

typedef enum { BY_DENSE, BY_BAND, BY_KLU, BY_GMRES } sundials_algebra;
sundials_algebra sundials_algebra_of(const instance *inst, const settings *s);

/* plugged.c */
extern const sdc_method_type radau5_method;
const sdc_method_type *load_method(const char *path, const char **cause);
const char *check_plugged(const sdc_method_type *type, const instance *inst, size_t *work_bytes);
stepper *new_plugged(const sdc_method_type *type, instance *inst, const settings *s);

/* pieces.c: restarts a peer at each of the problem's breakpoints. */
stepper *restarted_at_breakpoints(stepper *peer, const instance *inst);

/* What a peer needs from a problem beyond f and g. */
typedef struct {
    const sdc_model *model;
    size_t ny, n;
    sdc_solver *constraint; /* NULL where there is nothing to make consistent */
    sdc_matrix jacobian;    /* dense, if has_dense_jacobian */
    double *z, *scratch;
    int *pivots;
} elimination;

void init_elimination(elimination *e, const instance *inst, bool with_jacobian);
/* The slope of the ODE left by eliminating z. It keeps z as the next call's guess. */
int reduced_slope(elimination *e, double t, const double *y, double *slope);
/* Puts u on the constraints, and for an implicit problem gives its slope. */
bool make_start_consistent(const elimination *e, double t, double *u, double *slope);
void add_mass_matrix(const sdc_problem *problem, double factor, const sdc_matrix *to);
/* Fills e->jacobian; false if the problem failed. Needs the problem's own Jacobian. */
bool dense_jacobian(elimination *e, double t, const double *y, const double *z);
/* f_y - f_z g_z^-1 g_y, by rows. */
bool reduced_jacobian(elimination *e, double t, const double *y, double *rows);

#endif
