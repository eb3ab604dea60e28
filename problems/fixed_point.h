/* When a fixed-point iteration has reached round-off, judged by the size of its updates. */
#ifndef FIXED_POINT_H
#define FIXED_POINT_H

#include <float.h>
#include <math.h>

typedef enum { ITERATE_AGAIN, ITERATION_DONE, ITERATION_FAILED } iteration_verdict;

/* `previous` starts at 0. `size` is that of the iterate. */
static inline iteration_verdict judge_iteration(double update, double size, long iterations,
                                                double *previous) {
    enum { MAX_ITERATIONS = 60, SETTLING_ITERATIONS = 3 };
    double before = *previous, round_off = DBL_EPSILON * size;
    *previous = update;
    if (!(update < HUGE_VAL))
        return ITERATION_FAILED;
    /* What is left is about update * rate / (1 - rate). */
    if (update <= round_off || update * update <= round_off * (before - update))
        return ITERATION_DONE;
    if (iterations > 1 && update >= before && update <= 1e4 * round_off)
        return ITERATION_DONE;
    if (iterations >= MAX_ITERATIONS || (iterations > SETTLING_ITERATIONS && update >= before))
        return ITERATION_FAILED;
    return ITERATE_AGAIN;
}

#endif
