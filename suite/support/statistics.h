#ifndef STATISTICS_H
#define STATISTICS_H

#include "support/pool.h"

#include <stdbool.h>

/* The median and the quartiles; all NaN for no values. */
typedef struct {
    double median, low, high, least;
} spread;

spread spread_of(const number_list *values);
number_list in_ascending_order(const number_list *values);
double quantile(const number_list *ordered, double fraction); /* NaN for no values */
bool has_number(const number_list *values, double number);
double sum_of(const number_list *values);
double mean_of(const number_list *values);
double squared_deviations(const number_list *values); /* from their mean, summed */
double geometric_mean_of(const number_list *values);

/* The least-squares slope of y against x; NaN for fewer than two points. */
double slope_of(const number_list *x, const number_list *y);

/* The one-sided p-value of the Mann-Whitney test that `b` lies above `a`. */
double mann_whitney_p(const number_list *a, const number_list *b);

/* The t that Student's distribution exceeds in size with this chance. */
double student_t(double chance, size_t degrees_of_freedom);

/* Seconds from an arbitrary origin. */
double now(void);

#endif
