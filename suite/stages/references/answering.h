/* Has the generator answer questions, on all cores. */
#ifndef ANSWERING_H
#define ANSWERING_H

#include "formats/references/answer.h"

typedef struct {
    LIST(question *) list;
    map by_key;
} questions;

/* One that is there already only adds what it needs. */
void add_question(questions *all, question q);
/* A line of CSV for each, in their order. */
text_list answer_questions(const questions *all);

#endif
