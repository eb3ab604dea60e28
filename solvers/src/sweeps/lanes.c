/* The sweep of by_node.c on transposed arrays, with one call to the problem for all nodes. */
#include "sweeps/lanes.h"
#include "base/vector.h"
#include "sweeps/sweeps.h"

static size_t node_of_lane(const sdc_step *s, size_t lane) {
    return lane < s->M ? lane : s->M - 1;
}

static void init(sdc_step *s) {
    sdc_memory *memory = &s->memory;
    sdc_lanes *lanes = s->lanes = sdc_allocate(memory, 1, sizeof *lanes);
    sdc_history_init(s);
    if (!lanes)
        return;
    size_t stride = (s->M + SDC_LANES - 1) / SDC_LANES * SDC_LANES;
    double *u = sdc_doubles(memory, s->n * stride);
    *lanes = (sdc_lanes){.kernels = SDC_BEST_TABLE(sdc_lane_kernels),
                         .ny = s->ny,
                         .n_judged = sdc_controls_z(s) ? s->n : s->ny,
                         .rtol = s->tolerances.rtol,
                         .t = sdc_doubles(memory, stride),
                         .a = sdc_doubles(memory, stride),
                         .r = sdc_doubles(memory, s->ny * stride),
                         .c = sdc_doubles(memory, stride),
                         .ones = sdc_doubles(memory, stride),
                         .quadrature = sdc_doubles(memory, stride),
                         .q_columns = sdc_doubles(memory, stride * stride),
                         .weights = sdc_doubles(memory, MAX_HISTORY * stride),
                         .previous = sdc_doubles(memory, s->n * stride),
                         .tolerance_weight =
                             s->adaptive ? s->tolerances.weight : sdc_doubles(memory, s->ny)};
    double *slopes = sdc_doubles(memory, s->ny * stride);
    if (memory->failed)
        return;
    lanes->batch = (sdc_batch){
        s->M,           stride, lanes->t, lanes->a, lanes->r, .y = u, .z = u + s->ny * stride,
        .slope = slopes};
    copy(lanes->quadrature, s->weights, s->M);
    for (size_t lane = 0; lane < stride; lane++) {
        size_t m = node_of_lane(s, lane);
        lanes->c[lane] = s->c[m];
        lanes->ones[lane] = 1;
        for (size_t j = 0; j < s->M; j++)
            lanes->q_columns[j * stride + lane] = s->q[m * s->M + j];
    }
}

static void set_a(sdc_step *s, int sweep) {
    const double *d = sdc_q_delta_of(s, sweep);
    for (size_t lane = 0; lane < s->lanes->batch.stride; lane++)
        s->lanes->a[lane] = s->h * d[node_of_lane(s, lane) * (s->M + 1)];
}

static void extrapolate(sdc_step *s) {
    const sdc_history *history = s->history;
    sdc_lanes *lanes = s->lanes;
    size_t stride = lanes->batch.stride;
    for (size_t lane = 0; lane < stride; lane++) {
        double weights[MAX_HISTORY];
        sdc_history_weights(s, node_of_lane(s, lane), weights);
        for (size_t j = 0; j < history->count; j++)
            lanes->weights[j * stride + lane] = weights[j];
    }
    lanes->kernels->spread(lanes, lanes->weights, history->count, history->rows, s->n, s->ny,
                           lanes->batch.slope);
    lanes->kernels->spread(lanes, lanes->weights, history->count, history->rows + s->ny, s->n,
                           s->problem.nz, lanes->batch.z);
}

static sdc_fault start_afresh(sdc_step *s) {
    const sdc_batch *batch = &s->lanes->batch;
    const sdc_lanes *lanes = s->lanes;
    lanes->kernels->spread(lanes, lanes->ones, 1, s->state, 0, s->n, batch->y);
    if (s->adaptive && s->options.start == SDC_START_EXTRAPOLATE) {
        lanes->kernels->spread(lanes, lanes->ones, 1, s->slope_0, 0, s->ny, batch->slope);
        return FAULT_NONE; /* Going by the nodes would add a sixth to the shortest runs. */
    }
    sdc_fault fault = sdc_spread(s);
    for (size_t lane = 0; !fault && lane < batch->stride; lane++)
        for (size_t i = 0; i < s->ny; i++)
            batch->slope[i * batch->stride + lane] = sdc_slope(s, node_of_lane(s, lane))[i];
    return fault;
}

static sdc_fault spread(sdc_step *s) {
    sdc_lanes *lanes = s->lanes;
    bool extrapolates = s->options.start == SDC_START_EXTRAPOLATE && s->last_h != 0;
    sdc_fault fault = FAULT_NONE;
    if (extrapolates)
        extrapolate(s);
    else if ((fault = start_afresh(s)))
        return fault;
    for (size_t lane = 0; lane < lanes->batch.stride; lane++)
        lanes->t[lane] = sdc_instant_in_step(s, lanes->c[lane]).t;
    set_a(s, 1);
    lanes->z_factor = sdc_z_change_factor(s);
    lanes->batch.inexact = s->inexact;
    lanes->kernels->integrate(lanes, s->state, s->h, extrapolates);
    return FAULT_NONE;
}

static void store_node(sdc_step *s, size_t m) {
    const sdc_batch *batch = &s->lanes->batch;
    double *restrict u = sdc_node_state(s, m);
    for (size_t i = 0; i < s->n; i++)
        u[i] = batch->y[i * batch->stride + m];
}

static void store(sdc_step *s) {
    const sdc_batch *batch = &s->lanes->batch;
    for (size_t m = 0; m < s->M; m++) {
        double *restrict F = sdc_slope(s, m);
        store_node(s, m);
        for (size_t i = 0; i < s->ny; i++)
            F[i] = batch->slope[i * batch->stride + m];
    }
}

static sdc_fault sweep(sdc_step *s, double *change) {
    sdc_lanes *lanes = s->lanes;
    lanes->batch.iterations = 0;
    sdc_fault fault = sdc_call_batch_solver(&s->model, &lanes->batch);
    s->counters.node_solves += (long)s->M - s->starts_at_node;
    s->counters.node_iterations += lanes->batch.iterations * (long)s->M;
    if (fault)
        return fault;
    if (s->q_delta_count > 1)
        set_a(s, s->sweeps + 1);
    *change = lanes->kernels->integrate(lanes, s->state, s->h, s->options.method == SDC_METHOD_SI);
    if (!s->ends_at_node)
        store(s);
    else if (!s->adaptive || s->options.on_sweep)
        store_node(s, s->M - 1);
    /* The repeat node by node finds out which node it was. */
    return isfinite(*change) ? FAULT_NONE : FAULT_NODE_SOLVER;
}

static sdc_fault attempt(sdc_step *s) {
    sdc_fault fault = spread(s);
    if (!fault)
        fault = sdc_sweep_until_done(s, sweep, sdc_judge_sweep);
    if (!fault)
        store(s);
    return fault;
}

const sdc_sweeper sdc_sweeper_in_lanes = {.init = init, attempt, sdc_history_record};
