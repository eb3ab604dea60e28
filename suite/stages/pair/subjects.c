/* Which cases are timed, and which of them and of their groups are judged. */
#include "stages/pair/pair.h"

#include "execution/solving/resolve.h"
#include "machine/cores.h"
#include "machine/launch_line.h"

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
    const char *preconditioner = !is_sdc(&s) ? "" : setting_text(&s, SET_PRECONDITIONER);
    return (paired_case){d,
                         c,
                         textf("%s/%s", d->name, c->id),
                         is_projected ? "projected" : "measured",
                         s.problem,
                         groups_of(inst->type->name, setting_text(&s, SET_METHOD), preconditioner,
                                   ranks > 1, c->part),
                         ranks,
                         unknown_values(launches),
                         unknown_values(launches),
                         {NAN, NAN},
                         .wanted_until = launches};
}

bool is_in_group(const paired_case *c, const char *name) {
    EACH (group, c->groups)
        if (same_name(*group, name))
            return true;
    return false;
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
    pair_request *request = &p->request;
    int cores = (int)fmin(ranks_to_launch("pair"), usable_cores());
    EACH (d, request->experiments) {
        if ((*d)->kind->timed == TIME_NOTHING)
            warn("%s is left out, since the kind %s times nothing", (*d)->name, (*d)->kind->name);
        EACH (c, (*d)->cases)
            if ((*d)->kind->timed != TIME_NOTHING && is_chosen(&request->filter, (*d)->name, c->id))
                PUSH(p->cases, new_case(*d, c, cores, most_launches));
    }
    require_matches(&request->filter, "timed case");
    if (p->cases.count == 0)
        fail(STATUS_BAD_INPUT, "these experiments have no timed case");
    if (request->focus)
        keep_focus(p, request->focus);
}

static subject subject_of_case(paired_case *c) {
    subject s = {new_judgement(c->descriptor->name, c->test->id), c,
                 .suspicion = CASE_INCONCLUSIVE};
    PUSH(s.cases, c);
    return s;
}

void choose_subjects(pairing *p) {
    const char *focus = p->request.focus;
    grouping found = {0};
    EACH (c, p->cases) {
        if (!focus || same_name(c->name, focus))
            PUSH(p->subjects, subject_of_case(c));
        add_to_groups(&found, c->groups, c);
    }
    EACH (g, found.groups) {
        subject s = {new_judgement(NULL, (*g)->name), .suspicion = CASE_INCONCLUSIVE};
        EACH (c, (*g)->cases)
            PUSH(s.cases, *c);
        if (focus ? same_name((*g)->name, focus) : s.cases.count >= LEAST_GROUP)
            PUSH(p->subjects, s);
    }
}

void add_hidden_faults(pairing *p) {
    if (!p->request.focus || p->subjects.items[0].own)
        return;
    EACH (c, p->cases) {
        if (!c->detail)
            continue;
        PUSH(p->subjects, subject_of_case(c));
        LAST(p->subjects).judged.verdict = c->fault;
        LAST(p->subjects).judged.detail = c->detail;
    }
}
