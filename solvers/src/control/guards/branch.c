/* Keeps z on its root of g, and lets it jump only where g does. */
#include "control/guard.h"
#include "sweeps/krylov.h"
#include "sweeps/supervision.h"

static bool init(void *state, sdc_step *s) {
    return sdc_controls_z(s) || s->implicit;
}

static double distance_in_z(const sdc_step *s, const double *a, const double *b) {
    double distance = 0;
    for (size_t i = sdc_first_z(s); i < s->n; i++)
        distance = larger(distance, fabs(a[i] - b[i]) * s->tolerances.weight[i]);
    return distance;
}

/* The solution an instant before the state, with z found from the guess. */
static const double *solve_earlier(const sdc_probe *p, size_t row, double instant,
                                   const double *guess) {
    double *u = state_in_row(p, row), elapsed = -p->step->clock.direction * instant;
    for (size_t i = 0; i < p->step->ny; i++)
        u[i] += elapsed * p->step->slope_0[i];
    for (size_t i = sdc_first_z(p->step); i < p->step->n; i++)
        u[i] = guess[i];
    return solve_row(p, unblended(p, elapsed), u) ? u : NULL;
}

/* If g has jumped, then just before the jump the new z leads back to the old one. If z has only
 * gone over to another root, as it must at a fold, it stays there. */
static bool g_has_jumped(const sdc_probe *p, double instant) {
    const sdc_step *s = p->step;
    const double *from_old = solve_earlier(p, 0, instant, s->state);
    const double *from_new = solve_earlier(p, 1, instant, sdc_step_end(s));
    double near = larger(0.1 * distance_in_z(s, sdc_step_end(s), s->state), 1);
    return !from_new || distance_in_z(s, from_new, from_old ? from_old : s->state) <= near;
}

/* The largest residual of g where each z that changes its sign in the step is `part` of what it
 * was. It is infinite if g has no value there, and 0 if no sign changes. */
static double residual_near_zero(const sdc_probe *p, double part) {
    const sdc_step *s = p->step;
    const double *end = sdc_step_end(s);
    double *u = NULL, *g = probe_row(p, 1);
    for (size_t i = sdc_first_z(s); i < s->n; i++) {
        if (!(end[i] < 0 ? s->state[i] > 0 : end[i] > 0 && s->state[i] < 0))
            continue;
        u = u ? u : state_in_row(p, 0);
        u[i] *= part;
    }
    if (!u)
        return 0;
    return sdc_evaluate_one(&p->tools->model, s->implicit ? SDC_F : SDC_G, sdc_instant_now(s).t, u,
                            g)
               ? HUGE_VAL
               : max_norm(g, s->n - sdc_first_z(s));
}

/* The usual place of a pole is zero, as in z - K / z. But sin(z) / z has none. */
static bool z_passes_a_pole(const sdc_probe *p) {
    return residual_near_zero(p, 0) == HUGE_VAL &&
           residual_near_zero(p, 1e-30) >= 1e3 * residual_near_zero(p, 1e-15) + DBL_MIN;
}

/* The sign of det dg/dz at the attempt's end. With direct solves only the last rank has a hint of
 * it. Old factors have none, but a turn changes what dg/dz does to a vector. Without any factors, a
 * row of that product that changes its sign has to count as a turn. */
static int orientation_at_end(const sdc_probe *p, int at_start) {
    sdc_step *s = p->tools;
    if (sdc_sweeps_use_krylov(s)) {
        sdc_gauge_change change =
            sdc_change_of_gauge(&s->newton, sdc_instant_in_step(s, 1).t, sdc_step_end(s));
        if (change == GAUGE_HOLDS || !sdc_has_entries(&s->newton))
            return change == GAUGE_IS_REVERSED ? -at_start : at_start;
    } else if (!sdc_agree(s, sdc_end_may_have_turned(s, at_start) ? FAULT_BRANCH : FAULT_NONE)) {
        return at_start;
    }
    bool is_solved = solve_row(p, sdc_instant_in_step(p->step, 1), end_in_row(p, 0));
    return is_solved ? sdc_constraint_orientation(p->step) : -at_start;
}

/* Without factors only a change of the sign can be seen, so either will do. */
static int orientation_at_start(const sdc_probe *p, int known) {
    const sdc_step *s = p->step;
    if (s->implicit) /* Its Krylov solves keep no gauge that would show a turn. */
        return sdc_sweeps_use_krylov(s) ? 0 : known;
    if (known != 0 || s->structured || !s->newton.krylov)
        return known;
    if (!sdc_has_entries(&s->newton))
        return 1;
    bool is_solved = solve_row(p, sdc_instant_now(s), state_in_row(p, 0));
    return sdc_agree(s, is_solved ? FAULT_NONE : FAULT_BRANCH) ? 0 : sdc_constraint_orientation(s);
}

/* Whether the attempt is so short that only a jump of g can have turned that sign. */
static bool is_at_round_off(const sdc_situation *now) {
    const sdc_step *s = now->probe->step;
    double h = fabs(s->h), y_moved = now->estimate->y_moved * s->tolerances.smallest_rtol;
    return sdc_is_grainy(h, s->clock.now.t) || h < sdc_clear_of_round_off * now->size->recent_h ||
           (h < sdc_instant_of(now->size, s) && y_moved > 0 && y_moved < sdc_clear_of_round_off);
}

/* Where two roots of g nearly cross, as in a titration, the wrong one continues z smoothly. But on
 * the way there, det dg/dz changes its sign or g has a pole. The state is that sign, or 0 where a
 * problem's own node solver hides it. */
static sdc_ruling judge(void *state, const sdc_situation *now) {
    const sdc_probe *p = now->probe;
    int *orientation = state;
    if (now->size->last_h == 0)
        *orientation = now->initial_orientation;
    if (now->estimate->z > 1 &&
        sdc_agree(p->step,
                  g_has_jumped(p, sdc_instant_of(now->size, p->step)) ? FAULT_NONE : FAULT_BRANCH))
        return sdc_repeat(FAULT_BRANCH, 0);
    int at_start = orientation_at_start(p, *orientation);
    if (at_start == 0)
        return sdc_accept();
    int at_end = orientation_at_end(p, at_start);
    if (z_passes_a_pole(p) || (at_end != at_start && !is_at_round_off(now)))
        return sdc_repeat(FAULT_BRANCH, 0);
    *orientation = sdc_has_entries(&p->step->newton) ? at_end : 0;
    return sdc_accept();
}

const sdc_guard sdc_guard_branch = {"branch", sizeof(int), .init = init, .judge = judge};
