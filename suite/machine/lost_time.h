/* The time for which other work keeps this thread from its core. */
#ifndef LOST_TIME_H
#define LOST_TIME_H

typedef struct {
    double wall, running, queued; /* seconds */
    long sleeps;
} core_clocks;

core_clocks read_core_clocks(void);
/* A sleep that the thread chose is its own time, and is not lost. */
double seconds_lost_since(const core_clocks *before);

#endif
