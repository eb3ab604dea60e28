#include "stages/compare/verdict.h"

#include <fnmatch.h>
#include <math.h>
#include <string.h>

const char *const case_verdict_names[CASE_VERDICTS] = {"missing",   "diverged",     "changed",
                                                       "slower",    "inconclusive", "faster",
                                                       "unchanged", "same numbers", "new"};

double threshold_for(const thresholds *given, size_t cases) {
    return cases == 1 ? given->of_case
                      : fmax(given->of_group, pow(given->of_case, pow((double)cases, -0.25)));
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
