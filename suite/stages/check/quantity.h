/* What a claim compares: a value that is exact, or one with a reading for each round. */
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
    bool is_timed;
    double exact; /* if it is not timed; NaN if a case diverged */
    reading_list rounds;
    extent unpaired;     /* its bounds from those of each case alone */
    result_list sources; /* the cases whose samples it rests on */
} quantity;

/* The names time, speedup, efficiency, time_at_turns, time_elsewhere, time_to_1e-4, and
 * share_to_1e-4, which is that over the time. */
bool is_about_time(const char *name);
/* The last two need the time of each sweep, which only the cases that are drawn have. */
bool has_samples_for(const result *r, const char *name);
/* Any other name is named_value's. */
quantity quantity_of(const experiment *e, const result *r, const char *name, yardstick by);
quantity exact_quantity(double value);

/* Round by round, so that drift which both have seen cancels. */
quantity ratio_of(const quantity *a, const quantity *b);

typedef LIST(quantity) quantity_list;
quantity mean_quantity(const quantity_list *all);
quantity largest_quantity(const quantity_list *all);
/* The factor by which they change from the first x to the last, along the straight line that is
 * fitted to their logarithms. */
quantity trend_quantity(const quantity_list *all, const number_list *x);
double middle_of(const quantity *q);

/* What is known of a quantity. */
typedef struct {
    double middle;
    extent bounds;  /* where the true value may lie, for all that the noise lets us know */
    extent at_best; /* the same, after any number of further samples */
    bool is_timed, is_projected;
    size_t readings, calm_readings;
    result_list sources;
} estimate;

estimate estimate_of(const quantity *q);
/* Of the largest among them, or of the least. */
estimate extreme_of(const quantity_list *all, bool largest);

#endif
