/* What the verdicts come to, in words. */
#ifndef SUMMARY_H
#define SUMMARY_H

#include "stages/check/claims.h"

/* To "Does the paper hold?" */
const char *short_answer(const claim_list *claims);
/* Three. The first goes on from the short answer. */
text_list answer_sentences(const claim_list *claims);
/* Either is NULL if it has nothing to say. */
const char *noise_sentence(const claim_list *claims);
const char *tuned_sentence(const claim_list *claims);

#endif
