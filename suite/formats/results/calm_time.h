/* A case's time, as readings.h defines it for the figures unless just one sample is calm. Its
 * bounds hold for another run of the same build, and docs/compare.md has the rates they give. */
#ifndef CALM_TIME_H
#define CALM_TIME_H

#include "formats/results/results.h"

/* The numbers are logarithms, and NaN without samples. */
typedef struct {
    double value, low, high;
    double floor;        /* a lower bound for a case that is judged alone, as one among thousands */
    double measured;     /* the value without a projection's modelled exchanges */
    double latency;      /* between two cores, at that time; NaN on one rank */
    number_list samples; /* the calm ones, in seconds */
    bool has_plenty;     /* so many are calm that they cannot all be slow by chance */
} calm_time;

/* The calibration kernel's times beside an experiment's samples. */
typedef struct {
    number_list all; /* in ascending order */
    double best;     /* at the machine's full speed */
    double calm;     /* the median beside calm samples, as a case's time is the median of those */
} kernel_times;

kernel_times kernels_of(const experiment *e);
calm_time calm_time_of(const result *r, const kernel_times *kernels);
/* How much too high the ratio a / b may be, if `a` is at least `least`. Their errors are
 * independent. */
double ratio_margin(const calm_time *a, double least, const calm_time *b);

#endif
