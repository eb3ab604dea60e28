#include "sweeps/resting.h"

static void set_hold(sdc_step *s, size_t i, signed char side) {
    sdc_bounds *b = s->bounds;
    if (b->holds[i].is_pinned != (side != 0))
        sdc_forget_matrices(s);
    b->held = b->held + (side != 0) - (b->holds[i].side != 0);
    b->holds[i] = (sdc_hold){side, .is_pinned = side != 0};
}

void sdc_release_moved(sdc_step *s) {
    const sdc_bounds *b = s->bounds;
    for (size_t i = 0; b->held > 0 && i < s->ny; i++)
        if (b->holds[i].side != 0 && s->state[i] != sdc_held_value(b, i))
            set_hold(s, i, 0);
}

static bool any_is_on_a_bound(const sdc_step *s) {
    bool any = false;
    for (size_t i = 0; i < s->ny; i++)
        any |= sdc_side_of(s->bounds, i, s->state[i]) != 0;
    return any;
}

/* An unknown with a zero slope rests only if it has had to be stopped on the bound. Otherwise it
 * may be a product that is yet to form, and pinning it would cost a repeated step. */
static bool should_rest(const sdc_step *s, size_t i, double outwards) {
    const sdc_hold *hold = &s->bounds->holds[i];
    return outwards > 0 ||
           (outwards == 0 && !s->structured && (hold->is_pinned || hold->was_moved_inside));
}

sdc_fault sdc_choose_resting(sdc_step *s, bool *has_landed) {
    sdc_bounds *b = s->bounds;
    double *slope = s->work;
    sdc_release_moved(s);
    if (!s->linear || !any_is_on_a_bound(s)) /* only Newton's method can hold one */
        return FAULT_NONE;
    sdc_fault fault = sdc_call(&s->model, SDC_F, sdc_instant_now(s).t, s->state, slope);
    for (size_t i = 0; !fault && i < s->ny; i++) {
        signed char side = sdc_side_of(b, i, s->state[i]);
        bool rests = side != 0 && should_rest(s, i, side * b->direction * slope[i]);
        if (rests && b->holds[i].side == 0)
            *has_landed |=
                !s->adaptive || fabs(s->h * s->slope_0[i]) * s->tolerances.weight[i] > s->share;
        if (rests)
            s->slope_0[i] = 0;
        set_hold(s, i, (signed char)(rests ? side : 0));
        b->holds[i].is_pressed = slope[i] != 0;
    }
    return sdc_fault_is_final(fault) ? fault : FAULT_NONE;
}

/* The sweeps may have left round-off in them. */
static void put_pinned_on_bounds(sdc_step *s) {
    const sdc_bounds *b = s->bounds;
    for (size_t i = 0; i < s->ny; i++) {
        for (size_t m = 0; b->holds[i].is_pinned && m < s->M; m++) {
            sdc_node_state(s, m)[i] = sdc_held_value(b, i);
            sdc_slope(s, m)[i] = 0;
        }
    }
}

sdc_fault sdc_unpin_lifted(sdc_step *s, bool *any) {
    sdc_bounds *b = s->bounds;
    double *slope = s->work;
    for (size_t m = 0; !*any && m < s->M; m++) {
        sdc_fault fault = sdc_evaluate_one(&s->model, SDC_F, sdc_instant_in_step(s, s->c[m]).t,
                                           sdc_node_state(s, m), slope);
        if (fault)
            return fault;
        for (size_t i = 0; i < s->ny; i++) {
            if (b->holds[i].is_pinned && slope[i] != 0) {
                if (!b->holds[i].is_pressed)
                    set_hold(s, i, 0);
                b->holds[i].is_pinned = false;
                *any = true;
            }
        }
    }
    if (*any)
        sdc_forget_matrices(s);
    else
        put_pinned_on_bounds(s);
    return FAULT_NONE;
}
