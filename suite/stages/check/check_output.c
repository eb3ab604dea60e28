/* The outcomes of a check, in words, in tables and as JSON. */
#include "stages/check/check.h"

check_outcome total_of(const result_folder *folder, const check_outcome *outcomes) {
    check_outcome total = {0};
    for (size_t i = 0; i < folder->experiments.count; i++) {
        total.passed += outcomes[i].passed;
        total.missed += outcomes[i].missed;
        total.unchecked += outcomes[i].unchecked;
        EACH (c, outcomes[i].cases)
            PUSH(total.cases, *c);
    }
    return total;
}

const char *totals_in_words(const result_folder *folder, const check_outcome *outcomes) {
    check_outcome total = total_of(folder, outcomes);
    size_t lacking = 0, bounded = 0;
    EACH (c, total.cases) {
        lacking += c->outcome == CASE_SKIPPED && c->lacks_reference;
        bounded += c->outcome == CASE_PASSED && c->is_bounded;
    }
    buffer words = {0};
    if (total.passed + total.missed == 0)
        appendf(&words, "Nothing was checked: %s, and none with a reference.",
                number_and_noun(total.unchecked, "case"));
    else
        appendf(&words, "Cases against the references: %zu agree, %zu miss, %zu unchecked.",
                total.passed, total.missed, total.unchecked);
    if (bounded > 0)
        appendf(&words, " In %zu of those that agree, round-off decides the error.", bounded);
    if (lacking > 0)
        appendf(&words, " For %s, sdcdae check --make-references makes the reference.",
                number_and_noun(lacking, "unchecked case"));
    return contents(&words);
}

text_list misses_in_words(const experiment *e, const check_outcome *outcome) {
    text_list lines = {0};
    EACH (c, outcome->cases)
        EACH (what, c->misses)
            PUSH(lines, textf("%s %s: %s", e->descriptor->name, c->id, *what));
    return lines;
}

table *reasons_table(const result_folder *folder, const check_outcome *outcomes) {
    table *t = new_table("experiment,unchecked,reason");
    for (size_t i = 0; i < folder->experiments.count; i++) {
        text_list reasons = {0};
        map counts = {0};
        EACH (c, outcomes[i].cases) {
            if (c->outcome != CASE_SKIPPED)
                continue;
            if (!map_get(&counts, c->reason)) {
                map_put(&counts, c->reason, NEW(size_t, 1));
                PUSH(reasons, c->reason);
            }
            ++*(size_t *)map_get(&counts, c->reason);
        }
        EACH (reason, reasons)
            ADD_ROW(t, folder->experiments.items[i].descriptor->name,
                    textf("%zu", *(size_t *)map_get(&counts, *reason)), *reason);
    }
    return t;
}

table *checks_table(const result_folder *folder, const check_outcome *outcomes) {
    static const char *const names[] = {
        [CASE_PASSED] = "passed", [CASE_MISSED] = "missed", [CASE_SKIPPED] = "skipped"};
    table *t = new_table("experiment,case,outcome,comparisons,reason");
    for (size_t i = 0; i < folder->experiments.count; i++)
        EACH (c, outcomes[i].cases)
            ADD_ROW(t, folder->experiments.items[i].descriptor->name, c->id, names[c->outcome],
                    textf("%zu", c->comparisons),
                    c->outcome == CASE_MISSED    ? c->misses.items[0]
                    : c->outcome == CASE_SKIPPED ? c->reason
                                                 : "");
    return t;
}

static json_t *counts_as_json(const check_outcome *outcome) {
    return json_pack("{sI sI sI}", "passed", (json_int_t)outcome->passed, "failed",
                     (json_int_t)outcome->missed, "unchecked", (json_int_t)outcome->unchecked);
}

static json_t *experiment_as_json(const experiment *e, const check_outcome *outcome) {
    json_t *found = counts_as_json(outcome), *misses = json_array(), *skipped = json_array();
    EACH (c, outcome->cases) {
        if (c->outcome == CASE_MISSED)
            json_array_append_new(misses, json_pack("{so so}", "case", json_of_text(c->id),
                                                    "reasons", json_of_texts(&c->misses)));
        if (c->outcome == CASE_SKIPPED)
            json_array_append_new(skipped, json_pack("{so so}", "case", json_of_text(c->id),
                                                     "reason", json_of_text(c->reason)));
    }
    json_object_set_new(found, "name", json_of_text(e->descriptor->name));
    json_object_set_new(found, "failed_cases", misses);
    json_object_set_new(found, "unchecked_cases", skipped);
    return found;
}

json_t *checks_as_json(const result_folder *folder, const check_outcome *outcomes) {
    check_outcome total = total_of(folder, outcomes);
    json_t *found = counts_as_json(&total), *experiments = json_array();
    for (size_t i = 0; i < folder->experiments.count; i++)
        json_array_append_new(experiments,
                              experiment_as_json(&folder->experiments.items[i], &outcomes[i]));
    json_object_set_new(found, "lost_experiments", json_of_texts(&folder->lost));
    json_object_set_new(found, "experiments", experiments);
    return found;
}
