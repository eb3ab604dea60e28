/* Round 0 is not timed, so all ranks share its cases. */
#ifndef ACCURACY_ROUND_H
#define ACCURACY_ROUND_H

#include "execution/ranks/ranks.h"
#include "formats/descriptor/descriptor.h"

typedef struct {
    const descriptor *descriptor;
    const test_case *test;
} pending_case;

typedef LIST(pending_case) pending_list;

/* Rank 0. Calls `deliver` with each case's accuracy record, in the list's order. The pool is
 * released after each call. */
typedef void (*delivery)(size_t index, const char *record, void *context);
void run_accuracy_round(const pending_list *pending, delivery deliver, void *context);
void serve_accuracy_round(const rank_group *g);

#endif
