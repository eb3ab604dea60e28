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

/* How one of y rests on a bound, where its slope cannot point outwards. While it is pinned, f and g
 * see the bound itself, since they may be steep or jump there. */
typedef struct {
    signed char side; /* 0 if it is free */
    bool is_pinned;
    bool is_pressed; /* by f at the step's start. One that is not goes free once f lifts it. */
    bool was_moved_inside; /* at the end of the last attempt */
} sdc_hold;

typedef struct {
    const double *scale; /* each unknown's atol / rtol; NULL with fixed steps */
    double size;         /* With fixed steps, the solution's size stands in, once it is known. */
    double direction;    /* 1 in a forward run, and -1 in a backward one */
    size_t ny, n;
    double *lower, *upper;
    bool *has_pole; /* whether g is known to have a pole on a bound of this z */
    sdc_hold *holds;
    size_t held;                      /* how many unknowns rest */
    bool any_was_moved;               /* whether any hold has was_moved_inside */
    double *peaks;                    /* with fixed steps, each unknown's largest size so far */
    double *inside, *mirror, *values; /* p, 2 p - u, and f or g there */
} sdc_bounds;

/* NULL if the problem has none. */
sdc_bounds *sdc_new_bounds(const sdc_problem *problem, sdc_memory *memory);
void sdc_bounds_start_run(sdc_bounds *b, double direction);

static inline double sdc_clamped(const sdc_bounds *b, size_t i, double value) {
    return value < b->lower[i] ? b->lower[i] : value > b->upper[i] ? b->upper[i] : value;
}

/* How far a value lies outside its bounds, which is negative inside. */
static inline double sdc_excess(const sdc_bounds *b, size_t i, double value) {
    return larger(b->lower[i] - value, value - b->upper[i]);
}

/* -1 on the lower bound, 1 on the upper, and otherwise 0. */
static inline signed char sdc_side_of(const sdc_bounds *b, size_t i, double value) {
    return (signed char)(value == b->lower[i] ? -1 : value == b->upper[i]);
}

static inline bool sdc_is_pinned(const sdc_bounds *b, size_t i) {
    return i < b->ny && b->holds[i].is_pinned;
}

static inline double sdc_held_value(const sdc_bounds *b, size_t i) {
    return b->holds[i].side < 0 ? b->lower[i] : b->upper[i];
}

/* The `count` values belong to the unknowns from `first` on. Signs vectorise where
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

/* Whether the bounds make no difference at u = (y, z). */
static inline bool sdc_is_plain(const sdc_bounds *b, const double *u) {
    return b->held == 0 && sdc_are_inside(b, u, 0, b->n);
}

/* The first of (y, z) that lies outside, or n. */
size_t sdc_first_outside(const sdc_bounds *b, const double *u);
/* Both points are valid until the next evaluation. */
const double *sdc_nearest_inside(const sdc_bounds *b, const double *u);
const double *sdc_point_for_jacobian(const sdc_bounds *b, const double *u);
/* Fills `inside` and `mirror`. Returns 0 if u is inside, and otherwise the mirror's distance from p
 * over u's, which is below 1 where the opposite bound is near. */
double sdc_reflect(const sdc_bounds *b, const double *u);

#endif
