#ifndef SUMMARY_H
#define SUMMARY_H

#include "stages/check/claims.h"

/* The answer to "does the paper hold?" in a few words, and then in sentences. Plain text, made from
 * the verdicts alone. */
const char *short_answer(const claim_list *claims);
text_list summary_sentences(const claim_list *claims);

#endif
