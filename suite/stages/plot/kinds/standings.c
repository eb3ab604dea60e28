#include "stages/plot/kinds/standings.h"

#include "execution/solving/resolve.h"
#include "stages/plot/kinds/scans.h"

#include <math.h>
#include <string.h>

/* What a preconditioner may choose, to reach the error at the least cost. */
#define CHOICES                                                                                    \
    (ONLY(SET_NODES) | ONLY(SET_DT) | ONLY(SET_E_TOL) | ONLY(SET_K_MAX) | ONLY(SET_RTOL) |         \
     ONLY(SET_ATOL))
#define CONTENDER (ONLY(SET_PRECONDITIONER) | ONLY(SET_NODE_FAMILY))
#define WITHIN (CONTENDER | CHOICES)

static const double usual_target = 1e-6;

/* Slowly diverging sweeps end at k_max with finite values, and leave no correct digit. */
static bool has_diverged(const result *r) {
    return !is_ok(r) || (value_of(r, "steps_at_k_max") > 0 && value_of(r, "error") > 1);
}

/* Node solves are counted with a rank for each node, whatever the case ran on. */
static spread cost_of(const result *r, int criterion) {
    if (criterion == BY_TIME)
        return calm_seconds(r);
    return exactly(
        value_of(r, criterion == BY_SWEEPS || is_diagonal(r->given) ? "sweeps" : "counted_solves"));
}

static contender blank_contender(const settings *scheme) {
    contender c = {.scheme = scheme};
    for (int criterion = 0; criterion < CRITERIA; criterion++)
        c.by[criterion].cost = exactly(NAN);
    return c;
}

static contender contender_from(const result_list *results, double target) {
    contender c = blank_contender(results->items[0]->given);
    c.cases = results->count;
    EACH (r, *results) {
        c.diverged += has_diverged(*r);
        for (int criterion = 0;
             is_ok(*r) && value_of(*r, "error") <= target && criterion < CRITERIA; criterion++) {
            spread cost = cost_of(*r, criterion);
            if (!isnan(cost.median) && !(cost.median >= c.by[criterion].cost.median))
                c.by[criterion] = (showing){*r, cost, 0};
        }
    }
    c.outcome = c.by[BY_SWEEPS].best ? REACHED : c.diverged > 0 ? DIVERGED : NOT_REACHED;
    c.is_projected = !is_measured(c.by[BY_TIME].best);
    return c;
}

/* Times whose quartiles overlap are equal. */
static bool is_ahead(const contender *a, const contender *b, int criterion) {
    spread x = a->by[criterion].cost, y = b->by[criterion].cost;
    return a->outcome != b->outcome ? a->outcome < b->outcome
                                    : fmax(x.median, x.high) < fmin(y.median, y.low);
}

static size_t sum_of_places(const contender *c) {
    return c->by[BY_SWEEPS].place + c->by[BY_COUNT].place + c->by[BY_TIME].place;
}

static int best_first(const void *left, const void *right) {
    const contender *a = left, *b = right;
    if (sum_of_places(a) != sum_of_places(b))
        return sum_of_places(a) < sum_of_places(b) ? -1 : 1;
    return a->scheme < b->scheme ? -1 : 1; /* the descriptor's order */
}

static void rank(const experiment *e, standing *s) {
    s->baseline_solves = NAN;
    EACH (c, s->contenders) {
        for (int criterion = 0; criterion < CRITERIA; criterion++) {
            c->by[criterion].place = 1;
            EACH (other, s->contenders)
                c->by[criterion].place += is_ahead(other, c, criterion);
        }
        if (same_preconditioner(c->scheme, &e->descriptor->baseline) && isnan(s->baseline_solves))
            s->baseline_solves = c->by[BY_COUNT].cost.median;
    }
    SORT(s->contenders, best_first);
}

static standing standing_in(const experiment *e, const result_list *results, double target) {
    const setting_set shown = e->descriptor->varying & ~(WITHIN | ONLY(SET_PARAMS));
    standing s = {settings_label(results->items[0]->given, shown | ONLY(SET_PROBLEM), ", "),
                  target,
                  {0},
                  NAN};
    if (variants_of(e, WITHIN | ONLY(SET_PARAMS)).count < variants_of(e, WITHIN).count)
        s.title = variant_title(e, results->items[0], WITHIN, "");
    group_list preconditioners = group_by(results, CONTENDER);
    EACH (own, preconditioners)
        PUSH(s.contenders, contender_from(own, target));
    rank(e, &s);
    return s;
}

static void multiply_in(spread *product, spread factor, double power) {
    *product =
        (spread){product->median * pow(factor.median, power), product->low * pow(factor.low, power),
                 product->high * pow(factor.high, power), NAN};
}

/* It has the worst of its outcomes. */
static contender overall_contender(const settings *scheme, const standing_list *parts) {
    contender all = {.scheme = scheme};
    for (int criterion = 0; criterion < CRITERIA; criterion++)
        all.by[criterion].cost = (spread){1, 1, 1, NAN};
    EACH (part, *parts) {
        contender own = blank_contender(scheme);
        own.outcome = NOT_RUN;
        EACH (c, part->contenders)
            own =
                strcmp(preconditioner_name(c->scheme), preconditioner_name(scheme)) == 0 ? *c : own;
        all.outcome = own.outcome > all.outcome ? own.outcome : all.outcome;
        all.cases += own.cases;
        all.diverged += own.diverged;
        all.is_projected |= own.is_projected;
        for (int criterion = 0; criterion < CRITERIA; criterion++)
            multiply_in(&all.by[criterion].cost, own.by[criterion].cost, 1 / (double)parts->count);
    }
    return all;
}

static standing overall_standing(const experiment *e, const standing_list *parts) {
    standing all = {"all problems", parts->items[0].target, {0}, NAN};
    result_list present = present_results(e);
    group_list preconditioners = group_by(&present, CONTENDER);
    EACH (own, preconditioners)
        PUSH(all.contenders, overall_contender(own->items[0]->given, parts));
    rank(e, &all);
    return all;
}

standing_list standings_of(const experiment *e) {
    standing_list all = {0};
    number_list targets = targets_or(e->descriptor, &usual_target, 1);
    group_list variants = variants_of(e, WITHIN);
    EACH (target, targets) {
        standing_list parts = {0};
        EACH (results, variants)
            PUSH(parts, standing_in(e, results, *target));
        if (parts.count > 1)
            PUSH(all, overall_standing(e, &parts));
        EACH (part, parts)
            PUSH(all, *part);
    }
    return all;
}
