#include "stages/compare/account.h"

#include <string.h>

const char *ratio_text(const judgement *j) {
    return isnan(j->time.value) ? "-" : textf("%.3f", exp(j->time.value));
}

const char *interval_text(const judgement *j) {
    spread ratio = ratio_in(&j->time);
    return isnan(ratio.median) ? "-" : textf("%.3f to %.3f", ratio.low, ratio.high);
}

size_t count_verdicts(const judgement_list *all, bool of_groups, case_verdict first,
                      case_verdict last) {
    size_t count = 0;
    EACH (j, *all)
        count += !(*j)->experiment == of_groups && (*j)->verdict >= first && (*j)->verdict <= last;
    return count;
}

size_t count_undecided(const judgement_list *all) {
    size_t count = 0;
    EACH (j, *all) {
        double high = ratio_in(&(*j)->time).high;
        count += (*j)->verdict == CASE_INCONCLUSIVE
                     ? !(high < (*j)->threshold)
                     : (*j)->verdict == CASE_SAME_NUMBERS && !isnan(high);
    }
    return count;
}

/* The sum of squares that a common factor on its cases explains. A case's fault outweighs any. */
static double weight_of(const judgement *j) {
    if (j->verdict == CASE_SLOWER)
        return (double)j->size * pow(j->time.value, 2);
    return j->experiment ? HUGE_VAL : 0;
}

const judgement *main_regression(const judgement_list *all) {
    const judgement *main = NULL;
    EACH (j, *all)
        if ((*j)->verdict <= CASE_SLOWER && (!main || weight_of(*j) > weight_of(main)))
            main = *j;
    return main;
}

/* NULL for anything but the group of a part. */
static const char *part_of(const judgement *j) {
    size_t length = strlen(PART_PREFIX);
    return !j->experiment && strncmp(j->name, PART_PREFIX, length) == 0 ? j->name + length : NULL;
}

static void append_count(buffer *tally, size_t count, const char *what) {
    if (count > 0)
        append_item(tally, ", ", textf("%zu %s", count, what));
}

static const char *errors_text(error_tally errors) {
    buffer tally = {0};
    append_count(&tally, errors.worse, "worse");
    append_count(&tally, errors.better, "better");
    append_count(&tally, errors.same, "same");
    return tally.length > 0 ? contents(&tally) : "not known";
}

void add_group_table(account *a, bool of_parts, size_t most_rows) {
    table *t = new_table(textf("verdict,%s,time ratio,interval,cases,errors,detail",
                               of_parts ? "part of the stack" : "group"));
    EACH (each, a->judgements) {
        const judgement *j = *each;
        if (!j->experiment && (part_of(j) != NULL) == of_parts)
            ADD_ROW(t, case_verdict_names[j->verdict], of_parts ? part_of(j) : j->name,
                    ratio_text(j), interval_text(j), textf("%zu", j->size), errors_text(j->errors),
                    j->detail);
    }
    if (t->rows.count > 0)
        PUSH(a->details, (passage){.table = t, .most_rows = most_rows});
}

const char *tallies_of(const judgement_list *all) {
    buffer text = {0};
    for (int of_groups = 0; of_groups <= 1; of_groups++) {
        buffer tally = {0};
        for (case_verdict v = 0; v < CASE_VERDICTS; v++)
            append_count(&tally, count_verdicts(all, of_groups, v, v), case_verdict_names[v]);
        if (tally.length > 0)
            appendf(&text, "%s: %s. ", of_groups ? "Groups" : "Cases", contents(&tally));
    }
    error_tally errors = {0};
    EACH (j, *all)
        if ((*j)->experiment || all->count == 1)
            add_errors(&errors, (*j)->errors);
    return textf("%sErrors: %s.", contents(&text), errors_text(errors));
}

const char *conclusion_of(const judgement_list *all, const char *remedy) {
    const judgement *main = main_regression(all);
    if (!main && count_undecided(all) > 0)
        return textf("UNDECIDED: nothing is surely worse, but %zu of the %zu cases and groups may "
                     "be slower%s.",
                     count_undecided(all), all->count, remedy);
    if (!main)
        return "No regression.";
    buffer parts = {0};
    EACH (j, *all)
        if (part_of(*j) && (*j)->verdict == CASE_SLOWER)
            append_item(&parts, ", ", part_of(*j));
    return textf("REGRESSION in %s and %s.%s It shows most in %s, %s.",
                 number_and_noun(count_verdicts(all, false, 0, CASE_SLOWER), "case"),
                 number_and_noun(count_verdicts(all, true, 0, CASE_SLOWER), "group"),
                 parts.length > 0 ? textf(" Slower in the stack: %s.", contents(&parts)) : "",
                 main->name,
                 main->verdict == CASE_SLOWER ? textf("at %s times the time", ratio_text(main))
                                              : case_verdict_names[main->verdict]);
}

json_t *judgement_as_json(const judgement *j) {
    spread ratio = ratio_in(&j->time);
    json_t *object =
        json_pack("{so ss sb so so so so s{sI sI sI}}", "name", json_of_text(j->name), "verdict",
                  case_verdict_names[j->verdict], "regression", j->verdict <= CASE_SLOWER, "ratio",
                  json_of_number(ratio.median), "low", json_of_number(ratio.low), "high",
                  json_of_number(ratio.high), "detail", json_of_text(j->detail), "errors", "worse",
                  (json_int_t)j->errors.worse, "better", (json_int_t)j->errors.better, "same",
                  (json_int_t)j->errors.same);
    json_object_update(object, j->experiment
                                   ? json_pack("{so so}", "experiment", json_of_text(j->experiment),
                                               "case", json_of_text(j->id))
                                   : json_pack("{sI}", "size", (json_int_t)j->size));
    return object;
}
