/* The ODE that is left by eliminating z, for the peers. They have one state at a time, so they get
 * the vector sine and cosine across its seven angles. */
#include "vector_trigonometry.h"

#include "andrews.h"

#include <string.h>

typedef double real;

static inline void sines_and_cosines(const double *q, double *sine, double *cosine) {
    union {
        vector parts[SDC_LANES / WIDTH];
        double lanes[SDC_LANES];
    } angles = {.lanes = {q[0], q[1], q[2], q[3], q[4], q[5], q[6]}}, sines, cosines;
    for (int part = 0; part < SDC_LANES / WIDTH; part++)
        vector_sine_and_cosine(angles.parts[part], &sines.parts[part], &cosines.parts[part]);
    memcpy(sine, sines.lanes, ANGLES * sizeof *sine);
    memcpy(cosine, cosines.lanes, ANGLES * sizeof *cosine);
}

static inline double square_root(double x) {
    return sqrt(x);
}

#define SINES_AND_COSINES sines_and_cosines
#include "mechanism.h"

int THIS_KERNEL(andrews_reduced)(double t, const double *y, double *z, double *slope, void *user) {
    accelerations(y, y + ANGLES, z);
    memcpy(slope, y + ANGLES, ANGLES * sizeof *slope);
    memcpy(slope + ANGLES, z, ANGLES * sizeof *slope);
    return SDC_SUCCESS;
}
