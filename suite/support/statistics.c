#include "support/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_EXACT_SAMPLES = 20 };

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double *sorted(const number_list *values) {
    double *copy = NEW(double, values->count);
    if (values->count > 0)
        memcpy(copy, values->items, values->count * sizeof *copy);
    qsort(copy, values->count, sizeof *copy, ascending);
    return copy;
}

number_list in_ascending_order(const number_list *values) {
    return (number_list){
        .items = sorted(values), .count = values->count, .capacity = values->count};
}

double quantile(const number_list *ordered, double fraction) {
    if (ordered->count == 0)
        return NAN;
    double place = fraction * (double)(ordered->count - 1);
    double below = ordered->items[(size_t)floor(place)],
           above = ordered->items[(size_t)ceil(place)];
    return below + (above - below) * (place - floor(place));
}

spread spread_of(const number_list *values) {
    if (values->count == 0)
        return (spread){NAN, NAN, NAN, NAN};
    number_list ordered = in_ascending_order(values);
    return (spread){quantile(&ordered, 0.5), quantile(&ordered, 0.25), quantile(&ordered, 0.75),
                    ordered.items[0]};
}

bool has_number(const number_list *values, double number) {
    EACH (value, *values)
        if (*value == number)
            return true;
    return false;
}

double sum_of(const number_list *values) {
    double sum = 0;
    EACH (value, *values)
        sum += *value;
    return sum;
}

double mean_of(const number_list *values) {
    return values->count > 0 ? sum_of(values) / (double)values->count : NAN;
}

double squared_deviations(const number_list *values) {
    double mean = mean_of(values), sum = 0;
    EACH (value, *values)
        sum += (*value - mean) * (*value - mean);
    return sum;
}

double geometric_mean_of(const number_list *values) {
    double sum = 0;
    EACH (value, *values)
        sum += log(*value);
    return values->count > 0 ? exp(sum / (double)values->count) : NAN;
}

double slope_of(const number_list *x, const number_list *y) {
    double x_mean = mean_of(x), y_mean = mean_of(y), covariance = 0, variance = 0;
    for (size_t i = 0; i < x->count; i++) {
        covariance += (x->items[i] - x_mean) * (y->items[i] - y_mean);
        variance += (x->items[i] - x_mean) * (x->items[i] - x_mean);
    }
    return variance > 0 ? covariance / variance : NAN;
}

/* The orderings with u inversions are counted by the Gaussian binomial coefficient,
 * prod_i (1 - q^(n + i)) / (1 - q^i). */
static double chance_of_at_most(size_t inversions, size_t m, size_t n) {
    double ways[MAX_EXACT_SAMPLES * MAX_EXACT_SAMPLES + 1] = {1}, all = 1, few = 0;
    for (size_t i = 1; i <= m; i++) {
        for (size_t u = inversions; u >= n + i; u--)
            ways[u] -= ways[u - n - i];
        for (size_t u = i; u <= inversions; u++)
            ways[u] += ways[u - i];
        all = all * (double)(n + i) / (double)i;
    }
    for (size_t u = 0; u <= inversions; u++)
        few += ways[u];
    return few / all;
}

/* Ties count against the hypothesis. */
double mann_whitney_p(const number_list *a, const number_list *b) {
    const double *low = sorted(a), *high = sorted(b);
    size_t m = a->count, n = b->count, inversions = 0;
    for (size_t i = 0, j = 0; i < m; i++) {
        while (j < n && high[j] <= low[i])
            j++;
        inversions += j;
    }
    if (m <= MAX_EXACT_SAMPLES && n <= MAX_EXACT_SAMPLES)
        return chance_of_at_most(inversions, m, n);
    double pairs = (double)m * (double)n, deviation = sqrt(pairs * (double)(m + n + 1) / 12);
    return pairs > 0 ? erfc((pairs / 2 - (double)inversions - 0.5) / deviation / M_SQRT2) / 2 : 1;
}

/* The chance of |t| < sqrt(degrees) tan(angle): Abramowitz and Stegun, 26.7.3 and 26.7.4. */
static double student_share(double angle, size_t degrees) {
    bool is_odd = degrees % 2 == 1;
    double cosine = cos(angle), term = is_odd ? cosine : 1, sum = 0;
    for (size_t power = is_odd; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
    }
    return is_odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double student_t(double chance, size_t degrees_of_freedom) {
    enum { HALVINGS = 40 };
    double low = 0, high = M_PI_2;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        *(student_share(middle, degrees_of_freedom) < 1 - chance ? &low : &high) = middle;
    }
    return sqrt((double)degrees_of_freedom) * tan(low);
}

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}
