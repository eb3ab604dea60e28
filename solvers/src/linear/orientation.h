/* The sign of det dg/dz, which tells the roots of g apart where two nearly cross. */
#ifndef SDC_ORIENTATION_H
#define SDC_ORIENTATION_H

#include "linear/shape.h"

/* Beyond this it would cost a good part of a step. */
enum { MOST_ORIENTED_CONSTRAINTS = 12 };

/* 1 or -1, and 0 if dg/dz is singular or has more rows than that. */
int sdc_orientation_of(const sdc_shape *shape, const double *jacobian);

#endif
