/* One rank's share of a parallel run, on one core: the other ranks' messages come from a recording.
 * Messages are laid out by node, so a serial run records them for any rank count. */
#ifndef REPLAY_H
#define REPLAY_H

#include "execution/timing/job.h"

typedef struct {
    LIST(const double *) messages;
    size_t values; /* in all of them */
    bool is_running;
} recording;

typedef struct {
    sdc_exchange exchange;
    const recording *source;
    size_t next;
    job *job;
} share;

recording *record_job(const settings *resolved, const region *r);
share *new_share(const settings *resolved, const region *r, const recording *source, int rank);
/* A timed_work. */
double time_share(void *context, long iterations);

#endif
