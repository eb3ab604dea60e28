/* z inherits round-off from y and t, which looks like an error that shorter steps do not cure. So
 * it is measured when z makes the steps shrink, and joins z's tolerance. */
#include "control/guard.h"

/* It is measured once steps have shrunk to this part of the longest since the last time. Each time
 * that is in vain, they must shrink by as much further. */
static const double first_suspicion = 0.1;
/* A few samples may lie far below the usual round-off, and steps only grow well clear of it. */
static const double headroom = 8;

typedef struct {
    double longest_h, suspicious_part;
    int steps_left; /* until it is measured again, since it changes with the solution */
} watch;

static const double *solve_shaken(const sdc_probe *p, size_t row, int pattern, double sign) {
    double *u = state_in_row(p, row);
    for (size_t i = 0; i < p->step->ny; i++)
        u[i] *= 1 + sign * sdc_round_off_of_terms / 2 * sdc_scatter(i, pattern);
    return (sign == 0 ? solve_row : solve_another_row)(p, unblended(p, 0), u) ? u : NULL;
}

/* What z inherits from y. A jump of g shows on one side only. So does round-off half the time,
 * since it comes in whole units. A one-sided response therefore asks for two more patterns. */
static void shake_y(const sdc_probe *p, double *found) {
    enum { MOST_PATTERNS = 10 };
    const double *base = solve_shaken(p, 0, 0, 0);
    for (int pattern = 0, last = 1; base && pattern <= last && pattern < MOST_PATTERNS; pattern++) {
        const double *up = solve_shaken(p, 1, pattern, 1), *down = solve_shaken(p, 2, pattern, -1);
        for (size_t i = sdc_first_z(p->step); up && down && i < p->step->n; i++) {
            double above = fabs(up[i] - base[i]), below = fabs(down[i] - base[i]);
            found[i] = larger(found[i], smaller(above, below));
            last = larger(above, below) > headroom * found[i] ? pattern + 2 : last;
        }
    }
}

/* The third difference of z over neighbouring doubles t. False if the piece has no room. */
static bool difference_in_t(const sdc_probe *p, double unit, double *difference) {
    static const double weights[] = {1, -3, 3, -1};
    memset(difference, 0, p->step->n * sizeof *difference);
    for (int k = 0; k < 4; k++) {
        double *u = state_in_row(p, 0), t = p->step->clock.now.t + k * unit;
        if (t != sdc_within_piece(&p->step->clock, t) ||
            !solve_another_row(p, (sdc_instant){.t = t}, u))
            return false;
        for (size_t i = sdc_first_z(p->step); i < p->step->n; i++)
            difference[i] += weights[k] * (u[i] - p->step->state[i]);
    }
    return true;
}

/* What g makes of t by its own rounding, as in sin(314 t) at a large t. */
static void shake_t(const sdc_probe *p, double *found) {
    double *before = probe_row(p, 1), *after = probe_row(p, 2), unit = unit_of_t(p);
    bool has_both = difference_in_t(p, -unit, before) && difference_in_t(p, unit, after);
    for (size_t i = sdc_first_z(p->step); has_both && i < p->step->n; i++)
        found[i] = larger(found[i], smaller(fabs(before[i]), fabs(after[i])));
}

/* Returns whether it matters to any of z. The last measurement counts too, if comparable. */
static bool measure(const sdc_probe *p) {
    double *round_off = p->step->tolerances.round_off, *found = probe_row(p, 3);
    /* An implicit problem's errors are estimated from slopes, which magnify round-off. */
    double magnification = p->step->implicit ? (double)(p->step->M * p->step->M) : 1;
    bool matters = false;
    memset(found, 0, p->step->n * sizeof *found);
    shake_y(p, found);
    if (!p->step->implicit || sdc_has_inputs(p, p->step->h))
        shake_t(p, found);
    for (size_t i = sdc_first_z(p->step); i < p->step->n; i++) {
        double now = headroom * magnification * found[i], before = round_off[i];
        round_off[i] = 0;
        matters |=
            now > sdc_harmless * sdc_tolerance(&p->step->tolerances, i, fabs(p->step->state[i]));
        round_off[i] = larger(now, smaller(before / 2, MOST_Z_DECAY * now));
    }
    if (!matters) /* Then it need not be kept up to date. */
        memset(round_off, 0, p->step->n * sizeof *round_off);
    return matters;
}

/* In an implicit problem any error may be that of a z, and measuring is costly. So at a loose
 * tolerance, the steps must shrink further first. */
static void start_run(void *state, const sdc_step *s, bool continues) {
    const double loose_rtol = 1e-6, late_suspicion = 1e-3;
    bool is_unlikely = s->implicit && s->tolerances.smallest_rtol > loose_rtol;
    *(watch *)state = (watch){.suspicious_part = is_unlikely ? late_suspicion : first_suspicion};
}

static sdc_ruling before_attempt(void *state, const sdc_situation *now) {
    watch *w = state;
    sdc_step *s = now->probe->tools;
    sdc_fault fault = now->last_fault;
    if (!fault)
        w->longest_h =
            now->size->last_h > 0 ? larger(w->longest_h, now->size->last_h) : now->size->recent_h;
    if (sdc_first_z(s) == s->n)
        return sdc_accept();
    bool may_be_z = s->implicit || now->estimate->z > now->estimate->y || fault == FAULT_NEWTON ||
                    fault == FAULT_SWEEPS || fault == FAULT_BOUNDS;
    bool has_expired = !fault && w->steps_left > 0 && --w->steps_left == 0;
    if (!has_expired && !(may_be_z && now->size->h < w->suspicious_part * w->longest_h))
        return sdc_accept();
    bool matters = measure(now->probe);
    *w = (watch){now->size->h,
                 matters ? first_suspicion
                         : larger(sdc_part_of_an_instant, w->suspicious_part * first_suspicion),
                 matters ? STEPS_OF_MEMORY : 0};
    sdc_tolerances_weigh(&s->tolerances, s->state);
    return sdc_accept();
}

const sdc_guard sdc_guard_round_off = {"round-off", sizeof(watch), .needs_z = true,
                                       .start_run = start_run, .before_attempt = before_attempt};
