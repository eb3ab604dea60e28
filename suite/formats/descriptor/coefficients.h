/* The numbers of the scheme that some settings name, be it built in or from a file. */
#ifndef COEFFICIENTS_H
#define COEFFICIENTS_H

#include "formats/descriptor/scheme_file.h"

/* The library's options, as far as they say which scheme it is. */
sdc_options scheme_options(const settings *s);

/* Of any scheme. Matrices are stored by rows, and Q_delta is one for each of the first sweeps. */
typedef struct {
    size_t nodes, count;
    const double *c, *weights, *q, *q_deltas;
} coefficients;

coefficients coefficients_of(const settings *s);
/* 1 if the first node is the step's start, which needs no solve, and otherwise 0. */
int idle_nodes(const settings *s);
/* Of the collocation or Runge-Kutta method. */
int order_of_scheme(const settings *s);
/* Counted from 0; the last for any later one. */
const double *q_delta_of_sweep(const coefficients *all, size_t sweep);
/* NULL, or where the matrices of two files differ. */
const char *how_matrices_differ(const settings *before, const settings *after);

#endif
