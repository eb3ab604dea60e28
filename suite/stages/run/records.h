/* What the runner writes about a case, and how that becomes the result files. A record is lines of
 * CSV, each after a letter that says where it goes. */
#ifndef RECORDS_H
#define RECORDS_H

#include "execution/timing/clocks.h"
#include "execution/timing/plan.h"
#include "formats/descriptor/descriptor.h"
#include "stages/run/journal.h"

enum {
    LINE_CASE_HEAD = 'H', /* a row of cases.csv up to its seconds */
    LINE_CASE_TAIL = 'T',
    LINE_PLAN = 'N',
    LINE_DIVERGED = 'D', /* the case and the cause */
    LINE_VISIT = 'V',    /* a visit_summary */
    LINE_SAMPLE = 'S',   /* a row of samples.csv up to its marks, which its visit has */
    LINE_SWEEP = 'W',
    LINE_STEP = 'P',
    LINE_STATE = 'F'
};

void add_line(buffer *record, char letter, const text_list *cells);
#define ADD_LINE(record, letter, ...)                                                              \
    add_line(record, letter,                                                                       \
             &(text_list){.items = (const char *[]){__VA_ARGS__},                                  \
                          .count = COUNT_OF(((const char *[]){__VA_ARGS__}))})

/* accuracy_record.c: round 0. */
const char *accuracy_record(const descriptor *d, const test_case *c);
const char *cases_header(void);

/* timing_record.c: the later rounds. */
typedef struct {
    const descriptor *descriptor;
    const test_case *test;
    const plan *plan;
    int round;
    bool quick;
    double busy;     /* as the latest probe found it */
    double max_wait; /* for calm, in seconds */
} timing_visit;

/* The first line of a timing record. */
typedef struct {
    size_t index; /* of the case */
    int round;
    double seconds; /* of the main sample */
    disturbance disturbance;
    double taken, waited; /* the seconds of the whole visit, and those that it waited for calm */
} visit_summary;

const char *timing_record(const timing_visit *v);
/* From the line after its letter. */
visit_summary summary_from(const char *line);
double expected_seconds(const timing_visit *v);

/* publish.c */
/* `instructions` has a count or 0 for each case. */
void publish(const journal *j, const double *instructions, const char *folder);
/* The line after a record's head that has this letter, without it; NULL for none. */
const char *line_of(const char *record, char letter);

#endif
