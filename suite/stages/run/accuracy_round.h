/* Round 0 is not timed, so all ranks share its cases. */
#ifndef ERRANDS_H
#define ERRANDS_H

#include "execution/ranks/ranks.h"
#include "formats/descriptor/descriptor.h"

typedef struct {
    const descriptor *descriptor;
    const test_case *test;
} errand;

typedef LIST(errand) errand_list;

/* Rank 0. Calls `deliver` with each errand's accuracy record, in the list's order. The pool is
 * released after each call. */
typedef void (*delivery)(size_t index, const char *record, void *context);
void run_errands(const errand_list *errands, delivery deliver, void *context);
void serve_errands(const crew *c);

#endif
