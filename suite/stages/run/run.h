#ifndef RUN_H
#define RUN_H

#include "formats/descriptor/descriptor.h"

typedef struct {
    descriptor_list experiments;
    const char *out, *command;
    bool quick, overwrite, resume, any_host;
    double retake_budget; /* in seconds; NaN for the default */
    double count_budget;  /* likewise, for counting instructions */
    /* The cases in a result folder that further samples could help to decide a claim about, each
     * under the key "experiment case". */
    map (*undecided_cases)(const char *folder);
} run_request;

void run_experiments(const run_request *request);

#endif
