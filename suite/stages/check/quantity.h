/* What a claim compares: a value that is exact, or a time with a value for each round. */
#ifndef QUANTITY_H
#define QUANTITY_H

#include "formats/results/readings.h"

/* What stands for time. */
typedef enum {
    BY_SECONDS,
    BY_ITERATIONS, /* of the node solver authors, on the critical path */
    BY_SOLVES      /* node solves on the critical path */
} yardstick;

typedef struct {
    number_list rounds; /* just one if it is exact, and NaN if a case diverged */
    double best;        /* from the best samples */
    bool is_timed, is_projected;
    result_list sources; /* the cases whose samples it rests on */
} quantity;

/* The names time, speedup, efficiency, time_at_turns and time_elsewhere. */
bool is_about_time(const char *name);
/* Any other name is named_value's. */
quantity quantity_of(const experiment *e, const result *r, const char *name, yardstick by);
quantity exact_quantity(double value);

/* Round by round, so that drift which both have seen cancels. */
quantity ratio_of(const quantity *a, const quantity *b);

typedef LIST(quantity) quantity_list;
quantity mean_quantity(const quantity_list *all);
quantity largest_quantity(const quantity_list *all);

double middle_of(const quantity *q);

/* Where the true value may lie, for all that the noise lets us know. */
extent bounds_of(const quantity *q);

#endif
