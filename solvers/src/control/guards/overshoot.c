/* Keeps a step within the problem's bounds. One that passes a bound by little has its end moved
 * inside, and any other is repeated so that it ends about where the bound is reached. This is the
 * only guard that changes the solution. */
#include "control/guard.h"
#include "sweeps/projection.h"

/* A repeated step aims at this part of the overshoot that is allowed. To end short of the bound
 * would take another step. */
static const double aim = 0.3;
/* A z that only touches its bound needs fewer repeated steps than this. */
enum { MOST_PRESSES = 20 };

typedef struct {
    double part; /* of the step, up to where it reaches a bound; 1 if it can be kept */
    size_t unknown;
} overshoot;

/* Counts the steps that were repeated because an unknown passed the bound on which it began. */
typedef struct {
    size_t unknown;
    int presses;
} watch;

/* The place in the step at which unknown i should be cut off, or 1. Where its slope changes sign
 * between two nodes, a parabola shows how far it goes. y may pass a bound by as much as it may be
 * wrong. z is cut off there, which spoils its constraint, so it gets only what the sweeps leave in
 * it. */
static double place_of_overshoot(const sdc_step *s, size_t i) {
    double most =
        (i < s->ny ? 1 : sdc_z_share) / s->tolerances.weight[i] + s->tolerances.round_off[i];
    double x = 0, value = s->state[i], slope = i < s->ny ? s->slope_0[i] : 0;
    for (size_t m = 0; m < s->M; m++) {
        double next = sdc_node_state(s, m)[i], next_slope = i < s->ny ? sdc_slope(s, m)[i] : 0;
        double gap = s->c[m] - x, before = sdc_excess(s->bounds, i, value),
               after = sdc_excess(s->bounds, i, next);
        if (after <= most && slope * next_slope < 0) {
            gap *= slope / (slope - next_slope);
            after = sdc_excess(s->bounds, i, value + s->h * gap * slope / 2);
        }
        if (after > most)
            return smaller(x + gap * larger(aim * most - before, aim * most) / (after - before),
                           sdc_safety);
        x = s->c[m], value = next, slope = next_slope;
    }
    return 1;
}

/* Between nodes that are inside, only a y whose slope changes its sign can get outside. */
static overshoot first_overshoot(const sdc_step *s) {
    typedef uint64_t bits __attribute__((vector_size(QUAD * sizeof(double))));
    overshoot first = {1, s->n};
    for (size_t quad = 0; quad < s->n; quad += QUAD) {
        bits any = {0}, all = ~any, slopes;
        for (size_t m = 0; quad < s->ny && m < s->M; m++) {
            memcpy(&slopes, sdc_slope(s, m) + quad, sizeof slopes);
            any |= slopes, all &= slopes;
        }
        for (size_t k = 0, i = quad; k < QUAD && i < s->n; k++, i++) {
            uint64_t start = i < s->ny ? sdc_bits_of(s->slope_0[i]) : 0;
            bool turns = i < s->ny && ((any[k] | start) ^ (all[k] & start)) >> 63;
            double place = turns || !s->nodes_are_inside ? place_of_overshoot(s, i) : 1;
            first = place < first.part ? (overshoot){place, i} : first;
        }
    }
    return first;
}

/* A component of y that keeps pressing will rest on its bound, unless there is no Newton's method
 * to hold it there. For z, or for such a y, the run cannot go on. */
static sdc_ruling repeat_or_stop(watch *w, const sdc_situation *now, overshoot found) {
    const sdc_step *s = now->probe->step;
    size_t i = found.unknown;
    if ((i >= s->ny || !s->linear) && sdc_side_of(s->bounds, i, s->state[i]))
        *w = (watch){i, i == w->unknown ? w->presses + 1 : 1};
    if (w->presses > MOST_PRESSES)
        return sdc_stop(sdc_left_bounds(s, w->unknown, now->error));
    return sdc_repeat(FAULT_BOUNDS, fabs(s->h) * found.part);
}

static sdc_ruling judge(void *state, const sdc_situation *now) {
    watch *w = state;
    const sdc_step *s = now->probe->step;
    if (w->presses > 0 && !sdc_side_of(s->bounds, w->unknown, s->state[w->unknown]))
        w->presses = 0;
    overshoot first = first_overshoot(s);
    if (first.part < 1)
        return repeat_or_stop(w, now, first);
    size_t outside = s->nodes_are_inside ? s->n : sdc_first_outside(s->bounds, sdc_step_end(s));
    if (outside == s->n && !s->bounds->any_was_moved)
        return sdc_accept();
    if (sdc_move_end_inside(now->probe->tools) > sdc_y_share)
        return repeat_or_stop(w, now, (overshoot){0.5, outside});
    for (size_t i = s->ny; i < s->n; i++) /* z has been solved again for the y that was moved. */
        if (sdc_excess(s->bounds, i, sdc_step_end(s)[i]) * s->tolerances.weight[i] > 1)
            return repeat_or_stop(w, now, (overshoot){0.5, i});
    sdc_cut_off_z(s, sdc_step_end(s));
    return sdc_accept();
}

const sdc_guard sdc_guard_overshoot = {"overshoot", sizeof(watch), .needs_bounds = true,
                                       .judge = judge};
