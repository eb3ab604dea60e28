/* The generator's answer to a question, as a row of a table. reference-data/README.md describes the
 * columns. */
#ifndef ANSWER_H
#define ANSWER_H

#include "formats/references/question.h"

/* The names of the generator's quantities, in cases.csv and in the answers. */
extern const char *const quantity_columns[QUANTITY_COUNT];

const char *answers_header(void);
/* A line of CSV. */
const char *answer_line(const question *q, const generated_reference *made);
generated_reference reference_in(const row *answer);

/* Whether the value is no larger than its tolerance, so that only a bound is known. */
static inline bool round_off_decides(expected_value v) {
    return v.tolerance >= v.value;
}

#endif
