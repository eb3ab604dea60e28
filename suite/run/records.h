/* What the runner writes about a case, and how that becomes the result files. A record is lines of
 * CSV, each after a letter that says where it goes. */
#ifndef RECORDS_H
#define RECORDS_H

#include "descriptor/descriptor.h"
#include "run/clocks.h"
#include "run/journal.h"

enum {
    LINE_CASE_HEAD = 'H', /* a row of cases.csv up to its seconds */
    LINE_CASE_TAIL = 'T',
    LINE_SECONDS = 'M', /* the case's index, and a sample of its main region */
    LINE_SAMPLE = 'S',
    LINE_SWEEP = 'W',
    LINE_STEP = 'P',
    LINE_STATE = 'F'
};

void add_line(buffer *record, char letter, const text_list *cells);
#define ADD_LINE(record, letter, ...)                                                              \
    add_line(record, letter,                                                                       \
             &(text_list){.items = (const char *[]){__VA_ARGS__},                                  \
                          .count = COUNT_OF(((const char *[]){__VA_ARGS__}))})

/* How `run` resolves a case: without a limit on ranks, since a projection can stand in for them. */
settings resolve_for_run(const instance *inst, const test_case *c);

/* accuracy.c: round 0. */
const char *accuracy_record(const descriptor *d, const test_case *c, bool *succeeded);
const char *cases_header(void);
/* timing.c: the later rounds. */
const char *timing_record(const descriptor *d, const test_case *c, int round, bool quick);

/* publish.c */
void publish(const journal *j, const char *folder);
/* Whether each case that has had its round 0 succeeded in it. */
void recall_successes(const journal *j, bool *succeeded, size_t cases);

#endif
