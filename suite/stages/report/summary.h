/* What the verdicts come to, in words. */
#ifndef SUMMARY_H
#define SUMMARY_H

#include "stages/check/claims.h"

/* Whether the folder has one of its figures, or the cases of one of its claims. */
bool is_about_paper(const result_folder *folder, const claim_list *claims);
/* To "Does the paper hold?" */
const char *short_answer(const claim_list *claims);
/* What the paper's conclusion depends on, and how the best serial scheme compares. */
text_list caveat_sentences(const result_folder *folder, const claim_list *claims);
/* The first goes on from the short answer, and the caveats follow it. */
text_list answer_sentences(const result_folder *folder, const claim_list *claims);
/* The number of claims with each verdict, and how much was measured. */
text_list evidence_sentences(const result_folder *folder, const claim_list *claims);
/* Either is NULL if it has nothing to say. */
const char *noise_sentence(const claim_list *claims);
const char *tuned_sentence(const claim_list *claims);

#endif
