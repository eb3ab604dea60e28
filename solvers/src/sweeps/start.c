/* The values and slopes from which the sweeps of a step begin. */
#include "base/vector.h"
#include "sweeps/sweeps.h"

static inline sdc_fault evaluate_slope(sdc_step *s, double x, double *slope) {
    double t = sdc_instant_in_step(s, x).t;
    return s->options.method == SDC_METHOD_E
               ? sdc_evaluate(&s->model, t, s->state, slope)
               : sdc_evaluate_one(&s->model, SDC_F, t, s->state, slope);
}

static sdc_fault spread_by_evaluation(sdc_step *s) {
    for (size_t m = s->first; m < s->end; m++)
        sdc_report(s, m)[REPORT_FAULT] = evaluate_slope(s, s->c[m], sdc_slope(s, m));
    double change;
    return sdc_exchange_slopes(s, &change);
}

static sdc_fault spread_by_copying(sdc_step *s) {
    sdc_fault fault = evaluate_slope(s, 0, sdc_slope(s, s->first));
    for (size_t m = s->first; m < s->end; m++) {
        if (m > s->first)
            copy(sdc_slope(s, m), sdc_slope(s, s->first), s->width);
        sdc_report(s, m)[REPORT_FAULT] = fault;
    }
    double change;
    return sdc_exchange_slopes(s, &change);
}

/* The solve has the spare's Jacobian, so that those of the nodes do not depend on the rank count.
 */
static sdc_fault take_euler_step(sdc_step *s, size_t m) {
    double *u = sdc_node_state(s, m), *F = sdc_slope(s, m);
    copy(u, m > 0 ? sdc_node_state(s, m - 1) : s->state, s->n);
    memset(F, 0, s->width * sizeof *F);
    if (m == 0 && s->starts_at_node) {
        copy(F, s->slope_0, s->ny);
        return FAULT_NONE;
    }
    copy(s->r, u, s->ny);
    sdc_node node = {.a = s->h * (s->c[m] - (m > 0 ? s->c[m - 1] : 0)),
                     .r = s->r,
                     .y = u,
                     .z = u + s->ny,
                     .slope = F};
    sdc_instant when = sdc_instant_in_step(s, s->c[m]);
    s->counters.node_solves++;
    return sdc_solve_node(s, s->M, &when, &node);
}

/* The provisional solution is serial by nature, so each rank takes all steps up to its own nodes.
 */
static sdc_fault spread_by_euler_steps(sdc_step *s) {
    sdc_fault fault = FAULT_NONE;
    if (s->linear)
        s->spare->has_jacobian = false;
    for (size_t m = 0; m < s->end; m++) {
        if (!fault)
            fault = take_euler_step(s, m);
        sdc_report(s, m)[REPORT_FAULT] = fault;
    }
    double change;
    return sdc_exchange_slopes(s, &change);
}

/* Every rank has the history, so this needs no exchange. */
static void spread_by_extrapolation(sdc_step *s) {
    const sdc_history *history = s->history;
    for (size_t m = 0; m < s->M; m++) {
        double weights[MAX_HISTORY];
        sdc_history_weights(s, m, weights);
        sdc_combine(sdc_slope(s, m), weights, history->count, history->rows, s->n, s->ny);
        sdc_combine(sdc_node_state(s, m) + s->ny, weights, history->count, history->rows + s->ny,
                    s->n, s->problem.nz);
    }
    sdc_integrate_slopes(s);
    for (size_t m = s->first; m < s->end; m++)
        sdc_read_off(s, m, s->ny);
}

/* An implicit problem has no f to evaluate, so the slope at the step's start stands in. */
sdc_fault sdc_spread(sdc_step *s) {
    sdc_start start = s->options.start;
    for (size_t m = 0; s->width > s->ny && m < s->M; m++) /* Nothing is known of z'. */
        memset(sdc_slope(s, m) + s->ny, 0, s->problem.nz * sizeof(double));
    if (start == SDC_START_EXTRAPOLATE && s->history && s->last_h != 0) {
        spread_by_extrapolation(s);
        return FAULT_NONE;
    }
    if (start == SDC_START_EULER)
        return spread_by_euler_steps(s);
    for (size_t m = s->first; m < s->end; m++)
        copy(sdc_node_state(s, m), s->state, s->n);
    if (start == SDC_START_COPY && !s->implicit)
        return spread_by_copying(s);
    if ((start == SDC_START_SLOPE || (start == SDC_START_EXTRAPOLATE && !s->adaptive)) &&
        !s->implicit)
        return spread_by_evaluation(s);
    for (size_t m = 0; m < s->M; m++) {
        if (start == SDC_START_ZERO)
            memset(sdc_slope(s, m), 0, s->width * sizeof(double));
        else
            copy(sdc_slope(s, m), s->slope_0, s->ny);
    }
    sdc_integrate_slopes(s);
    for (size_t m = s->first; sdc_is_nonlinear_in_slope(s) && m < s->end; m++)
        sdc_read_off(s, m, s->ny);
    return FAULT_NONE;
}
