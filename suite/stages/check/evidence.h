/* The cases that a claim's test rests on. They are the very cases of the shipped descriptors, so a
 * run with other settings, or with fewer cases, leaves a claim untested and cannot overturn it. */
#ifndef EVIDENCE_H
#define EVIDENCE_H

#include "formats/results/results.h"

typedef struct {
    const result_folder *folder;
    map shipped; /* descriptors by name */
} archive;

typedef struct {
    const node *test;
    const char *name; /* of the experiment */
    const experiment *experiment;
    result_list cases;
    bool stands_in; /* for the cases of the paper's figure, which the folder lacks */
} evidence;

const descriptor *shipped_in(archive *a, const char *name);

/* The name of what a test compares. */
const char *value_name(const node *test);
/* Takes the cases under `conditions`, unless the test names its own. Returns NULL, or why the
 * folder cannot decide the test. */
const char *gather_evidence(archive *a, const node *test, int conditions, evidence *e);
/* The cases that a test sets `r` against; none if it uses a number. */
result_list partners_of(const evidence *e, const result *r);

#endif
