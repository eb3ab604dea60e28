/* Output: from the last step's collocation polynomial, and from the constraint. */
#include "base/vector.h"
#include "model/singularity.h"
#include "run/solver.h"
#include "sweeps/polynomial.h"
#include "sweeps/projection.h"

static sdc_status require_nodes(sdc_solver *s, sdc_error *error) {
    if (!s->nodes_valid)
        return sdc_fail(error, SDC_INVALID, "there is no completed step to read from");
    sdc_fault fault = sdc_share_nodes(&s->step);
    return fault ? sdc_fail(error, sdc_fault_status(fault), "%s", sdc_fault_text(fault)) : SDC_OK;
}

/* Once an event has cut the step, f and g may be others, so that they cannot help with output. */
static void move_inside(sdc_solver *s, sdc_instant when, double *u) {
    if (s->step.bounds && s->step_was_cut)
        copy(u, sdc_nearest_inside(s->step.bounds, u), s->step.n);
    sdc_swap_spare_for_output(&s->step);
    sdc_move_inside(&s->step, when, u);
    sdc_swap_spare_for_output(&s->step);
}

static sdc_fault output_at(sdc_solver *s, double t, double *u) {
    double x = ((t - s->step.start.t) - s->step.start.offset) / s->step.h;
    sdc_polynomial_at(&s->step, x, u);
    sdc_instant when = sdc_instant_after(&s->step.clock, (sdc_time){.t = t}, 0);
    sdc_swap_spare_for_output(&s->step);
    sdc_fault fault = s->step.problem.nz == 0 || s->step_was_cut
                          ? FAULT_NONE
                          : sdc_refine_at(&s->step, x, when, u);
    sdc_swap_spare_for_output(&s->step);
    if (!fault)
        move_inside(s, when, u);
    return fault;
}

sdc_status sdc_solver_interpolate(sdc_solver *s, double t, double *y, double *z, sdc_error *error) {
    double first = smaller(s->step.start.t, s->step.clock.now.t);
    double last = larger(s->step.start.t, s->step.clock.now.t);
    if (s->started && t == s->step.clock.now.t) {
        sdc_solver_state(s, y, z);
        return SDC_OK;
    }
    if (s->started && sdc_is_before(&s->step.clock, t, s->step.clock.start))
        return sdc_fail(error, SDC_INVALID, "t = %.15g lies before the run's start, %.15g", t,
                        s->step.clock.start);
    sdc_status status = require_nodes(s, error);
    if (status != SDC_OK)
        return status;
    if (!(t >= first && t <= last))
        return sdc_fail(error, SDC_INVALID, "t = %.15g lies outside the last step, [%.15g, %.15g]",
                        t, first, last);
    double *u = s->step.work;
    sdc_fault fault = sdc_agree(&s->step, output_at(s, t, u));
    if (fault)
        return sdc_blame_model(&s->step,
                               sdc_fail(error, sdc_fault_status(fault), "output at t = %.15g: %s",
                                        t, sdc_fault_text(fault)),
                               error);
    copy(y, u, s->step.ny);
    copy(z, u + s->step.ny, s->step.problem.nz);
    return SDC_OK;
}

sdc_status sdc_solver_node(sdc_solver *s, int node, double *t, double *y, double *z,
                           sdc_error *error) {
    if (node < 1 || node > s->step.options.nodes)
        return sdc_fail(error, SDC_INVALID, "node is %d; it must be from 1 to %d", node,
                        s->step.options.nodes);
    sdc_status status = require_nodes(s, error);
    if (status != SDC_OK)
        return status;
    double *u = s->step.work;
    double x = s->step.schemes[s->step.options.nodes].c[node - 1];
    *t = s->step.start.t + s->step.h * x;
    if (s->step.M < (size_t)s->step.options.nodes)
        sdc_polynomial_at(&s->step, x, u);
    else
        copy(u, sdc_node_state(&s->step, (size_t)node - 1), s->step.n);
    move_inside(s, sdc_instant_in_step(&s->step, x), u);
    sdc_fault fault = s->step.bounds ? sdc_agree(&s->step, FAULT_NONE) : FAULT_NONE;
    if (fault)
        return sdc_fail(error, sdc_fault_status(fault), "%s", sdc_fault_text(fault));
    if (s->step_was_cut && !sdc_is_before(&s->step.clock, *t, s->step.clock.now.t))
        return sdc_fail(error, SDC_INVALID, "node %d lies past the event that ended the step",
                        node);
    copy(y, u, s->step.ny);
    copy(z, u + s->step.ny, s->step.problem.nz);
    return SDC_OK;
}

