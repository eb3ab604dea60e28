/* A case's times over the runs, with the machine's drift taken out. */
#ifndef SERIES_H
#define SERIES_H

#include "stages/history/history.h"

/* The runs that timed a case under the same conditions. */
typedef struct {
    const case_course *course;
    time_view view;
    size_t count, *runs;
    double *values;      /* the time's logarithm, less the machine's drift */
    double *witnesses;   /* a second measure, in which a step must show too */
    double power, doubt; /* of the kernel that `values` are divided by, and about that */
    double noise;        /* the standard deviation of one value */
} time_series;

run_time run_time_of(const result *r, const kernel_times *kernels);
/* Under the conditions of the run `first`, from it on. */
time_series *series_from(const track *t, const case_course *course, size_t first, time_view view);

static inline const run_time *time_at(const time_series *s, size_t i) {
    return &s->course->runs[s->runs[i]].time;
}

#endif
