/* What the runner writes about a case, and how that becomes the result files. A record is lines of
 * CSV, each after a letter that says where it goes. */
#ifndef RECORDS_H
#define RECORDS_H

#include "execution/timing/clocks.h"
#include "formats/descriptor/descriptor.h"
#include "stages/run/journal.h"
#include "stages/run/plan.h"

enum {
    LINE_CASE_HEAD = 'H', /* a row of cases.csv up to its seconds */
    LINE_CASE_TAIL = 'T',
    LINE_PLAN = 'N',
    LINE_DIVERGED = 'D', /* the case and the cause */
    LINE_SECONDS = 'M',  /* the case's index, and a sample of its main region */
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
const char *accuracy_record(const descriptor *d, const test_case *c);
const char *cases_header(void);

/* timing.c: the later rounds. */
typedef struct {
    const descriptor *descriptor;
    const test_case *test;
    const plan *plan;
    int round;
    bool quick;
    double busy; /* as the latest probe found it */
} timing_visit;

const char *timing_record(const timing_visit *v);
double expected_seconds(const timing_visit *v);

/* publish.c */
void publish(const journal *j, const char *folder);
/* The line after a record's head that has this letter, without it; NULL for none. */
const char *line_of(const char *record, char letter);

#endif
