/* Progress on standard error, with an estimate of the time left. */
#ifndef PROGRESS_H
#define PROGRESS_H

#include <stddef.h>

typedef enum { PHASE_ACCURACY, PHASE_TIMING, PHASE_COUNT } phase;

typedef struct {
    size_t left[PHASE_COUNT], done[PHASE_COUNT]; /* visits to a case */
    double seconds[PHASE_COUNT];
    double began, last_visit, last_shown;
    int rounds;
} progress;

void progress_begin(progress *p);
void progress_visit(progress *p, const char *experiment, int round);
void progress_end(const progress *p);

#endif
