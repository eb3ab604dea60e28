/* The collocation polynomial of the last step: output inside it and extrapolation beyond it. */
#include "solver.h"
#include "vector.h"

/* Through many nodes the polynomial swings wildly a step further on, so with a large M some
 * spread-out ones stand in for it. */
void sdc_history_init(sdc_solver *s) {
    sdc_history *history = &s->history;
    size_t count = history->count = s->M < MAX_HISTORY ? s->M : MAX_HISTORY;
    if (s->options.start != SDC_START_EXTRAPOLATE)
        return;
    history->rows = sdc_doubles(&s->memory, count * s->n);
    for (size_t j = 0; j < count; j++)
        history->node[j] = s->M - 1 - (j > 0 ? j * (s->M - 1) / (count - 1) : 0);
    for (size_t j = 0; j < count; j++) {
        history->scale[j] = 1;
        for (size_t i = 0; i < count; i++)
            if (i != j)
                history->scale[j] /= s->c[history->node[j]] - s->c[history->node[i]];
    }
}

void sdc_history_record(sdc_solver *s) {
    sdc_history *history = &s->history;
    history->h = s->h;
    for (size_t j = 0; j < history->count; j++) {
        double *row = history->rows + j * s->n;
        copy(row, sdc_slope(s, history->node[j]), s->ny);
        copy(row + s->ny, sdc_node_state(s, history->node[j]) + s->ny, s->problem.nz);
    }
}

void sdc_history_weights(const sdc_solver *s, size_t m, double *weights) {
    const sdc_history *history = &s->history;
    double x = 1 + s->c[m] * s->h / history->h;
    for (size_t j = 0; j < history->count; j++) {
        weights[j] = history->scale[j];
        for (size_t i = 0; i < history->count; i++)
            if (i != j)
                weights[j] *= x - s->c[history->node[i]];
    }
}

static sdc_status require_nodes(sdc_solver *s, sdc_error *error) {
    if (!s->nodes_valid)
        return sdc_fail(error, SDC_INVALID, "there is no completed step to read from");
    sdc_fault fault = sdc_share_nodes(s);
    return fault ? sdc_fail(error, sdc_fault_status(fault), "%s", sdc_fault_text(fault)) : SDC_OK;
}

/* The polynomial through the step's start and its nodes. */
void sdc_polynomial_at(const sdc_solver *s, double x, double *u) {
    double weights[SDC_MAX_NODES];
    double start_weight = 1;
    for (size_t j = 0; j < s->M; j++) {
        start_weight *= 1 - x / s->c[j];
        weights[j] = x / s->c[j];
        for (size_t i = 0; i < s->M; i++)
            if (i != j)
                weights[j] *= (x - s->c[i]) / (s->c[j] - s->c[i]);
    }
    sdc_combine(u, weights, s->M, s->u, s->n, s->n);
    const double *start = s->state + s->n, *end = sdc_node_state(s, s->M - 1);
    for (size_t i = 0; i < s->n; i++)
        u[i] += start_weight * start[i];
    /* An unknown at rest on the zero of a root function must not cross it by round-off. */
    for (size_t i = 0; s->events.count > 0 && i < s->n; i++)
        if (start[i] == end[i] && start[i] == s->u[i])
            u[i] = start[i];
}

/* The constraint makes z as accurate as y. But once an event has cut the step, g may be another. */
static sdc_fault output_at(sdc_solver *s, double t, double *u) {
    sdc_polynomial_at(s, ((t - s->step_start.t) - s->step_start.offset) / s->h, u);
    if (s->problem.nz == 0 || s->step_was_cut)
        return FAULT_NONE;
    return sdc_solve_constraint(s, sdc_instant_after(&s->clock, (sdc_time){.t = t}, 0), u,
                                u + s->n);
}

sdc_status sdc_solver_interpolate(sdc_solver *s, double t, double *y, double *z, sdc_error *error) {
    double first = smaller(s->step_start.t, s->clock.now.t);
    double last = larger(s->step_start.t, s->clock.now.t);
    if (s->started && t == s->clock.now.t) {
        sdc_solver_state(s, y, z);
        return SDC_OK;
    }
    sdc_status status = require_nodes(s, error);
    if (status != SDC_OK)
        return status;
    if (!(t >= first && t <= last))
        return sdc_fail(error, SDC_INVALID, "t = %.15g lies outside the last step, [%.15g, %.15g]",
                        t, first, last);
    double *u = s->work;
    sdc_fault fault = sdc_agree(s->options.exchange, s->M, output_at(s, t, u));
    if (fault)
        return sdc_fail(error, sdc_fault_status(fault), "output at t = %.15g: %s", t,
                        sdc_fault_text(fault));
    copy(y, u, s->ny);
    copy(z, u + s->ny, s->problem.nz);
    return SDC_OK;
}

sdc_status sdc_solver_node(sdc_solver *s, int node, double *t, double *y, double *z,
                           sdc_error *error) {
    if (node < 1 || node > s->options.nodes)
        return sdc_fail(error, SDC_INVALID, "node is %d; it must be from 1 to %d", node,
                        s->options.nodes);
    sdc_status status = require_nodes(s, error);
    if (status != SDC_OK)
        return status;
    const double *u = sdc_node_state(s, (size_t)node - 1);
    *t = s->step_start.t + s->h * s->c[node - 1];
    if (s->step_was_cut && !sdc_is_before(&s->clock, *t, s->clock.now.t))
        return sdc_fail(error, SDC_INVALID, "node %d lies past the event that ended the step",
                        node);
    copy(y, u, s->ny);
    copy(z, u + s->ny, s->problem.nz);
    return SDC_OK;
}
