/* The solver: a step, and what controls a run of them. */
#ifndef SDC_SOLVER_H
#define SDC_SOLVER_H

#include "control/control.h"
#include "events/events.h"
#include "sweeps/step.h"

/* Of fixed steps. */
typedef struct {
    long steps, next;
} sdc_grid;

struct sdc_solver {
    sdc_step step;
    bool started, index_checked, nodes_valid;
    bool step_is_open, step_was_cut; /* by an event that waits, or that restarted the run */
    sdc_grid grid;
    sdc_control control;
    sdc_events events;
};

/* Of the last step, once it is taken and until it is cut. */
static inline sdc_time sdc_time_in_step(const sdc_solver *s, double x) {
    return x == 1 ? s->step.clock.now : sdc_time_after(s->step.start, s->step.h * x);
}

/* options.c */
void sdc_copy_sized(void *to, size_t to_size, const void *from, size_t from_size);
bool sdc_options_are_adaptive(const sdc_options *options);
sdc_status sdc_check_input(const sdc_problem *problem, const sdc_options *options,
                           sdc_error *error);

/* polynomial.c: (y, z) at x in [0, 1] of the last step. */
void sdc_polynomial_at(const sdc_solver *s, double x, double *u);
/* Likewise of any step, given its start. */
void sdc_polynomial_from(const sdc_step *step, const double *start, double x, double *u);
/* Makes that point satisfy the constraint. `u` has room for a slope. */
sdc_fault sdc_refine_at(sdc_step *step, double x, sdc_instant when, double *u);

/* fixed.c */
sdc_status sdc_lay_out_fixed_steps(sdc_solver *s, sdc_error *error);
sdc_status sdc_fixed_step(sdc_solver *s, sdc_time *end, sdc_error *error);

/* integrate.c */
/* After a breakpoint or an event: makes z consistent and forgets the steps before. */
sdc_fault sdc_begin_piece(sdc_solver *s);

#endif
