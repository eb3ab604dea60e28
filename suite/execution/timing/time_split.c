#include "execution/timing/time_split.h"

#include "execution/timing/replay.h"
#include "support/statistics.h"

#include <math.h>

enum { MAX_RUNS = 25, CLOCK_TRIES = 15 };
/* The least share of a part that is put down to the solver, where it is as short as a clock read.
 */
static const double least_share = 0.1;

static double cost_of_clock(void) {
    double gaps[CLOCK_TRIES];
    for (size_t i = 0; i < CLOCK_TRIES; i++) {
        double before = now();
        gaps[i] = now() - before;
    }
    return spread_of(&(number_list){gaps, CLOCK_TRIES, CLOCK_TRIES}).median;
}

static void note_run(const stopwatch *watch, double began, number_list *lengths) {
    for (size_t part = 0; part < watch->count; part++)
        PUSH(lengths[part], watch->ends[part] - (part > 0 ? watch->ends[part - 1] : began));
}

number_list split_time(const settings *s, const region *r, int rank, size_t parts,
                       double min_seconds) {
    region watched = *r;
    stopwatch *watch = watched.watch = NEW(stopwatch, 1);
    *watch = (stopwatch){.ends = NEW(double, parts), .capacity = parts};
    void *context = rank == ALL_NODES ? (void *)new_job(s, &watched, NULL)
                                      : new_share(s, &watched, record_job(s, r), rank);
    number_list *lengths = NEW(number_list, parts), ends = {0};
    double spent = 0, clock = cost_of_clock(), end = 0;
    /* The first run warms up, unless it is long. */
    for (int run = 0; run < MAX_RUNS && (lengths->count == 0 || spent < min_seconds); run++) {
        watch->count = 0;
        double began = now();
        spent += (rank == ALL_NODES ? time_job : time_share)(context, 1);
        if (watch->count != parts)
            fail(STATUS_ENVIRONMENT, NOT_DETERMINISTIC);
        if (run > 0 || spent > long_run_seconds)
            note_run(watch, began, lengths);
    }
    for (size_t part = 0; part < parts; part++) {
        double length = spread_of(&lengths[part]).median;
        double reads = part == 0 ? 2 : 1; /* the run's own start reads the clock too */
        PUSH(ends, end += fmax(length - reads * clock, least_share * fmax(length, clock)));
    }
    return ends;
}
