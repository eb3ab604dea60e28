/* The values and slopes from which the sweeps of a step begin. */
#include "base/vector.h"
#include "sweeps/sweeps.h"

static sdc_fault spread_by_evaluation(sdc_step *s) {
    for (size_t m = s->first; m < s->end; m++)
        sdc_report(s, m)[REPORT_FAULT] = sdc_evaluate_one(
            &s->model, SDC_F, sdc_instant_in_step(s, s->c[m]).t, s->state, sdc_slope(s, m));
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
        sdc_read_off_y(s, m);
}

sdc_fault sdc_spread(sdc_step *s) {
    sdc_start start = s->options.start;
    if (start == SDC_START_EXTRAPOLATE && s->history && s->last_h != 0) {
        spread_by_extrapolation(s);
        return FAULT_NONE;
    }
    for (size_t m = s->first; m < s->end; m++)
        copy(sdc_node_state(s, m), s->state, s->n);
    if (start == SDC_START_SLOPE || (start == SDC_START_EXTRAPOLATE && !s->adaptive))
        return spread_by_evaluation(s);
    for (size_t m = 0; m < s->M; m++) {
        if (start == SDC_START_ZERO)
            memset(sdc_slope(s, m), 0, s->ny * sizeof(double));
        else
            copy(sdc_slope(s, m), s->slope_0, s->ny);
    }
    sdc_integrate_slopes(s);
    return FAULT_NONE;
}
