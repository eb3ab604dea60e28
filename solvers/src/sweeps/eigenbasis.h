/* Q = T D T^-1, in real form and laid out for the kernels of FULL. */
#ifndef SDC_EIGENBASIS_H
#define SDC_EIGENBASIS_H

#include "base/memory.h"

#include <sdcdae/sdcdae.h>

/* A row of `stride` values has a lane for each node, or is a row of the shifted systems. The rest
 * is zero. A matrix is stored as such a row for each of its columns. */
typedef struct {
    size_t M, stride;
    size_t systems; /* one for each real eigenvalue or conjugate pair */
    double *c, *ones;
    double *shifts; /* the eigenvalues of Q^-1 */
    double *q, *q_inverse;
    double *to_systems, *to_nodes; /* T^-1 and T */
    /* Its row k - 1 gives the divided difference over the last k + 1 of 0, c. */
    double *differences;
} sdc_eigenbasis;

void sdc_eigenbasis_init(sdc_eigenbasis *basis, sdc_node_family family, size_t M, const double *c,
                         const double *q, size_t stride, sdc_memory *memory);

#endif
