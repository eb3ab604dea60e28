/* The check of a Jacobian on request, with a solver of its own for the room. */
#include "run/solver.h"

static sdc_status check_at_state(sdc_step *s, sdc_error *error) {
    sdc_fault fault = sdc_evaluate(&s->model, s->clock.now.t, s->state, s->work);
    if (!fault)
        fault = sdc_jacobian_at(&s->newton, s->clock.now.t, s->state, s->spare->jacobian);
    sdc_wrong_entry entry =
        fault && fault != FAULT_PATTERN ? (sdc_wrong_entry){0} : sdc_find_wrong_entry(s, 0);
    if (s->model.has_seen_fatal)
        fault = FAULT_FATAL;
    else if (entry.is_found)
        return sdc_wrong_jacobian(s, &entry, "", error);
    if (!fault)
        return SDC_OK;
    return sdc_fail(error, sdc_fault_status(fault), "checking the Jacobian at t = %.15g: %s",
                    s->clock.now.t, sdc_fault_text(fault));
}

sdc_status sdc_check_jacobian_sized(const sdc_problem *problem, size_t problem_size, double t,
                                    const double *y, const double *z, sdc_error *error) {
    sdc_options options = sdc_default_options();
    options.dt = 1;
    options.nodes = 1;
    options.linear_solver = SDC_DIRECT;
    options.node_solver = SDC_NODE_NEWTON;
    if (problem && (!y || (!z && problem->nz > 0)))
        return sdc_fail(error, SDC_INVALID, "y or z is NULL");
    sdc_solver *solver;
    sdc_status status = sdc_solver_create_sized(problem, problem_size, &options, &solver, error);
    if (status != SDC_OK)
        return status;
    sdc_step *s = &solver->step;
    copy(s->state, y, s->ny);
    copy(s->state + s->ny, z, s->problem.nz);
    sdc_clock_start(&s->clock, t, t);
    s->clock.guarded = false;
    sdc_step_start_run(s);
    if (sdc_jacobian_can_be_wrong(s))
        status = check_at_state(s, error);
    sdc_solver_destroy(solver);
    return status;
}
