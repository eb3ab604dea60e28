/* Times and their ratios, round by round, with what the probes say of each. A sample is calm if the
 * machine ran at its full speed. Estimates come from calm samples, and a ratio from calm pairs. */
#ifndef READINGS_H
#define READINGS_H

#include "formats/results/results.h"

/* With fewer than these, the spread is unknown. */
enum { LEAST_READINGS = 3 };

/* Noise has multiplied the value by a factor from `least_noise` to `most_noise`. */
typedef struct {
    int round;
    double value, least_noise, most_noise;
    bool is_calm;
    double likely_noise;
} reading;

typedef LIST(reading) reading_list;

/* What samples.csv says of a sample. */
typedef struct {
    bool is_calm;
    double slowdown, least_slowdown, lost;
} sample_marks;

reading reading_of(int round, double seconds, sample_marks marks);
reading reading_in(const row *sample);
/* Of the region that cases.csv reports; none for NULL. */
reading_list main_readings(const result *r);
/* Of one part; a number that is 0 matches any. */
reading_list part_readings(const result *r, const char *part, int step, int sweeps);

reading ratio_of_readings(const reading *a, const reading *b);
/* Each over the rounds that both have. */
reading_list ratios_by_round(const reading_list *a, const reading_list *b);
reading_list sums_by_round(const reading_list *a, const reading_list *b);

/* The calm ones, made up to LEAST_READINGS with the least disturbed of the others. */
reading_list calmest_readings(const reading_list *all);
/* Of those. */
spread calm_spread(const reading_list *all);
/* Likewise for ratios, each with its likely noise taken off. */
spread spread_of_ratios(const reading_list *all);
spread calm_seconds(const result *r);

typedef struct {
    double least, most;
} extent;

/* Where the median would lie on a calm machine: from 0 to infinity with too few readings. */
extent bounds_of_median(const reading_list *all);
/* Likewise for a time, which is at most its fastest sample however disturbed that was. */
extent bounds_of_time(const reading_list *all);

#endif
