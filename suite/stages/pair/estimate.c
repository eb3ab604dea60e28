/* A launch has a bias of its own, so intervals come from the scatter between launches. Some are far
 * off, so each case has a trimmed mean, with Tukey and McLaughlin's standard error from its
 * winsorised values. A group averages both over its cases, launch by launch. */
#include "stages/pair/pair.h"

enum { LAUNCHES_A_TRIMMED_ONE = 5 }; /* at either end */

typedef LIST(size_t) launch_list;

static launch_list launches_with_all(const paired_list *cases, size_t first, size_t end) {
    launch_list launches = {0};
    for (size_t launch = first; launch < end; launch++) {
        bool has_all = cases->count > 0;
        EACH (c, *cases)
            has_all &= !isnan((*c)->log_ratios[launch]);
        if (has_all)
            PUSH(launches, launch);
    }
    return launches;
}

/* Returns the case's trimmed mean, and adds its winsorised values to `sums`. */
static double add_case(const paired_case *c, const launch_list *launches, size_t trimmed_off,
                       number_list *sums) {
    number_list values = {0};
    EACH (launch, *launches)
        PUSH(values, c->log_ratios[*launch]);
    number_list ordered = in_ascending_order(&values);
    number_list kept = {.items = ordered.items + trimmed_off,
                        .count = values.count - 2 * trimmed_off};
    for (size_t i = 0; i < values.count; i++)
        sums->items[i] += fmax(kept.items[0], fmin(values.items[i], LAST(kept)));
    return mean_of(&kept);
}

size_t launches_with_times(const paired_list *cases, size_t end) {
    return launches_with_all(cases, 0, end).count;
}

time_change estimate_change(const paired_list *cases, size_t first, size_t end, double chance) {
    launch_list launches = launches_with_all(cases, first, end);
    size_t n = launches.count, trimmed_off = n / LAUNCHES_A_TRIMMED_ONE, kept = n - 2 * trimmed_off;
    if (n < LEAST_LAUNCHES)
        return NO_TIMES;
    number_list sums = {NEW(double, n), n, n};
    double value = 0, count = (double)cases->count;
    EACH (c, *cases)
        value += add_case(*c, &launches, trimmed_off, &sums) / count;
    double error = sqrt(squared_deviations(&sums) / (double)(kept * (kept - 1))) / count;
    double reach = student_t(chance, kept - 1) * error;
    return (time_change){value, value, value, reach, reach};
}
