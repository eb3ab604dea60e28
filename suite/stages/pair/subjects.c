/* Which cases are timed, and which of them and of their groups are judged. */
#include "stages/pair/pair.h"

#include "execution/solving/resolve.h"
#include "machine/cores.h"
#include "machine/launch_line.h"

#include <math.h>
#include <string.h>

static double *unknown_values(size_t count) {
    double *values = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

static paired_case new_case(const descriptor *d, const test_case *c, int cores, size_t launches) {
    const instance *inst = get_instance(&c->settings);
    settings s = resolve_case(inst, &c->settings);
    bool is_projected = is_timed_by_iterations(&s) ||
                        (s.ranks > 1 && (s.ranks > cores || s.clock == CLOCK_PROJECTED));
    int ranks = is_projected ? 1 : s.ranks;
    const char *preconditioner = is_peer(&s) ? "" : setting_text(&s, SET_PRECONDITIONER);
    return (paired_case){
        d,
        c,
        textf("%s/%s", d->name, c->id),
        is_projected ? "projected" : "measured",
        s.problem,
        groups_of(inst->type->name, setting_text(&s, SET_METHOD), preconditioner, ranks > 1),
        ranks,
        unknown_values(launches),
        unknown_values(launches),
        {NAN, NAN},
        .is_wanted = true};
}

bool is_in_group(const paired_case *c, const char *name) {
    EACH (group, c->groups)
        if (same_name(*group, name))
            return true;
    return false;
}

static bool is_chosen(const pair_request *request, const descriptor *d, const test_case *c) {
    EACH (pattern, request->patterns)
        if (matches_case(*pattern, d->name, c->id))
            return true;
    return request->patterns.count == 0;
}

/* A mistyped one would leave its cases unjudged. */
static void require_match(const pairing *p, const char *pattern) {
    EACH (c, p->cases)
        if (matches_case(pattern, c->descriptor->name, c->test->id))
            return;
    fail(STATUS_BAD_INPUT, "--only '%s' matches no timed case; " PATTERN_HELP, pattern);
}

static void keep_focus(pairing *p, const char *focus) {
    size_t kept = 0;
    EACH (c, p->cases)
        if (same_name(c->name, focus) || is_in_group(c, focus))
            p->cases.items[kept++] = *c;
    if ((p->cases.count = kept) == 0)
        fail(STATUS_BAD_INPUT,
             "--focus '%s' names no case or group; it takes a whole name, such as 'preconditioner "
             "LU'",
             focus);
}

void choose_cases(pairing *p, size_t most_launches) {
    const pair_request *request = &p->request;
    int cores = (int)fmin(ranks_to_launch("pair"), usable_cores());
    EACH (d, request->experiments) {
        if ((*d)->kind->timed == TIME_NOTHING)
            warn("%s is left out, since the kind %s times nothing", (*d)->name, (*d)->kind->name);
        EACH (c, (*d)->cases)
            if ((*d)->kind->timed != TIME_NOTHING && is_chosen(request, *d, c))
                PUSH(p->cases, new_case(*d, c, cores, most_launches));
    }
    EACH (pattern, request->patterns)
        require_match(p, *pattern);
    if (p->cases.count == 0)
        fail(STATUS_BAD_INPUT, "these experiments have no timed case");
    if (request->focus)
        keep_focus(p, request->focus);
}

static void add_subject(pairing *p, const char *name, paired_list cases, bool is_group) {
    const char *focus = p->request.focus;
    if (focus ? same_name(name, focus) : !is_group || cases.count >= LEAST_GROUP)
        PUSH(p->subjects, (subject){name, cases, is_group, .verdict = CASE_INCONCLUSIVE,
                                    .suspicion = CASE_INCONCLUSIVE});
}

static paired_list alone(paired_case *c) {
    paired_list list = {0};
    PUSH(list, c);
    return list;
}

void choose_subjects(pairing *p) {
    grouping found = {0};
    EACH (c, p->cases) {
        add_subject(p, c->name, alone(c), false);
        add_to_groups(&found, c->groups, c);
    }
    EACH (g, found.groups) {
        paired_list members = {0};
        EACH (c, (*g)->cases)
            PUSH(members, *c);
        add_subject(p, (*g)->name, members, true);
    }
}

void add_hidden_faults(pairing *p) {
    if (!p->request.focus || !p->subjects.items[0].is_group)
        return;
    EACH (c, p->cases)
        if (c->detail)
            PUSH(p->subjects, (subject){c->name,
                                        alone(c),
                                        false,
                                        {NAN, NAN, NAN, 0},
                                        c->fault,
                                        .suspicion = CASE_INCONCLUSIVE});
}
