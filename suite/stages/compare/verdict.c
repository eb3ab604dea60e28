#include "stages/compare/verdict.h"

#include <fnmatch.h>
#include <string.h>

const char *const case_verdict_names[CASE_VERDICTS] = {"missing",   "diverged",     "changed",
                                                       "slower",    "inconclusive", "faster",
                                                       "unchanged", "same numbers", "new"};

spread ratio_in(const time_change *c) {
    return (spread){exp(c->value), exp(fmin(c->value, c->least) - c->below),
                    exp(fmax(c->value, c->most) + c->above), NAN};
}

case_verdict verdict_on(const time_change *c, double threshold) {
    spread ratio = ratio_in(c);
    if (c->least >= log(threshold) && c->least > c->below)
        return CASE_SLOWER;
    if (c->most <= -log(threshold) && c->most < -c->above)
        return CASE_FASTER;
    return ratio.low > 1 / threshold && ratio.high < threshold ? CASE_UNCHANGED : CASE_INCONCLUSIVE;
}

bool lies_beyond(const time_change *c, double threshold) {
    return c->least - c->below >= log(threshold) || c->most + c->above <= -log(threshold);
}

error_tally compare_errors(double before, double after, double rtol) {
    const double round_off = 1e-12 + rtol, noticeable_ratio = 1.1;
    bool is_worse = after > noticeable_ratio * before + round_off,
         is_better = before > noticeable_ratio * after + round_off;
    return (error_tally){is_worse, is_better, !is_worse && !is_better && !isnan(before + after)};
}

void add_errors(error_tally *sum, error_tally more) {
    *sum = (error_tally){sum->worse + more.worse, sum->better + more.better, sum->same + more.same};
}

judgement new_judgement(const char *experiment_name, const char *id) {
    const char *name = experiment_name ? textf("%s/%s", experiment_name, id) : id;
    return (judgement){name, experiment_name, id, 1, CASE_INCONCLUSIVE, NO_TIMES, NAN, NAN, {0},
                       ""};
}

int worst_first(const void *left, const void *right) {
    const judgement *a = left, *b = right;
    double x = fmax(exp(a->time.value), 0), y = fmax(exp(b->time.value), 0);
    if (a->verdict != b->verdict)
        return a->verdict < b->verdict ? -1 : 1;
    return x > y ? -1 : x < y ? 1 : strcmp(a->name, b->name);
}

double threshold_for(const thresholds *given, double cases) {
    if (cases == 1)
        return given->of_case;
    double tapered = pow(given->of_case, pow(cases, -0.25));
    return given->holds_for_any_group ? given->of_group : fmax(given->of_group, tapered);
}

text_list groups_of(const char *problem, const char *method, const char *preconditioner,
                    bool is_on_ranks, const char *part) {
    text_list names = {0};
    PUSH(names, "all");
    PUSH(names, textf("problem %s", problem));
    PUSH(names, textf("method %s", method));
    if (*preconditioner)
        PUSH(names, textf("preconditioner %s", preconditioner));
    if (is_on_ranks)
        PUSH(names, "on ranks");
    if (part)
        PUSH(names, textf(PART_PREFIX "%s", part));
    return names;
}

void add_to_group(grouping *all, const char *name, const void *member) {
    named_group *g = map_get(&all->by_name, normal_name(name));
    if (!g) {
        map_put(&all->by_name, normal_name(name), g = NEW(named_group, 1));
        g->name = name;
        PUSH(all->groups, g);
    }
    PUSH(g->cases, (void *)member);
}

void add_to_groups(grouping *all, text_list names, void *member) {
    EACH (name, names)
        add_to_group(all, *name, member);
}

bool is_chosen(case_filter *filter, const char *experiment_name, const char *id) {
    const char *name = normal_name(textf("%s/%s", experiment_name, id));
    bool matches = filter->patterns.count == 0;
    EACH (pattern, filter->patterns) {
        const char *part = normal_name(*pattern);
        if (strstr(name, part) || fnmatch(textf("*%s*", part), name, 0) == 0) {
            map_put(&filter->matched, *pattern, name);
            matches = true;
        }
    }
    return matches;
}

void require_matches(const case_filter *filter, const char *what) {
    EACH (pattern, filter->patterns)
        if (!map_get(&filter->matched, *pattern))
            fail(STATUS_BAD_INPUT,
                 "--only '%s' matches no %s; it takes a part of EXPERIMENT/CASE, with * and ? as "
                 "in the shell",
                 *pattern, what);
}
