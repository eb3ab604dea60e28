/* What ranks tell each other. Every message is laid out node by node, whatever the rank count. */
#include "base/vector.h"
#include "sweeps/sweeps.h"

size_t sdc_first_node(size_t nodes, int rank, int ranks) {
    /* Rounding up gives the last rank, whose nodes cost most, the smaller block. */
    return (nodes * (size_t)rank + (size_t)ranks - 1) / (size_t)ranks;
}

int sdc_rank_of_node(int node, int nodes, int ranks) {
    int rank = 0;
    while (rank + 1 < ranks && sdc_first_node((size_t)nodes, rank + 1, ranks) <= (size_t)node)
        rank++;
    return rank;
}

/* A row a node, and `tail` values more from the last rank. */
static sdc_fault gather_rows(sdc_exchange *exchange, size_t nodes, double *rows, size_t stride,
                             size_t tail) {
    size_t bounds[SDC_MAX_NODES + 1];
    for (int rank = 0; rank < exchange->ranks; rank++)
        bounds[rank] = sdc_first_node(nodes, rank, exchange->ranks) * stride;
    bounds[exchange->ranks] = nodes * stride + tail;
    return exchange->gather(exchange, rows, bounds) == 0 ? FAULT_NONE : FAULT_EXCHANGE;
}

sdc_fault sdc_agree_among(sdc_exchange *exchange, size_t nodes, sdc_fault fault) {
    if (!exchange)
        return fault;
    double faults[SDC_MAX_NODES];
    for (size_t m = 0; m < nodes; m++)
        faults[m] = fault;
    if (gather_rows(exchange, nodes, faults, 1, 0))
        return FAULT_EXCHANGE;
    for (size_t m = 0; m < nodes; m++)
        if (faults[m] != FAULT_NONE)
            return (sdc_fault)faults[m];
    return FAULT_NONE;
}

sdc_fault sdc_share_largest(sdc_step *s, double *value) {
    if (!s->exchange)
        return FAULT_NONE;
    double values[SDC_MAX_NODES];
    for (size_t m = 0; m < s->M; m++)
        values[m] = *value;
    s->counters.exchanges++;
    sdc_fault fault = gather_rows(s->exchange, s->M, values, 1, 0);
    *value = max_norm(values, s->M);
    return fault;
}

/* Row M is that of the weights. */
static void integrate_row(sdc_step *s, size_t m, size_t first, size_t end) {
    sdc_combine(sdc_integral(s, m), (m < s->M ? s->q + m * s->M : s->weights) + first, end - first,
                sdc_slope(s, first), sdc_slope_stride(s), s->width);
}

void sdc_integrate_slopes(sdc_step *s) {
    for (size_t i = 0; i < s->width; i += CACHED_STRETCH)
        for (size_t m = s->first; m < s->end; m++)
            sdc_combine(sdc_integral(s, m) + i, s->q + m * s->M, s->M, s->slopes + i,
                        sdc_slope_stride(s), stretch_from(i, s->width));
    if (s->end < s->M && sdc_reads_off(s))
        integrate_row(s, s->M - 1, 0, s->M);
}

/* u_M rides behind the slopes. What is read off from them need not be sent. */
static sdc_fault gather_slopes(sdc_step *s) {
    size_t skipped = sdc_reads_off(s) ? s->width : 0;
    size_t count = s->n - skipped;
    double *end_state = sdc_last_node(s) + skipped, *tail = sdc_slope(s, s->M);
    if (s->end == s->M)
        copy(tail, end_state, count);
    sdc_fault fault = gather_rows(s->exchange, s->M, s->slopes, sdc_slope_stride(s), count);
    if (s->end < s->M)
        copy(end_state, tail, count);
    return fault;
}

static sdc_fault reduce_slopes(sdc_step *s) {
    sdc_exchange *exchange = s->exchange;
    for (size_t m = 0; m <= s->end_row; m++) {
        integrate_row(s, m, s->first, s->end);
        for (size_t i = 0; i < REPORT_SIZE; i++)
            sdc_integral(s, m)[s->width + i] =
                m >= s->first && m < s->end ? sdc_report(s, m)[i] : 0;
    }
    if (exchange->sum(exchange, s->integrals, (s->end_row + 1) * sdc_slope_stride(s)) != 0)
        return FAULT_EXCHANGE;
    for (size_t m = 0; m < s->M; m++)
        copy(sdc_report(s, m), sdc_integral(s, m) + s->width, REPORT_SIZE);
    return FAULT_NONE;
}

sdc_fault sdc_exchange_slopes(sdc_step *s, double *change) {
    if (s->exchange) {
        s->counters.exchanges++;
        if (sdc_reduces(s) ? reduce_slopes(s) : gather_slopes(s))
            return FAULT_EXCHANGE;
    }
    *change = 0;
    for (size_t m = 0; m < s->M; m++) {
        const double *report = sdc_report(s, m);
        if (report[REPORT_FAULT] != FAULT_NONE) {
            s->failed_node = (int)m + 1;
            return (sdc_fault)report[REPORT_FAULT];
        }
        *change += report[REPORT_CHANGE];
    }
    if (!sdc_reduces(s))
        sdc_integrate_slopes(s);
    return FAULT_NONE;
}

sdc_fault sdc_share_from_last(sdc_step *s, double *values, size_t count) {
    sdc_exchange *exchange = s->exchange;
    s->counters.exchanges++;
    return exchange->broadcast(exchange, values, count, exchange->ranks - 1) == 0 ? FAULT_NONE
                                                                                  : FAULT_EXCHANGE;
}

sdc_fault sdc_share_nodes(sdc_step *s) {
    sdc_exchange *exchange = s->exchange;
    if (!exchange || s->nodes_shared)
        return FAULT_NONE;
    s->nodes_shared = true;
    s->counters.exchanges += sdc_reduces(s) ? 2 : 1;
    if (sdc_reduces(s) && gather_rows(exchange, s->M, s->slopes, sdc_slope_stride(s), 0))
        return FAULT_EXCHANGE;
    return gather_rows(exchange, s->M, s->u, s->n, 0);
}
