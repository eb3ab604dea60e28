#include "control/traces.h"

/* The first steps make the traces, and later they change slowly. */
enum { STEPS_BETWEEN_LOOKS = 4 };
/* The part of a trace by which the curvature must move it within the step. */
static const double significant_part = 0.1;
static const double round_offs = 1e3;

static bool is_trace(const sdc_step *s, size_t i, double value) {
    return value != 0 && fabs(value) * s->tolerances.weight[i] < 1;
}

static bool slope_with_traces_times(const sdc_probe *p, double factor, double *slope) {
    sdc_step *s = p->step;
    const double *end = sdc_node_state(s, s->M - 1);
    double *u = probe_row(p, 0);
    for (size_t i = 0; i < s->n; i++)
        u[i] = i < s->ny && is_trace(s, i, end[i]) ? factor * end[i] : end[i];
    return !sdc_evaluate_f(&s->problem, &s->counters, sdc_instant_in_step(s, 1).t, u, slope);
}

bool sdc_finds_curved_traces(const sdc_probe *p) {
    const sdc_step *s = p->step;
    const double *end = sdc_node_state(s, s->M - 1);
    long steps = s->counters.steps;
    if (s->newton.goes_to_round_off || s->structured || (s->problem.jacobian && !s->was_by_node) ||
        (steps > STEPS_BETWEEN_LOOKS && steps % STEPS_BETWEEN_LOOKS != 0))
        return false;
    size_t i = 0;
    while (i < s->ny && !is_trace(s, i, end[i]))
        i++;
    double *without = probe_row(p, 1), *once = probe_row(p, 2), *twice = probe_row(p, 3);
    if (i == s->ny || !slope_with_traces_times(p, 0, without) ||
        !slope_with_traces_times(p, 1, once) || !slope_with_traces_times(p, 2, twice))
        return false;
    for (; i < s->ny; i++) {
        double bend = fabs(twice[i] - 2 * once[i] + without[i]);
        if (is_trace(s, i, end[i]) && fabs(s->h) * bend > significant_part * fabs(end[i]) &&
            bend > round_offs * DBL_EPSILON * (fabs(twice[i]) + fabs(without[i])))
            return true;
    }
    return false;
}
