/* Ends a run whose solution slides along a jump of f, as that of y' = -sign(y) does at 0. Its steps
 * pass the error test and would go on for ever, each moving y by some tens of tolerances. */
#include "control/guard.h"

/* A jump is looked for within so many tolerances of the state. */
enum { REACH = 30 };

/* What is looked at for a jump, at `h` along the slope from the state. NULL if there is none. */
typedef const double *quantity(const sdc_probe *p, size_t row, const double *slope, double h);

static double *move_along(const sdc_probe *p, size_t row, const double *slope, double h) {
    double *u = state_in_row(p, row);
    for (size_t i = 0; slope && i < p->step->ny; i++)
        u[i] += h * slope[i];
    return u;
}

static const double *slope_along(const sdc_probe *p, size_t row, const double *slope, double h) {
    double *u = move_along(p, row, slope, h);
    return solve_row(p, unblended(p, 0), u) ? u + p->step->n : NULL;
}

static const double *values_along(const sdc_probe *p, size_t row, const double *slope, double h) {
    double *u = move_along(p, row, slope, h);
    return evaluate_at(p, unblended(p, 0).t, u, u + p->step->n) ? u + p->step->n : NULL;
}

/* Bisects the way from the state to `h` along the slope, keeping the half in which entry i changes
 * more. A jump keeps its size. A slope that is only steep leaves its change in the other halves,
 * and a noisy one has as much in each of them. */
static bool jumps_on_the_way(const sdc_probe *p, quantity *along, const double *slope, double h,
                             size_t i, double first, double last) {
    double near = 0, far = h, at_near = first, at_far = last, left_behind = 0;
    while (fabs(far - near) > sdc_clear_of_round_off * fabs(h)) {
        const double *middle = along(p, 2, slope, (near + far) / 2);
        if (!middle)
            return false;
        bool is_near = fabs(middle[i] - at_near) > fabs(at_far - middle[i]);
        left_behind += fabs(middle[i] - (is_near ? at_far : at_near));
        *(is_near ? &far : &near) = (near + far) / 2;
        *(is_near ? &at_far : &at_near) = middle[i];
        if (left_behind > 0.75 * fabs(last - first))
            return false;
    }
    return true;
}

/* Follows the slopes by Euler's method, and counts how often slope i jumps by about `jump`. Each
 * step moves y by a tolerance, and they go on well beyond the jump. */
static int count_switches(const sdc_probe *p, double h, size_t i, double jump) {
    double *u = state_in_row(p, 2), *slope = u + p->step->n, before = NAN;
    int switches = 0;
    for (int k = 0; k < 5 * REACH && solve_another_row(p, unblended(p, k * h), u); k++) {
        double change = fabs(slope[i] - before);
        switches += change > jump / 2 && change < 2 * jump;
        before = slope[i];
        for (size_t j = 0; j < p->step->ny; j++)
            u[j] += h * slope[j];
    }
    return switches;
}

/* An implicit problem's slopes are costly, and can jump only where one of its equations does. With
 * more equations than so many, to search each would cost more still. */
static bool any_equation_jumps(const sdc_probe *p) {
    enum { MOST_SEARCHED = 32 };
    const sdc_step *s = p->step;
    const double *here = values_along(p, 0, NULL, 0);
    double h = REACH / weighted_norm(s->slope_0, s->tolerances.weight, s->ny);
    if (s->n > MOST_SEARCHED || !here || h == HUGE_VAL)
        return true;
    for (int sign = -1; sign <= 1; sign += 2) {
        const double *there = values_along(p, 1, s->slope_0, sign * h);
        for (size_t i = 0; there && i < s->n; i++)
            if (there[i] != here[i] &&
                jumps_on_the_way(p, values_along, s->slope_0, sign * h, i, here[i], there[i]))
                return true;
    }
    return false;
}

/* Looks for a jump of a slope with y, within some tolerances of the state. A solution that crosses
 * it switches once, and one that slides along it does so again and again. */
size_t sdc_slope_that_chatters(const sdc_probe *p) {
    enum { MANY_SWITCHES = 6 };
    if (p->step->implicit && !any_equation_jumps(p))
        return p->step->ny;
    const double *here = slope_along(p, 0, NULL, 0), *weight = p->step->tolerances.weight;
    double h = here ? 1 / weighted_norm(here, weight, p->step->ny) : HUGE_VAL;
    for (int sign = -1; h < HUGE_VAL && sign <= 1; sign += 2) {
        const double *there = slope_along(p, 1, here, sign * REACH * h);
        size_t i = 0;
        for (size_t j = 1; there && j < p->step->ny; j++)
            if (fabs(there[j] - here[j]) * weight[j] > fabs(there[i] - here[i]) * weight[i])
                i = j;
        double jump = there ? fabs(there[i] - here[i]) : 0;
        if (there && larger(h, fabs(p->step->h)) * jump * weight[i] > sdc_negligible &&
            jumps_on_the_way(p, slope_along, here, sign * REACH * h, i, here[i], there[i]) &&
            count_switches(p, p->step->clock.direction * h, i, jump) >= MANY_SWITCHES)
            return i;
    }
    return p->step->ny;
}

/* The solution is looked at after so many attempts in a row that have each moved y by fewer
 * tolerances than this. Each look in vain doubles the wait. */
enum { FIRST_WAIT = 50 };
static const double small_move = 1e3;

typedef struct {
    long waited;
    int looks;
} watch;

static sdc_ruling look(void *state, const sdc_situation *now) {
    const sdc_step *s = now->probe->step;
    size_t i = sdc_slope_that_chatters(now->probe);
    return sdc_stop(i < s->ny ? sdc_chattering(s, i, now->error) : SDC_OK);
}

static sdc_ruling before_attempt(void *state, const sdc_situation *now) {
    watch *w = state;
    w->waited = now->estimate->y_moved < small_move ? w->waited + 1 : 0;
    if (w->waited < (long)FIRST_WAIT << w->looks || now->failures > 0)
        return sdc_accept();
    *w = (watch){.looks = w->looks + 1};
    return look(state, now);
}

const sdc_guard sdc_guard_chattering = {"chattering", sizeof(watch), .when_crawling = look,
                                        .before_attempt = before_attempt};
