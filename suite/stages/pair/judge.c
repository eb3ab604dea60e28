/* Verdicts after each round. docs/pair.md has the rules and their rates. */
#include "stages/pair/pair.h"

/* That a subject's interval misses; that any subject is suspected by chance; and that a confirming
 * round bears such a suspicion out. */
static const double chance_of_a_miss = 0.01, chance_of_a_suspicion = 0.05,
                    chance_of_a_confirmation = 0.1;

/* A subject that is left with no case takes the worst of their faults. */
static void drop_faulty_cases(subject *s) {
    const paired_case *worst = NULL;
    size_t kept = 0;
    EACH (c, s->cases) {
        if (!(*c)->detail)
            s->cases.items[kept++] = *c;
        else if (!worst || (*c)->fault < worst->fault)
            worst = *c;
    }
    if ((s->cases.count = kept) > 0 || !worst)
        return;
    s->judged.verdict = worst->fault;
    s->judged.detail = s->own ? worst->detail : "none of its cases could be timed";
    s->suspicion = CASE_INCONCLUSIVE;
}

/* The threshold is for the placement of code, which no number of launches averages out. The cases
 * of one problem run the same code, and so share that bias. Further problems therefore lower a
 * group's threshold by more than further cases do. */
static double threshold_of(const pairing *p, const subject *s) {
    grouping problems = {0};
    EACH (c, s->cases)
        add_to_group(&problems, (*c)->problem, *c);
    double worth = pow((double)s->cases.count * pow((double)problems.groups.count, 2), 2.0 / 3);
    return threshold_for(&p->request.thresholds, worth);
}

static bool is_change(case_verdict verdict) {
    return verdict == CASE_SLOWER || verdict == CASE_FASTER;
}

/* Among many subjects one is always the unluckiest, so a change has to show again in launches that
 * had no part in picking it out. */
static void judge(const pairing *p, subject *s, size_t first) {
    judgement *j = &s->judged;
    double corrected = fmin(chance_of_a_suspicion / (double)p->subjects.count, chance_of_a_miss);
    time_change strict = estimate_change(&s->cases, 0, p->launches, corrected);
    time_change fresh = estimate_change(&s->cases, first, p->launches, chance_of_a_confirmation);
    j->threshold = threshold_of(p, s);
    case_verdict change = verdict_on(&strict, j->threshold);
    if (!is_change(change)) {
        bool is_within = verdict_on(&j->time, j->threshold) == CASE_UNCHANGED;
        j->verdict = is_within ? CASE_UNCHANGED : CASE_INCONCLUSIVE;
        s->suspicion = CASE_INCONCLUSIVE;
    } else if (j->verdict != change) {
        bool is_confirmed =
            s->suspicion == change && verdict_on(&fresh, sqrt(j->threshold)) == change;
        j->verdict = is_confirmed ? change : CASE_INCONCLUSIVE;
        s->suspicion = is_confirmed ? CASE_INCONCLUSIVE : change;
    }
}

void judge_subjects(pairing *p, size_t first) {
    EACH (s, p->subjects) {
        drop_faulty_cases(s);
        s->judged.size = s->cases.count;
        s->judged.time = estimate_change(&s->cases, 0, p->launches, chance_of_a_miss);
        s->launches = launches_with_times(&s->cases, p->launches);
        if (s->cases.count > 0)
            judge(p, s, first);
    }
}

static bool has_company(const pairing *p, const paired_case *c, case_verdict change) {
    EACH (s, p->subjects)
        if (c && !s->own && s->judged.verdict == change && is_in_group(c, s->judged.name))
            return true;
    return false;
}

/* Placement is no likely cause of a small change where a whole group has changed likewise. */
static void settle_verdict(const pairing *p, subject *s) {
    judgement *j = &s->judged;
    case_verdict change = verdict_on(&j->time, sqrt(j->threshold));
    if (is_change(j->verdict) || !is_change(change))
        return;
    j->verdict = lies_beyond(&j->time, j->threshold) || has_company(p, s->own, change)
                     ? change
                     : CASE_INCONCLUSIVE;
    if (j->verdict == CASE_INCONCLUSIVE)
        j->detail = fabs(j->time.value) < log(j->threshold)
                        ? "a change, but below the threshold"
                        : textf("%s, but not confirmed", case_verdict_names[change]);
}

static void note_particulars(const pairing *p, judgement *j, const paired_case *c) {
    number_list logs = {0};
    for (size_t launch = 0; launch < p->launches; launch++)
        if (!isnan(c->log_seconds[launch]))
            PUSH(logs, c->log_seconds[launch]);
    j->old_seconds = exp(spread_of(&logs).median);
    if (fabs(c->sweeps[OLD_BUILD] - c->sweeps[NEW_BUILD]) > 0)
        j->detail = textf("sweeps %.0f -> %.0f", c->sweeps[OLD_BUILD], c->sweeps[NEW_BUILD]);
}

void settle_subjects(pairing *p) {
    EACH (s, p->subjects) {
        settle_verdict(p, s);
        EACH (c, s->cases)
            add_errors(&s->judged.errors, (*c)->errors);
        if (s->own && !s->own->detail)
            note_particulars(p, &s->judged, s->own);
    }
}
