/* The two ends of a step, for schemes whose nodes treat them otherwise than Radau's do. */
#include "base/vector.h"
#include "sweeps/sweeps.h"

/* This slope needs a consistent z, which a run's first may not be, and which only SDC-C leaves
 * after every step. Where the slope serves output alone, the last step's is good enough. */
sdc_fault sdc_find_start_slope(sdc_step *s) {
    if (s->has_stepped && !s->starts_at_node)
        return FAULT_NONE;
    bool is_consistent =
        s->problem.nz == 0 || (s->has_stepped && s->options.method == SDC_METHOD_C);
    sdc_instant now = sdc_instant_now(s);
    return sdc_agree(s, is_consistent
                            ? sdc_evaluate_one(&s->model, SDC_F, now.t, s->state, s->slope_0)
                            : sdc_solve_constraint(s, now, s->state, s->slope_0));
}

/* A sum-reduction has brought the sum already. */
void sdc_integrate_to_end(sdc_step *s) {
    if (!sdc_reduces(s))
        sdc_combine(sdc_integral(s, s->M), s->weights, s->M, s->slopes, sdc_slope_stride(s), s->ny);
    sdc_read_off(s, s->M, s->ny);
    copy(sdc_step_end(s) + s->ny, sdc_last_node(s) + s->ny, s->problem.nz);
}

sdc_fault sdc_form_step_end(sdc_step *s) {
    double *end = sdc_step_end(s);
    sdc_instant when = sdc_instant_in_step(s, 1);
    sdc_integrate_to_end(s);
    if (s->problem.nz > 0)
        return sdc_solve_constraint(s, when, end, s->end_slope);
    return s->options.butcher_table ? sdc_evaluate_one(&s->model, SDC_F, when.t, end, s->end_slope)
                                    : FAULT_NONE;
}
