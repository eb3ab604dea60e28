#include "stages/run/schedule.h"

#include "execution/solving/resolve.h"
#include "formats/results/readings.h"

#include <string.h>

typedef LIST(timed_case *) case_set;

int planned_rounds_of(const descriptor *d) {
    int rounds = 0;
    EACH (c, d->cases)
        if (d->kind->timed != TIME_NOTHING && c->settings.samples > rounds)
            rounds = c->settings.samples;
    return rounds;
}

static bool is_measured_on_ranks(const test_case *c) {
    pool_mark mark = pool_now();
    settings s = resolve_for_run(get_instance(&c->settings), c);
    bool answer = s.ranks > 1 && strcmp(clock_of(&s), "measured") == 0;
    pool_release(mark);
    return answer;
}

/* Over a Runge-Kutta method, serial schemes have a speedup too. */
static bool has_speedup(const timed_case *c, const timed_case *baseline) {
    const settings *s = &c->test->settings;
    if (c == baseline || is_peer(s))
        return false;
    return is_diagonal(s) || (baseline && is_runge_kutta(&baseline->test->settings));
}

static timed_case *baseline_in(const descriptor *d, const case_set *set) {
    EACH (c, *set)
        if (same_preconditioner(&(*c)->test->settings, &d->baseline))
            return *c;
    return NULL;
}

/* The baseline comes after the first parallel scheme, so that it lies next to two of them. */
static void add_in_order(schedule *s, const case_set *set, timed_case *baseline) {
    EACH (c, *set)
        if (!has_speedup(*c, baseline) && *c != baseline)
            PUSH(s->order, *c);
    timed_case *waiting = baseline;
    EACH (c, *set) {
        if (!has_speedup(*c, baseline))
            continue;
        PUSH(s->order, *c);
        if (waiting)
            PUSH(s->order, waiting);
        waiting = NULL;
    }
    if (waiting)
        PUSH(s->order, waiting);
}

static void pair_with(timed_case *baseline, const case_set *set) {
    EACH (c, *set) {
        if (!has_speedup(*c, baseline))
            continue;
        (*c)->baseline = baseline;
        (*c)->is_in_measured_speedup = is_measured_on_ranks((*c)->test);
        baseline->is_in_measured_speedup |= (*c)->is_in_measured_speedup;
    }
}

/* Cases that have one baseline, or differ only in the ranks, are compared, so they go together. */
static void put_in_order(schedule *s, const descriptor *d) {
    const setting_set shared = ALL_SETTINGS - ONLY(SET_PRECONDITIONER) - ONLY(SET_RANKS);
    LIST(case_set *) sets = {0};
    map by_key = {0};
    for (timed_case *c = s->cases; c < s->cases + d->cases.count; c++) {
        if (!c->plan.is_timed)
            continue;
        settings reference = baseline_for(d, &c->test->settings);
        const char *key = settings_key(&reference, shared);
        case_set *set = map_get(&by_key, key);
        if (!set) {
            map_put(&by_key, key, set = NEW(case_set, 1));
            PUSH(sets, set);
        }
        PUSH(*set, c);
    }
    EACH (set, sets) {
        timed_case *baseline = baseline_in(d, *set);
        add_in_order(s, *set, baseline);
        if (baseline && d->kind->shows_speedups)
            pair_with(baseline, *set);
    }
}

schedule new_schedule(const descriptor *d, const text_list *records) {
    int rounds = planned_rounds_of(d);
    schedule s = {NEW(timed_case, d->cases.count), .planned_rounds = rounds, .last_round = rounds};
    for (size_t i = 0; i < d->cases.count; i++) {
        timed_case *c = &s.cases[i];
        c->test = &d->cases.items[i];
        c->plan = plan_from(line_of(records->items[i], LINE_PLAN));
        if (!c->plan.is_timed)
            continue;
        c->rounds = NEW(disturbance, (size_t)rounds + MAX_RETAKE_ROUNDS + 1);
    }
    put_in_order(&s, d);
    return s;
}

void enter_visit(schedule *s, const visit_summary *v) {
    s->cases[v->index].rounds[v->round] = v->disturbance;
    s->last_round = v->round > s->last_round ? v->round : s->last_round;
    note_probe_time(v->disturbance.fastest_probe);
}

bool has_sample(const timed_case *c, int round) {
    return c->rounds[round].slowest_probe > 0;
}

bool was_calm(const timed_case *c, int round) {
    return has_sample(c, round) && is_calm(&c->rounds[round]);
}

static bool was_calm_pair(const timed_case *c, int round) {
    if (!was_calm(c, round) || !was_calm(c->baseline, round))
        return false;
    reading own = reading_of(round, 1, marks_for(&c->rounds[round]));
    reading other = reading_of(round, 1, marks_for(&c->baseline->rounds[round]));
    return ratio_of_readings(&other, &own).is_calm;
}

bool lacks_calm_samples(const schedule *s, const timed_case *c) {
    int planned = c->test->settings.samples, calm = 0;
    for (int round = 1; round <= s->last_round; round++)
        calm += c->baseline ? was_calm_pair(c, round) : was_calm(c, round);
    /* A measured speedup is reported by itself, so its median should outvote stray pairs. */
    int enough = c->is_in_measured_speedup ? planned / 2 + 1 : LEAST_READINGS;
    return planned >= LEAST_READINGS && (calm < enough || calm < LEAST_READINGS);
}