/* Returns whether that has put all of u inside. */
static bool cut_off_round_off(const sdc_step *s, double *u) {
    double noise = sqrt(DBL_EPSILON) * max_norm(u, s->n);
    for (size_t i = s->ny; i < s->n; i++)
        if (fabs(sdc_clamped(s->bounds, i, u[i]) - u[i]) <= noise)
            u[i] = sdc_clamped(s->bounds, i, u[i]);
    return sdc_first_outside(s->bounds, u) == s->n;
}

/* This is no part of a run, so a fatal return in either does not stop the other. */
static sdc_fault find_consistent_z(sdc_step *s, double t, double *u) {
    bool run_has_ended = s->model.has_seen_fatal;
    s->model.has_seen_fatal = false;
    sdc_swap_spare_for_output(s);
    sdc_fault fault = sdc_solve_from_guess(s, (sdc_instant){.t = t}, u, u + s->n);
    if (fault == FAULT_NEWTON && sdc_verify_index(s, t, u) == FAULT_NOT_INDEX_1)
        fault = FAULT_NOT_INDEX_1;
    sdc_swap_spare_for_output(s);
    if (!fault && s->bounds && !cut_off_round_off(s, u))
        fault = FAULT_BOUNDS;
    if (s->model.has_seen_fatal)
        fault = FAULT_FATAL;
    s->model.has_seen_fatal = run_has_ended;
    return fault;
}

sdc_status sdc_solver_make_consistent(sdc_solver *s, double t, const double *y, double *z,
                                      sdc_error *error) {
    double *u = s->step.work;
    if (s->step.implicit)
        return sdc_fail(error, SDC_INVALID,
                        "an implicit problem has no z; call sdc_solver_find_consistent");
    copy(u, y, s->step.ny);
    copy(u + s->step.ny, z, s->step.problem.nz);
    sdc_fault fault = find_consistent_z(&s->step, t, u);
    if (!fault) {
        copy(z, u + s->step.ny, s->step.problem.nz);
        return SDC_OK;
    }
    sdc_fail(error, sdc_fault_status(fault),
             "no consistent z found from the guess at t = %.15g: %s", t, sdc_fault_text(fault));
    if (error && fault == FAULT_NOT_INDEX_1)
        sdc_name_singularity(&s->step, t, u, error);
    return sdc_fault_status(fault);
}

sdc_status sdc_solver_find_consistent(sdc_solver *s, double t, double *y, double *slope,
                                      sdc_error *error) {
    if (!s || !y || !slope || !s->step.implicit)
        return sdc_fail(error, SDC_INVALID,
                        "this needs y, its slope, and the solver of a problem with a mass matrix "
                        "or a residual");
    sdc_step *step = &s->step;
    double *u = step->work, stretch = step->newton.stretch;
    copy(u, y, step->n);
    step->implicit->slope = &slope;
    sdc_fault fault = all_finite(y, step->n) && all_finite(slope, step->n)
                          ? find_consistent_z(step, t, u)
                          : FAULT_BAD_START;
    step->implicit->slope = &step->slope_0;
    step->newton.stretch = stretch;
    if (fault)
        return sdc_fail(error, sdc_fault_status(fault), "at t = %.15g: %s", t,
                        sdc_describe_fault(step, fault));
    copy(y, u, step->n);
    copy(slope, u + step->n, step->n);
    return SDC_OK;
}
