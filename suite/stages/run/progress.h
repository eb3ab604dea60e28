/* Progress on standard error. Once round 0 has shown what each case costs, it tells the time left.
 */
#ifndef PROGRESS_H
#define PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

/* The timing visits to one case. */
typedef struct {
    int left;
    double expected; /* the seconds of one, as foreseen from round 0 */
    double seen;     /* of the latest; 0 before the first */
} visits;

typedef struct {
    double began, last_shown;
    int rounds;
    double seen_seconds;                /* of the visits left to cases that have had one */
    double unseen_seconds;              /* of the others, as foreseen */
    double first_taken, first_expected; /* of the first visits so far */
} progress;

void progress_begin(progress *p);
void progress_accuracy(progress *p, const char *experiment, size_t done, size_t all);
void progress_expect(progress *p, const visits *v);
void progress_visit(progress *p, visits *v, double seconds, const char *experiment, int round);
void progress_retake(progress *p, const char *experiment, double budget_left);
void progress_end(const progress *p);
/* Whether those wrote it. */
bool is_progress_line(const char *line);

/* Of the planned rounds. */
double seconds_left(const progress *p);
double seconds_of_a_visit(const visits *v);

#endif
