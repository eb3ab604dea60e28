/* What a case asks of the generator. Cases that differ only in how they are run, as on ranks and in
 * lanes, ask the same question and share a reference. */
#ifndef QUESTION_H
#define QUESTION_H

#include "formats/descriptor/descriptor.h"
#include "support/table.h"

#include <generator.h>

#define QUESTION_COLUMNS                                                                           \
    "problem,params,method,preconditioner,nodes,dt,t_end,stop,e_tol,k_max,start,node_solver,"      \
    "perturbed"

typedef struct {
    const char
        *refusal; /* NULL, or why the generator has no answer, and then nothing else is set */
    generator_case of;
    text_list cells; /* under QUESTION_COLUMNS */
    const char *key;
    bool needs_first_step, needs_last_step; /* sweep by sweep */
} question;

/* `used` has the settings as they were used, like a row of cases.csv. */
question question_for(const descriptor *d, const settings *given, const row *used);
/* Of a row with QUESTION_COLUMNS. */
const char *question_key(const row *r);
/* The name is NULL for a shared object, whatever it calls itself. */
generator_problem problem_in(const settings *given, const row *used);

/* Twelve digits of each number, so that a key survives a spreadsheet. Both lists of columns are
 * separated by spaces. */
const char *key_of(const row *r, const char *texts, const char *numbers);

#endif
