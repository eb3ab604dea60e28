/* What the figures and tables of the kind `large` share. */
#ifndef LARGE_H
#define LARGE_H

#include "stages/plot/kinds/scans.h"

number_list large_targets(const experiment *e);
/* A group for each size of a problem, from the smallest. */
group_list sizes_of(const result_list *problem);
double unknowns_of(const result_list *results);
/* With its linear solver and its ranks. */
const char *solver_name(const result *r);

/* A solver's time to an error. */
typedef struct {
    const result *run; /* the fastest that reaches it, or NULL */
    double seconds;    /* infinite without one */
} arrival;

arrival arrival_at(const result_list *scan, double target);
/* The first among the solvers that `counts` accepts. */
arrival first_arrival(const result_list *results, double target, bool (*counts)(const result *));

#endif
