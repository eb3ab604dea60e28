/* Sweeps on y' = lambda y, with z = h lambda. A sweep multiplies the nodes' errors by
 *
 *     K(z) = z (I - z Q_delta)^-1 (Q - Q_delta).
 *
 * Every value is infinite where a node's equation is singular. */
#ifndef ITERATION_H
#define ITERATION_H

#include "formats/descriptor/coefficients.h"

#include <complex.h>

typedef struct {
    coefficients scheme;
    bool integrates; /* SI-SDC, which reads y off the slopes */
    sdc_start start;
    int sweeps;
} iteration;

/* `sweeps` is 0 for the library's default. */
iteration iteration_of(const settings *s, int sweeps);

/* Of the last matrix, which is the rate that sweeps settle at. */
double spectral_radius(const iteration *it, double complex z);
/* Of the product over all the matrices, for each sweep. */
double mean_spectral_radius(const iteration *it, double complex z);
/* The limit of the radius over |z| as z -> 0, and that of the radius as z -> -infinity. */
double nonstiff_limit(const iteration *it);
double stiff_limit(const iteration *it);
/* The largest maximum norm of the stiff limit's products over the sweeps: how far errors may grow
 * before they fall. */
double stiff_growth(const iteration *it);
/* |y_(n+1) / y_n| after the sweeps. */
double step_amplification(const iteration *it, double complex z);

#endif
