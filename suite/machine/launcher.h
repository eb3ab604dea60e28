/* What the environment says about how this process was started. */
#ifndef LAUNCHER_H
#define LAUNCHER_H

#include <stdbool.h>

typedef struct {
    long ranks;           /* 0 without a launcher, and -1 for one that does not say */
    const char *variable; /* that tells so */
} launch_facts;

/* `is_expected`: the user has said that there are several ranks. */
launch_facts how_launched(bool is_expected);
/* The batch system's name for the job; NULL outside one. */
const char *job_id(void);

#endif
