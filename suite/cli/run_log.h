/* The log of a launched run. Its warnings are passed on, and on a terminal its progress as one
 * line. */
#ifndef RUN_LOG_H
#define RUN_LOG_H

#include "support/text.h"

#include <stdio.h>

typedef struct {
    const char *path;
    int for_writing;
    FILE *for_reading;
    text_list others; /* the lines so far that are neither */
} run_log;

/* A resumed run adds to its log. */
run_log open_run_log(const char *path);
void follow_run_log(run_log *log);
/* After a failure it shows the log's end. */
void close_run_log(run_log *log, bool has_failed);

#endif
