/* Compares a model's Jacobian, band or pattern with differences. */
#ifndef JACOBIAN_CHECK_H
#define JACOBIAN_CHECK_H

#include "execution/solving/resolve.h"

typedef struct {
    bool is_right;
    const char *message;
} jacobian_finding;

/* Entries often vanish at the initial values, so it looks along a run too. */
jacobian_finding check_jacobian_along_run(instance *inst, const settings *resolved);

#endif
