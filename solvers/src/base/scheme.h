/* One description for SDC on any nodes and for Runge-Kutta methods. The latter are the schemes with
 * Q = Q_delta = A that make one sweep. */
#ifndef SDC_SCHEME_H
#define SDC_SCHEME_H

#include "base/memory.h"

#include <sdcdae/sdcdae.h>

typedef struct {
    double *c, *weights, *q;
    double *q_delta;     /* one matrix, or one for each of the first sweeps */
    bool starts_at_node; /* The first node is the step's start, and needs no solve. */
    bool ends_at_node;   /* Otherwise the step ends with y_n + h sum_j b_j F_j. */
} sdc_scheme;

/* Options of any release in today's form, with those set that a Butcher table implies. */
sdc_options sdc_whole_options(const sdc_options *given);

/* The rest take such options. */
sdc_status sdc_check_scheme(const sdc_options *options, sdc_error *error);
/* For M nodes. FULL gets the matrix of LU, on which it falls back. All is NULL without memory. */
sdc_scheme sdc_new_scheme(const sdc_options *options, size_t M, sdc_memory *memory);

#endif
