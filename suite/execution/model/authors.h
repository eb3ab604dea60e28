/* A model's problem with the node solver `authors` in place of its own. */
#ifndef AUTHORS_H
#define AUTHORS_H

#include "execution/model/instance.h"

typedef struct {
    sdc_problem problem;
    const sdc_model *model;
    const sdc_problem *interpreted; /* whose node solver is taken, unless it is NULL */
    sdc_authors_rule rule;
    /* Newton iterations on the critical path: in each sweep, those of the rank that makes most. */
    long critical_iterations;
    long nodes, ranks, solves;
    long idle_nodes;                      /* 1 where the first node is the step's start */
    long of_rank[SDC_MAX_NODES], longest; /* in the sweep in hand */
} authors_problem;

/* Settings are resolved. It lives until the pool is released. The count is right for a run on one
 * core. */
authors_problem *new_authors_problem(const instance *inst, const settings *s);
/* Its runs are too long to repeat as a warm-up, yet the first solve pays for the matrix's pages. */
void warm_up_authors_solver(instance *inst, const settings *s);

/* The versions of Python and NumPy if the resolved case runs in them, and otherwise NULL. */
const char *interpreter_of(const instance *inst, const settings *s);
/* On other ranks, so that no case is solved partly in NumPy and partly in C. */
void follow_choice_of_python(bool rank_0_has_python);

#endif
