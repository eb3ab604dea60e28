/* One case under check, and the things that it is held against. */
#ifndef EXAMINATION_H
#define EXAMINATION_H

#include "stages/check/references.h"

/* A spreadsheet keeps 15 digits of a number. */
#define SAVED_PRECISION 5e-15

typedef struct {
    const references *stored;
    const experiment *experiment;
    const result *result;
    case_reference reference;
    size_t comparisons;
    text_list misses;
} examination;

PRINTF_LIKE(2, 3) void miss(examination *x, const char *format, ...);
/* On either side. A tolerance of NaN means that round-off decides the value. */
void compare_value(examination *x, const char *what, double expected, double found,
                   double tolerance);

void check_against_itself(examination *x);
void check_against_pysdc(examination *x);
void check_against_generator(examination *x);
/* Works the error out anew from the stored values. Returns NULL, or why it cannot. */
const char *check_against_solution(examination *x);
/* Of adaptive SDC, whose error should be of its tolerance's order. */
void check_against_tolerance(examination *x);

#endif
