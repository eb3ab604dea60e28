/* A problem with bounds, as the sweeps see it. Their iterates may lie outside, where its callbacks
 * must not be called. So f and g are continued there by reflection through the nearest point p
 * inside,
 *
 *     f(u) = 2 f(p) - f(2 p - u)
 *
 * That keeps the slope across the bound, so that stiff iterates are drawn back, and it keeps every
 * linear invariant of f. */
#ifndef SDC_BOUNDS_H
#define SDC_BOUNDS_H

#include "base/vector.h"
#include "linear/shape.h"

/* Of one of y that rests on a bound. Its slope cannot point outwards. While it is pinned, f and g
 * see the bound itself, since they may be steep or jump there. */
typedef struct {
    signed char side; /* -1 on the lower bound, 1 on the upper, and 0 if it is free */
    bool is_pinned;
    bool was_moved_inside; /* at the end of the last attempt */
} sdc_hold;

typedef struct {
    sdc_problem own;
    sdc_counters *counters;
    const sdc_shape *shape;
    const double *scale; /* of each unknown near zero; NULL with fixed steps */
    double size;         /* of the solution, with fixed steps; 0 before it is known */
    double direction;    /* of the run */
    size_t ny, n;
    double *lower, *upper;
    bool *has_pole; /* of g on a bound of this z, as far as is known */
    sdc_hold *holds;
    size_t held;
    bool any_was_moved; /* inside, as the holds tell */
    double *peaks;      /* with fixed steps, each unknown's largest size so far */
    double *inside, *mirror, *values;
} sdc_bounds;

/* NULL if the problem has none. Otherwise its callbacks are replaced by ones that honour them. */
sdc_bounds *sdc_impose_bounds(sdc_problem *problem, sdc_counters *counters, sdc_memory *memory);

void sdc_bounds_start_run(sdc_bounds *b, double direction);

static inline double sdc_clamped(const sdc_bounds *b, size_t i, double value) {
    return value < b->lower[i] ? b->lower[i] : value > b->upper[i] ? b->upper[i] : value;
}

static inline double sdc_held_value(const sdc_bounds *b, size_t i) {
    return b->holds[i].side < 0 ? b->lower[i] : b->upper[i];
}

/* Of `count` values, which belong to the unknowns from `first` on. Signs vectorise where
 * comparisons do not, and then a -0 on a bound of 0 counts as outside, which only costs time. */
static inline bool sdc_are_inside(const sdc_bounds *b, const double *values, size_t first,
                                  size_t count) {
    const double *lower = b->lower + first, *upper = b->upper + first;
    size_t i = 0;
    if (count < SHORT_VECTOR) {
        while (i < count && values[i] >= lower[i] && values[i] <= upper[i])
            i++;
        return i == count;
    }
    uint64_t signs = 0;
    for (; i < count; i++)
        signs |= sdc_bits_of(values[i] - lower[i]) | sdc_bits_of(upper[i] - values[i]);
    return signs >> 63 == 0;
}

/* Whether the problem's own callbacks will do at (y, z). */
static inline bool sdc_is_plain(const sdc_bounds *b, const double *y, const double *z) {
    return b->held == 0 && sdc_are_inside(b, y, 0, b->ny) &&
           sdc_are_inside(b, z, b->ny, b->n - b->ny);
}

/* The first of (y, z) that lies outside, or n. */
size_t sdc_first_outside(const sdc_bounds *b, const double *u);
/* The nearest point inside, which is valid until the next callback. */
const double *sdc_nearest_inside(const sdc_bounds *b, const double *y, const double *z);

#endif
