/* The order in which an experiment's cases are timed, and the samples that each has so far. */
#ifndef SCHEDULE_H
#define SCHEDULE_H

#include "stages/run/progress.h"
#include "stages/run/records.h"

/* Rounds beyond the planned ones. They bound the samples of a comparison that nothing decides. */
enum { MAX_RETAKE_ROUNDS = 40 };

typedef struct timed_case {
    const test_case *test;
    plan plan;
    struct timed_case *baseline; /* that its speedup is over; NULL for none */
    bool is_in_measured_speedup; /* on either side of one that is measured on several ranks */
    disturbance *rounds;         /* of its sample in each; zeroed where it has none */
    visits visits;
    bool is_wanted; /* in the next round of retakes */
} timed_case;

typedef struct {
    timed_case *cases;        /* as the descriptor has them */
    LIST(timed_case *) order; /* of those that are timed */
    int planned_rounds, last_round;
} schedule;

int planned_rounds_of(const descriptor *d);
/* From the records of round 0. */
schedule new_schedule(const descriptor *d, const text_list *records);
void enter_visit(schedule *s, const visit_summary *v);
bool has_sample(const timed_case *c, int round);
bool was_calm(const timed_case *c, int round);

/* For a case with a baseline, only the rounds count in which both were calm. */
bool lacks_calm_samples(const schedule *s, const timed_case *c);

#endif
