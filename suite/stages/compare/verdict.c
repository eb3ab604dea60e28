#include "stages/compare/verdict.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

const char *const case_verdict_names[CASE_VERDICTS] = {"missing",   "diverged",     "changed",
                                                       "slower",    "inconclusive", "faster",
                                                       "unchanged", "same numbers", "new"};

int worst_first(table_place a, table_place b) {
    if (a.verdict != b.verdict)
        return a.verdict < b.verdict ? -1 : 1;
    return a.ratio > b.ratio ? -1 : a.ratio < b.ratio ? 1 : strcmp(a.name, b.name);
}

double threshold_for(const thresholds *given, double cases) {
    if (cases == 1)
        return given->of_case;
    double tapered = pow(given->of_case, pow(cases, -0.25));
    return given->holds_for_any_group ? given->of_group : fmax(given->of_group, tapered);
}

text_list groups_of(const char *problem, const char *method, const char *preconditioner,
                    bool is_on_ranks) {
    text_list names = {0};
    PUSH(names, "all");
    PUSH(names, textf("problem %s", problem));
    PUSH(names, textf("method %s", method));
    if (*preconditioner)
        PUSH(names, textf("preconditioner %s", preconditioner));
    if (is_on_ranks)
        PUSH(names, "on ranks");
    return names;
}

void add_to_groups(grouping *all, text_list names, void *member) {
    EACH (name, names) {
        const char *key = normal_name(*name);
        named_group *g = map_get(&all->by_name, key);
        if (!g) {
            map_put(&all->by_name, key, g = NEW(named_group, 1));
            g->name = *name;
            PUSH(all->groups, g);
        }
        PUSH(g->cases, member);
    }
}

bool matches_case(const char *pattern, const char *experiment_name, const char *id) {
    const char *name = normal_name(textf("%s/%s", experiment_name, id));
    return strstr(name, normal_name(pattern)) ||
           fnmatch(textf("*%s*", normal_name(pattern)), name, 0) == 0;
}

const char *tally_of(const size_t counts[CASE_VERDICTS]) {
    buffer tally = {0};
    for (case_verdict verdict = 0; verdict < CASE_VERDICTS; verdict++)
        if (counts[verdict] > 0)
            append_item(&tally, ", ",
                        textf("%zu %s", counts[verdict], case_verdict_names[verdict]));
    return contents(&tally);
}
