/* What compare and pair tell people, programs and CI servers of their judgements. */
#ifndef ACCOUNT_H
#define ACCOUNT_H

#include "stages/compare/verdict.h"
#include "support/document.h"
#include "support/json.h"

typedef LIST(const judgement *) judgement_list;

typedef struct {
    const char *command;
    judgement_list judgements; /* the worst cases first, and likewise the groups */
    document details;
    const char *tallies, *conclusion;
    json_t *json;
} account;

/* Both are "-" without times. */
const char *ratio_text(const judgement *j);
const char *interval_text(const judgement *j);
/* The number of cases, or of groups, with a verdict from `first` to `last`. */
size_t count_verdicts(const judgement_list *all, bool of_groups, case_verdict first,
                      case_verdict last);
/* Those whose times could neither show a regression nor rule one out. */
size_t count_undecided(const judgement_list *all);
/* The regression that explains most of what was found; NULL for none. */
const judgement *main_regression(const judgement_list *all);

/* A table of the parts of the software stack, or else of the other groups. */
void add_group_table(account *a, bool of_parts, size_t most_rows);
/* "Cases: 2 slower, 7 unchanged. Groups: 1 slower. Errors: 9 same." */
const char *tallies_of(const judgement_list *all);
/* `remedy` ends the sentence that says how much is undecided. */
const char *conclusion_of(const judgement_list *all, const char *remedy);
json_t *judgement_as_json(const judgement *j);

/* junit.c: a regression is a failure, and a new case is skipped. */
const char *account_as_junit(const account *a);

#endif
