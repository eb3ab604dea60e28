/* Verdicts after each round. docs/pair.md has the rules and their rates. */
#include "stages/pair/pair.h"

#include <math.h>

/* That a subject's interval misses; that any subject is suspected by chance; and that a confirming
 * round bears such a suspicion out. */
static const double chance_of_a_miss = 0.01, chance_of_a_suspicion = 0.05,
                    chance_of_a_confirmation = 0.1;

static void drop_faulty_cases(subject *s) {
    size_t kept = 0;
    EACH (c, s->cases)
        if (!(*c)->detail)
            s->cases.items[kept++] = *c;
    s->cases.count = kept;
}

/* The cases of one problem run the same code, and so share the bias of its placement. Further
 * problems therefore lower a group's threshold by more than further cases do. */
static double log_threshold_of(const pairing *p, const subject *s) {
    map seen = {0};
    double problems = 0;
    EACH (c, s->cases) {
        problems += !map_get(&seen, (*c)->problem);
        map_put(&seen, (*c)->problem, c);
    }
    double worth = pow((double)s->cases.count * problems * problems, 2.0 / 3);
    return log(threshold_for(&p->request.thresholds, worth));
}

/* Slower, faster or else inconclusive. The threshold is for the placement of code, which no number
 * of launches averages out. */
static case_verdict change_in(estimate e, double log_threshold) {
    if (e.value >= log_threshold && e.low > 0)
        return CASE_SLOWER;
    return e.value <= -log_threshold && e.high < 0 ? CASE_FASTER : CASE_INCONCLUSIVE;
}

/* Among many subjects one is always the unluckiest, so a change has to show again in launches that
 * had no part in picking it out. */
static void judge(const pairing *p, subject *s, size_t first) {
    double bound = log_threshold_of(p, s);
    double corrected = fmin(chance_of_a_suspicion / (double)p->subjects.count, chance_of_a_miss);
    s->estimate = estimate_ratio(&s->cases, 0, p->launches, chance_of_a_miss);
    case_verdict change = change_in(estimate_ratio(&s->cases, 0, p->launches, corrected), bound);
    if (change == CASE_INCONCLUSIVE) {
        bool is_within = s->estimate.low > -bound && s->estimate.high < bound;
        s->verdict = is_within ? CASE_UNCHANGED : CASE_INCONCLUSIVE;
        s->suspicion = CASE_INCONCLUSIVE;
    } else if (s->verdict != change) {
        estimate fresh = estimate_ratio(&s->cases, first, p->launches, chance_of_a_confirmation);
        bool is_confirmed = s->suspicion == change && change_in(fresh, bound / 2) == change;
        s->verdict = is_confirmed ? change : CASE_INCONCLUSIVE;
        s->suspicion = is_confirmed ? CASE_INCONCLUSIVE : change;
    }
}

void judge_subjects(pairing *p, size_t first) {
    EACH (s, p->subjects) {
        if (s->is_group)
            drop_faulty_cases(s);
        if (s->cases.count > 0 && !s->cases.items[0]->detail) {
            judge(p, s, first);
            continue;
        }
        s->estimate = (estimate){NAN, NAN, NAN, 0};
        s->verdict = s->is_group ? CASE_SAME_NUMBERS : s->cases.items[0]->fault;
        s->suspicion = CASE_INCONCLUSIVE;
    }
}

static bool has_company(const pairing *p, const paired_case *c, case_verdict change) {
    EACH (s, p->subjects)
        if (s->is_group && s->verdict == change && is_in_group(c, s->name))
            return true;
    return false;
}

/* Placement is no likely cause where a whole group has changed likewise. */
void settle_small_changes(pairing *p) {
    EACH (s, p->subjects) {
        if (s->verdict != CASE_UNCHANGED && s->verdict != CASE_INCONCLUSIVE)
            continue;
        double bound = log_threshold_of(p, s);
        case_verdict change = change_in(s->estimate, bound / 2);
        if (change == CASE_INCONCLUSIVE)
            continue;
        s->verdict =
            !s->is_group && has_company(p, s->cases.items[0], change) ? change : CASE_INCONCLUSIVE;
        s->is_small_change = s->verdict == CASE_INCONCLUSIVE && fabs(s->estimate.value) < bound;
        s->suspicion = s->verdict == CASE_INCONCLUSIVE ? s->suspicion : CASE_INCONCLUSIVE;
    }
}

/* The sum of squares that a common factor on its cases explains. A fault outweighs any. */
static double weight_of(const subject *s) {
    return s->verdict == CASE_SLOWER ? (double)s->cases.count * pow(s->estimate.value, 2)
                                     : HUGE_VAL;
}

const subject *main_regression(const pairing *p) {
    const subject *main = NULL;
    EACH (s, p->subjects)
        if (s->verdict <= CASE_SLOWER && (!main || weight_of(s) > weight_of(main)))
            main = s;
    return main;
}

double old_seconds(const pairing *p, const subject *s) {
    number_list logs = {0};
    for (size_t launch = 0; !s->is_group && launch < p->launches; launch++)
        if (!isnan(s->cases.items[0]->log_seconds[launch]))
            PUSH(logs, s->cases.items[0]->log_seconds[launch]);
    return exp(spread_of(&logs).median);
}
