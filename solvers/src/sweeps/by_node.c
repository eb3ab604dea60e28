/* The sweep, for all methods and any number of ranks (Bolten and Wimmer,
 * Spectral deferred corrections parallelized across the method for differential-algebraic
 * equations). For each node m:
 *
 *     r = y_n + h sum_j q_mj F_j - a F_m + h sum_(j<m) d_mj (new F_j - old F_j),    a = h d_mm
 *     y = r + a f(t_m, y, z),    0 = g(t_m, y, z),    new F_m = f(t_m, y, z)
 */
#include "base/vector.h"
#include "sweeps/supervision.h"
#include "sweeps/sweeps.h"

/* Where node solves are costly and follow each other, the first sweep is a multistep method. Each
 * node is then predicted from the one before, which is far nearer than the last step. */
static bool starts_node_by_node(const sdc_step *s) {
    return sdc_sweeps_use_krylov(s) && s->adaptive && !s->diagonal && s->last_h != 0 &&
           s->options.start == SDC_START_EXTRAPOLATE && s->width == s->ny;
}

static void form_r(sdc_step *s, size_t m, const double *d) {
    const double *y_n = s->state, *integral = sdc_integral(s, m), *F = sdc_slope(s, m);
    double *restrict r = s->r;
    double h = s->h, d_mm = d[m];
    if (s->sweeps == 1 && starts_node_by_node(s)) {
        sdc_predict_node(s, m);
        for (size_t i = 0; i < s->ny; i++)
            r[i] = sdc_node_state(s, m)[i] - h * d_mm * F[i];
        return;
    }
    if (s->diagonal) {
        for (size_t i = 0; i < s->ny; i++)
            r[i] = y_n[i] + h * (integral[i] - d_mm * F[i]);
        return;
    }
    sdc_combine(r, d, m, s->corrections, s->width, s->ny);
    for (size_t i = 0; i < s->ny; i++)
        r[i] = y_n[i] + h * (integral[i] - d_mm * F[i] + r[i]);
}

/* z may magnify a change of y, and after a single inner iteration it may lag without y showing it.
 * Its tolerance grows with it, as it may have been zero at the step's start. */
static double z_change(const sdc_step *s, const double *z) {
    const double *weight = s->tolerances.weight + s->ny, *rtol = s->tolerances.rtol + s->ny;
    double change = 0;
#pragma omp simd reduction(max : change)
    for (size_t i = 0; i < s->problem.nz; i++)
        change = larger(
            fabs(z[i] - s->last_z[i]) * weight[i] / (1 + weight[i] * rtol[i] * fabs(z[i])), change);
    return change;
}

/* The node's share of the step's change, in units of the tolerance. Where the sweeps carry Newton's
 * method on, the last node's z counts in full, since it is the answer. */
static double node_change(const sdc_step *s, size_t m, const double *correction) {
    double change = fabs(s->h) * weighted_norm(correction, s->tolerances.weight, s->width);
    double share = s->weights[m], z_moved = 0;
    bool carries_newton = s->inexact && !s->structured;
    if (carries_newton)
        change = larger(change, larger(sdc_z_change_factor(s) * s->linear[m].last_update,
                                       s->linear[m].left * larger(1, s->linear[m].gain)));
    if (sdc_controls_z(s))
        z_moved = sdc_z_change_factor(s) * z_change(s, sdc_node_state(s, m) + s->ny);
    return larger(share * change, (carries_newton && m == s->M - 1 ? 1 : share) * z_moved);
}

static sdc_fault sweep_node(sdc_step *s, size_t m, const double *d) {
    double *u = sdc_node_state(s, m), *F = sdc_slope(s, m);
    double *correction = s->corrections + m * s->width;
    bool corrections_needed = !s->diagonal || s->adaptive;
    form_r(s, m, d);
    if (sdc_controls_z(s))
        copy(s->last_z, u + s->ny, s->problem.nz);
    sdc_node node = {.a = s->h * d[m],
                     .r = s->r,
                     .y = u,
                     .z = u + s->ny,
                     .slope = corrections_needed ? correction : F,
                     .inexact = s->inexact,
                     .last_slope = F};
    sdc_instant when = sdc_instant_in_step(s, s->c[m]);
    sdc_fault fault = s->solve_in_sweep(s, m, &when, &node);
    if (fault || !corrections_needed)
        return fault;
#pragma omp simd
    for (size_t i = 0; i < s->width; i++) {
        double slope = correction[i];
        correction[i] = slope - F[i];
        F[i] = slope;
    }
    if (s->adaptive)
        sdc_report(s, m)[REPORT_CHANGE] = node_change(s, m, correction);
    return FAULT_NONE;
}

static sdc_fault sweep(sdc_step *s, double *change) {
    const double *q_delta = sdc_q_delta_of(s, s->sweeps);
    sdc_fault fault = FAULT_NONE;
    for (size_t m = s->first; m < s->end; m++) {
        if (!fault)
            fault = sweep_node(s, m, q_delta + m * s->M);
        sdc_report(s, m)[REPORT_FAULT] = fault;
    }
    fault = sdc_exchange_slopes(s, change);
    if (!fault && s->options.stop == SDC_STOP_RESIDUAL)
        fault = sdc_measure_residual(s, change);
    if (!fault && sdc_reads_off(s)) {
        for (size_t m = s->first; m < s->end; m++)
            sdc_read_off(s, m, s->width);
        if (s->end < s->M)
            sdc_read_off(s, s->M - 1, s->width);
    }
    return fault;
}

/* Jacobians are kept while steps need no more sweeps than this. */
static sdc_fault attempt(sdc_step *s) {
    enum { QUICK_SWEEPS = 5 };
    if (s->options.inexact && !s->adaptive)
        sdc_forget_jacobians(s);
    sdc_fault fault = s->implicit && s->adaptive
                          ? sdc_weigh_equations(&s->newton, sdc_instant_now(s).t, s->state, NULL)
                          : FAULT_NONE;
    if (!fault)
        fault = sdc_linear_solver_start_attempt(s);
    if (!fault && (starts_node_by_node(s) || !(fault = sdc_spread(s))))
        fault = sdc_sweep_until_done(s, sweep, sdc_judge_sweep);
    if (s->adaptive && s->sweeps > QUICK_SWEEPS)
        sdc_forget_jacobians(s);
    s->holds_size = s->newton.reuse && s->sweeps <= QUICK_SWEEPS;
    if (!fault && sdc_reduces(s))
        fault = sdc_share_from_last(s, sdc_last_node(s), s->n);
    return fault;
}

const sdc_sweeper sdc_sweeper_by_node = {.init = sdc_history_init, attempt, sdc_history_record};
