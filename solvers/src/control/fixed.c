#include "control/fixed.h"

#include "control/diagnosis.h"
#include "control/overshoot.h"

/* A remainder of round-off length joins the step before it. */
static double count_steps(const sdc_clock *clock, double dt) {
    double slack = larger(1e-10, 8 * DBL_EPSILON * (fabs(clock->start) + fabs(clock->end)) / dt);
    double span = fabs(clock->end - clock->start);
    return span > 0 ? larger(1, ceil(span / dt - slack)) : 0;
}

sdc_status sdc_lay_out_fixed_steps(sdc_grid *grid, const sdc_step *s, sdc_error *error) {
    double dt = s->options.dt, steps = count_steps(&s->clock, dt);
    if (!(steps <= (double)s->options.max_steps))
        return sdc_fail(error, SDC_INVALID, "dt = %g needs %g steps, above the limit of %ld", dt,
                        steps, s->options.max_steps);
    if (dt < 16 * sdc_resolution(larger(fabs(s->clock.start), fabs(s->clock.end))))
        return sdc_fail(error, SDC_INVALID,
                        "dt = %g is lost in the round-off of t; count t from a nearer origin, or "
                        "give a tolerance",
                        dt);
    *grid = (sdc_grid){.steps = (long)steps, .next = 1};
    return SDC_OK;
}

static double grid_time(const sdc_grid *grid, const sdc_step *s, long k) {
    double dt = s->clock.direction * s->options.dt;
    return k == grid->steps ? s->clock.end : s->clock.start + (double)k * dt;
}

sdc_status sdc_fixed_step(sdc_grid *grid, sdc_step *s, sdc_time *end, sdc_error *error) {
    const sdc_clock *clock = &s->clock;
    double t = grid_time(grid, s, grid->next), slack = 4 * sdc_resolution(t);
    if (grid->next < grid->steps && sdc_time_until(clock, t) <= slack)
        t = grid_time(grid, s, ++grid->next);
    bool stops = clock->direction * (clock->stop - t) <= slack;
    bool is_whole = !stops && !clock->guarded;
    *end = (sdc_time){.t = stops ? clock->stop : t};
    sdc_fault fault = sdc_attempt_step(
        s, clock->direction * (is_whole ? s->options.dt : sdc_time_until(clock, end->t)));
    if (!fault && sdc_needs_all_nodes(s))
        fault = sdc_share_nodes(s);
    if (fault)
        return sdc_step_failed(s, fault, error);
    size_t outside = s->bounds ? sdc_contain_fixed_step(s).unknown : s->n;
    return outside < s->n ? sdc_left_bounds(s, outside, error) : SDC_OK;
}
