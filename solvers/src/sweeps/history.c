/* Starts a step from the polynomial of the last one. */
#include "base/vector.h"
#include "sweeps/sweeps.h"

/* Through many nodes the polynomial swings wildly a step further on, so with a large M some
 * spread-out ones stand in for it. */
void sdc_history_init(sdc_step *s) {
    sdc_history *history = s->history = sdc_allocate(&s->memory, 1, sizeof *history);
    if (!history || s->options.start != SDC_START_EXTRAPOLATE)
        return;
    size_t count = history->count = s->M < MAX_HISTORY ? s->M : MAX_HISTORY;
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

void sdc_history_record(sdc_step *s) {
    sdc_history *history = s->history;
    for (size_t j = 0; j < history->count; j++) {
        double *row = history->rows + j * s->n;
        copy(row, sdc_slope(s, history->node[j]), s->ny);
        copy(row + s->ny, sdc_node_state(s, history->node[j]) + s->ny, s->problem.nz);
    }
}

/* Lagrange's products, from the factors before each node and those after it. */
void sdc_history_weights(const sdc_step *s, size_t m, double *weights) {
    const sdc_history *history = s->history;
    double x = 1 + s->c[m] * s->h / s->last_h, before = 1, after = 1;
    for (size_t j = 0; j < history->count; j++) {
        weights[j] = history->scale[j] * before;
        before *= x - s->c[history->node[j]];
    }
    for (size_t j = history->count; j-- > 0;) {
        weights[j] *= after;
        after *= x - s->c[history->node[j]];
    }
}
