#include "control/signs.h"

#include "sweeps/projection.h"

enum { MOST_REPEATS = 4 };
/* In place of a sign, for those that are not guarded. */
enum { BOTH_SIGNS = 2, BOUNDED };
/* In tolerances. The sign of a value below the first may be the error's. One below the second may
 * lie on a false root of a stiff equation, which the error estimate hardly sees. */
static const double significant = 1, beyond_doubt = 100;

void sdc_signs_init(sdc_signs *signs, sdc_step *s) {
    signs->sign = sdc_allocate(&s->memory, s->ny, sizeof *signs->sign);
}

static signed char sign_of(double value) {
    return (signed char)((value > 0) - (value < 0));
}

static bool is_significant(const sdc_step *s, size_t i, double value) {
    return fabs(value) * s->tolerances.weight[i] > significant;
}

void sdc_signs_forget(sdc_signs *signs, const sdc_step *s) {
    memset(signs->sign, 0, s->ny);
}

/* An insignificant unknown keeps the sign that it has had. Bounds do all this better. */
void sdc_signs_start_piece(sdc_signs *signs, const sdc_step *s) {
    for (size_t i = 0; i < s->ny; i++) {
        signed char *sign = &signs->sign[i];
        if (s->bounds && (s->bounds->lower[i] == 0 || s->bounds->upper[i] == 0))
            *sign = BOUNDED;
        else if (is_significant(s, i, s->state[i]))
            *sign = sign_of(s->state[i]);
        else if (*sign == BOTH_SIGNS)
            *sign = 0;
    }
}

static bool has_crossed(const sdc_signs *signs, size_t i, double value) {
    return signs->sign[i] < BOTH_SIGNS && signs->sign[i] * value < 0;
}

/* Returns whether any that has crossed is moving further away. Those that come back are harmless.
 */
static bool note_signs(sdc_signs *signs, const sdc_step *s) {
    const double *end = sdc_node_state(s, s->M - 1), *slope = sdc_slope(s, s->M - 1);
    bool any_recedes = false;
    for (size_t i = 0; i < s->ny; i++) {
        signed char *sign = &signs->sign[i];
        if (*sign >= BOTH_SIGNS || *sign * end[i] > 0)
            continue;
        if (*sign == 0 && s->newton.goes_to_round_off)
            *sign = sign_of(s->state[i]);
        if (*sign == 0 && is_significant(s, i, end[i]))
            *sign = sign_of(end[i]);
        else if (has_crossed(signs, i, end[i]) && is_significant(s, i, end[i] / beyond_doubt))
            *sign = BOTH_SIGNS;
        any_recedes |= has_crossed(signs, i, end[i]) &&
                       (slope[i] * s->h * end[i] > 0 || is_significant(s, i, end[i]));
    }
    return any_recedes;
}

/* Fills the slope of row 0, unless that of an unknown that has crossed changes with z. */
static bool find_slopes_without_z(const sdc_signs *signs, const sdc_probe *p) {
    sdc_step *s = p->step;
    const double *end = sdc_node_state(s, s->M - 1);
    double *u = probe_row(p, 0), *moved = probe_row(p, 1), t = sdc_instant_in_step(s, 1).t;
    for (size_t i = 0; i < s->n; i++)
        moved[i] = i < s->ny ? u[i] : u[i] + 1 / s->tolerances.weight[i];
    bool is_same = s->problem.nz > 0 &&
                   !sdc_evaluate_f(&s->problem, &s->counters, t, u, u + s->n) &&
                   !sdc_evaluate_f(&s->problem, &s->counters, t, moved, moved + s->n);
    for (size_t i = 0; is_same && i < s->ny; i++)
        is_same =
            !has_crossed(signs, i, end[i]) || (u[s->n + i] == moved[s->n + i] && u[s->n + i] != 0);
    return is_same;
}

static bool may_drive(const sdc_signs *signs, const sdc_step *s, size_t i, double value) {
    return signs->sign[i] == BOTH_SIGNS ||
           (is_significant(s, i, value) && !has_crossed(signs, i, value));
}

/* A crossing is real if an input drives it, or unknowns that are significant or take both signs.
 * Returns whether any other is left. */
static bool release_driven(sdc_signs *signs, const sdc_probe *p) {
    const sdc_step *s = p->step;
    const double *end = sdc_node_state(s, s->M - 1);
    double *u = probe_row(p, 0), *slope = u + s->n;
    bool any_is_left = false;
    for (size_t i = 0; i < s->n; i++)
        u[i] = i >= s->ny || may_drive(signs, s, i, end[i]) ? end[i] : 0;
    bool is_solved = find_slopes_without_z(signs, p) || solve_row(p, sdc_instant_in_step(s, 1), u);
    for (size_t i = 0; i < s->ny; i++) {
        if (has_crossed(signs, i, end[i]) && (!is_solved || slope[i] * s->h * end[i] > 0))
            signs->sign[i] = BOTH_SIGNS;
        any_is_left |= has_crossed(signs, i, end[i]);
    }
    return any_is_left;
}

/* One that is too far out to be moved back needs a shorter step. If that does not help, it is right
 * after all. */
static bool any_is_far_out(sdc_signs *signs, const sdc_step *s, int failures) {
    const double *end = sdc_node_state(s, s->M - 1);
    for (size_t i = 0; i < s->ny; i++) {
        if (!has_crossed(signs, i, end[i]) || !is_significant(s, i, end[i]))
            continue;
        if (failures < MOST_REPEATS && !has_crossed(signs, i, s->state[i]))
            return true;
        signs->sign[i] = BOTH_SIGNS;
    }
    return false;
}

bool sdc_keep_signs(sdc_signs *signs, const sdc_probe *p, int failures) {
    sdc_step *s = p->step;
    if (!note_signs(signs, s) || !release_driven(signs, p))
        return true;
    if (any_is_far_out(signs, s, failures))
        return false;
    double *end = sdc_node_state(s, s->M - 1), *lower = probe_row(p, 0), *upper = probe_row(p, 1);
    for (size_t i = 0; i < s->ny; i++) {
        bool is_kept = has_crossed(signs, i, end[i]);
        lower[i] = is_kept && signs->sign[i] > 0 ? 0 : s->bounds ? s->bounds->lower[i] : -HUGE_VAL;
        upper[i] = is_kept && signs->sign[i] < 0 ? 0 : s->bounds ? s->bounds->upper[i] : HUGE_VAL;
    }
    double lost = sdc_move_into_box(s, (sdc_box){lower, upper}, sdc_instant_in_step(s, 1), end);
    sdc_move_inside(s, sdc_instant_in_step(s, 1), end);
    return lost <= s->share || failures >= MOST_REPEATS;
}
