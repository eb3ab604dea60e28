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

static void lagrange_weights(const double *points, size_t count, double x, double *weights) {
    for (size_t j = 0; j < count; j++) {
        weights[j] = 1;
        for (size_t i = 0; i < count; i++)
            if (i != j)
                weights[j] *= (x - points[i]) / (points[j] - points[i]);
    }
}

/* The step's own quadrature rule integrates the polynomial exactly. */
static void integral_weights(const sdc_step *s, const double *points, size_t count, double from,
                             double to, double *weights) {
    memset(weights, 0, count * sizeof *weights);
    for (size_t k = 0; k < s->M; k++) {
        double at_node[MAX_HISTORY];
        lagrange_weights(points, count, from + (to - from) * s->c[k], at_node);
        for (size_t j = 0; j < count; j++)
            weights[j] += s->h * (to - from) * s->weights[k] * at_node[j];
    }
}

static void add_rows(double *restrict out, const double *weights, const double *const *rows,
                     size_t count, size_t n) {
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < n; i++)
            out[i] += weights[j] * rows[j][i];
}

void sdc_predict_node(sdc_step *s, size_t m) {
    const sdc_history *history = s->history;
    const double *slopes[MAX_HISTORY], *zs[MAX_HISTORY];
    double points[MAX_HISTORY], weights[MAX_HISTORY], *u = sdc_node_state(s, m);
    size_t count = history->count;
    for (size_t j = 0; j < count; j++) {
        points[j] = j < m ? s->c[m - 1 - j] : (s->c[history->node[j - m]] - 1) * s->last_h / s->h;
        slopes[j] = j < m ? sdc_slope(s, m - 1 - j) : history->rows + (j - m) * s->n;
        zs[j] = (j < m ? sdc_node_state(s, m - 1 - j) : slopes[j]) + s->ny;
    }
    integral_weights(s, points, count, m > 0 ? s->c[m - 1] : 0, s->c[m], weights);
    memcpy(u, m > 0 ? sdc_node_state(s, m - 1) : s->state, s->ny * sizeof *u);
    memset(u + s->ny, 0, s->problem.nz * sizeof *u);
    memset(sdc_slope(s, m), 0, s->ny * sizeof *u);
    add_rows(u, weights, slopes, count, s->ny);
    lagrange_weights(points, count, s->c[m], weights);
    add_rows(sdc_slope(s, m), weights, slopes, count, s->ny);
    add_rows(u + s->ny, weights, zs, count, s->problem.nz);
}
