/* RADAU5 as R's package deSolve has compiled it. R is loaded but never started. SDCDAE_DESOLVE
 * names the library, if it is not where Debian puts it. */
#ifndef RADAU5_LIBRARY_H
#define RADAU5_LIBRARY_H

#include <setjmp.h>

/* Fortran takes every argument by its address. */
typedef void radau5_function(int *n, void *f, double *t, double *u, double *t_end, double *h,
                             double *rtol, double *atol, int *itol, void *jacobian, int *ijac,
                             int *ml, int *mu, void *mass, int *imas, int *ml_mass, int *mu_mass,
                             void *out, int *iout, double *work, int *lwork, int *iwork,
                             int *liwork, void *rpar, int *ipar, int *idid);

/* NULL if it is not installed. */
radau5_function *find_radau5(void);
/* Where to go when it gives up, while it runs. */
extern jmp_buf *radau5_escape;

#endif
