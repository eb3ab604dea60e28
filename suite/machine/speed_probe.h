/* A look at how fast this core is just now. */
#ifndef SPEED_PROBE_H
#define SPEED_PROBE_H

/* The seconds of a fixed loop, some ten microseconds. */
double probe_seconds(void);

#endif
