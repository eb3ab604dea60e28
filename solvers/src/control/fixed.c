/* Fixed steps. They end on the grid t_start + k dt, and in between at breakpoints and events. */
#include "base/vector.h"
#include "run/solver.h"

/* A remainder of round-off length joins the step before it. */
static double count_steps(const sdc_clock *clock, double dt) {
    double slack = larger(1e-10, 8 * DBL_EPSILON * (fabs(clock->start) + fabs(clock->end)) / dt);
    double span = fabs(clock->end - clock->start);
    return span > 0 ? larger(1, ceil(span / dt - slack)) : 0;
}

sdc_status sdc_lay_out_fixed_steps(sdc_solver *s, sdc_error *error) {
    double dt = s->step.options.dt, steps = count_steps(&s->step.clock, dt);
    if (!(steps <= (double)s->step.options.max_steps))
        return sdc_fail(error, SDC_INVALID, "dt = %g needs %g steps, above the limit of %ld", dt,
                        steps, s->step.options.max_steps);
    if (dt < 16 * sdc_resolution(larger(fabs(s->step.clock.start), fabs(s->step.clock.end))))
        return sdc_fail(error, SDC_INVALID,
                        "dt = %g is lost in the round-off of t; count t from a nearer origin, or "
                        "give a tolerance",
                        dt);
    s->grid = (sdc_grid){.steps = (long)steps, .next = 1};
    return SDC_OK;
}

static double grid_time(const sdc_solver *s, long k) {
    double dt = s->step.clock.direction * s->step.options.dt;
    return k == s->grid.steps ? s->step.clock.end : s->step.clock.start + (double)k * dt;
}

sdc_status sdc_fixed_step(sdc_solver *s, sdc_time *end, sdc_error *error) {
    const sdc_clock *clock = &s->step.clock;
    sdc_grid *grid = &s->grid;
    double t = grid_time(s, grid->next), slack = 4 * sdc_resolution(t);
    if (grid->next < grid->steps && sdc_time_until(clock, t) <= slack)
        t = grid_time(s, ++grid->next);
    bool stops = clock->direction * (clock->stop - t) <= slack;
    bool is_whole = !stops && !clock->guarded;
    *end = (sdc_time){.t = stops ? clock->stop : t};
    sdc_fault fault =
        sdc_attempt_step(&s->step, clock->direction * (is_whole ? s->step.options.dt
                                                                : sdc_time_until(clock, end->t)));
    if (!fault && sdc_needs_all_nodes(&s->step))
        fault = sdc_share_nodes(&s->step);
    return fault ? sdc_step_failed(&s->step, fault, error) : SDC_OK;
}
