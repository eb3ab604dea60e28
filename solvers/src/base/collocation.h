/* Collocation rules on [0, 1], worked out in more than double precision. */
#ifndef SDC_COLLOCATION_H
#define SDC_COLLOCATION_H

#include <sdcdae/sdcdae.h>

/* The MIN-SR-S generator compiles this with a still wider type. */
#ifndef SDC_WIDE
#define SDC_WIDE long double
#endif
__extension__ typedef SDC_WIDE wide;

typedef struct {
    sdc_node_family family;
    int nodes;
    wide c[SDC_MAX_NODES], weights[SDC_MAX_NODES];
    wide q[SDC_MAX_NODES][SDC_MAX_NODES];
} sdc_rule;

/* A Lobatto rule needs two nodes at least. */
void sdc_compute_rule(sdc_rule *rule, sdc_node_family family, int nodes);

/* The Lagrange polynomial l_j of the nodes, at x. */
wide sdc_rule_lagrange(const sdc_rule *rule, int j, wide x);

#endif
