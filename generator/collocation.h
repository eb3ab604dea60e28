/* The collocation rules on [0, 1] and the preconditioners, always in extended precision. */
#ifndef COLLOCATION_H
#define COLLOCATION_H

#include "generator.h"

typedef long double node_matrix[GENERATOR_MAX_NODES][GENERATOR_MAX_NODES];

typedef struct {
    int M;
    long double c[GENERATOR_MAX_NODES], b[GENERATOR_MAX_NODES];
    node_matrix q;
} collocation;

void set_up_collocation(collocation *rule, generator_family family, int M);
/* That of the case, or its Butcher table. */
void set_up_rule(collocation *rule, const generator_case *c);
/* The polynomial that is 1 at points[j] and 0 at the others. */
long double lagrange(const long double *points, int count, int j, long double x);

/* From this sweep on, Q_delta stays as it is. Sweeps count from 1. */
int last_distinct_sweep(const generator_case *c);
void fill_preconditioner(const generator_case *c, const collocation *rule, int k, node_matrix d);
/* Whether the diagonal increases and makes the sweep nilpotent in the stiff limit. */
bool is_min_sr_s(const collocation *rule, const double *diagonal);

#endif
