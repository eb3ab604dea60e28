/* Step size control. The estimate is the defect of the collocation polynomial at the step's start,
 * and the controller is Gustafsson's predictive one (Hairer and Wanner, Solving Ordinary
 * Differential Equations II, section IV.8). F_0 is the previous step's last slope and never a new
 * evaluation of f, so stiffness does not inflate the estimate and no Jacobian is needed. */
#include "solver.h"
#include "vector.h"

#include <float.h>

enum { MAX_FAILURES_IN_A_ROW = 60 };
static const double safety = 0.85;
static const double finest_relative_tolerance = 10 * DBL_EPSILON;

void sdc_control_init(sdc_solver *s) {
    const sdc_options *o = &s->options;
    sdc_control *control = &s->control;
    control->rtol = sdc_doubles(&s->memory, s->n);
    control->atol = sdc_doubles(&s->memory, s->n);
    control->weight = sdc_doubles(&s->memory, s->n);
    control->slope = sdc_doubles(&s->memory, s->ny);
    if (s->memory.failed)
        return;
    control->smallest_rtol = 1e-2;
    for (size_t i = 0; i < s->n; i++) {
        double rtol = control->rtol[i] = o->rtols ? o->rtols[i] : o->rtol;
        double atol = control->atol[i] = o->atols ? o->atols[i] : o->atol;
        control->smallest_rtol = smaller(control->smallest_rtol, rtol > 0 ? rtol : atol);
    }
    control->smallest_rtol = larger(control->smallest_rtol, DBL_EPSILON);
    /* Step ends have order 2M where the estimate has M + 1. */
    double exponent = (double)(s->M + 1) / (double)(2 * s->M) - 1;
    control->allowance =
        o->control_step_ends ? larger(1, 0.1 * pow(control->smallest_rtol, exponent)) : 1;
    s->newton.step_weight = control->weight;
    s->newton.rtol = control->smallest_rtol;
}

/* Returns the first of y whose tolerance is below its round-off, or ny. The weights of z only steer
 * Newton's method, and allow for the round-off that large unknowns pass to small ones. */
static size_t update_weights(sdc_solver *s) {
    sdc_control *control = &s->control;
    const double *u = s->state;
    size_t unreachable = s->ny;
    for (size_t i = s->ny; i-- > 0;) {
        double tolerance = control->atol[i] + control->rtol[i] * fabs(u[i]);
        if (tolerance <= finest_relative_tolerance * fabs(u[i]))
            unreachable = i;
        control->weight[i] = 1 / larger(tolerance, DBL_MIN);
    }
    if (s->options.batch && s->counters.steps > 0)
        return unreachable;
    double z_size = 0.01 * max_norm(u + s->ny, s->problem.nz);
    double noise = 100 * DBL_EPSILON * max_norm(u, s->n) + DBL_MIN;
    for (size_t i = s->ny; i < s->n; i++)
        control->weight[i] =
            1 / (control->atol[i] + control->rtol[i] * larger(fabs(u[i]), z_size) + noise);
    return unreachable;
}

/* The time in which y changes by its own size, cut to what the order can cover. Too long a guess
 * costs one rejection. */
static double first_step(sdc_solver *s) {
    const sdc_control *control = &s->control;
    double span = s->t_end - s->t;
    double size = larger(weighted_norm(s->state, control->weight, s->ny), 1);
    double speed = weighted_norm(control->slope, control->weight, s->ny);
    if (!(speed * span > 1e-3 * size))
        return 0.01 * span;
    double order = (double)(s->M + 1);
    double h = order * size / speed * pow(control->allowance / size, 1 / order);
    return larger(h, 1e3 * DBL_EPSILON * fabs(s->t));
}

sdc_fault sdc_control_start(sdc_solver *s) {
    sdc_control *control = &s->control;
    sdc_fault fault = sdc_solve_constraint(s, s->t, s->state, control->slope);
    if (fault)
        return fault;
    update_weights(s);
    control->h = s->options.dt > 0 ? s->options.dt : first_step(s);
    control->last_h = 0;
    control->initial_size =
        larger(max_norm(s->state, s->ny), max_norm(control->atol, s->ny) / control->smallest_rtol);
    return FAULT_NONE;
}

/* Relative to what is allowed. An unknown that grows within the step gets its larger tolerance. */
static double estimate_error(sdc_solver *s) {
    const sdc_control *control = &s->control;
    const double *end = sdc_node_state(s, s->M - 1);
    double *defect = s->work;
    double error = 0;
    sdc_combine(defect, control->defect + 1, s->M, s->slopes, sdc_slope_stride(s), s->ny);
#pragma omp simd reduction(max : error)
    for (size_t i = 0; i < s->ny; i++) {
        double size = larger(fabs(s->state[i]), fabs(end[i]));
        error = larger(fabs(defect[i] + control->defect[0] * control->slope[i]) /
                           (control->atol[i] + control->rtol[i] * size),
                       error);
    }
    return larger(s->h * error / control->allowance, 1e-12);
}

static void plan_next_step(sdc_solver *s, double error, bool was_rejected) {
    sdc_control *control = &s->control;
    double shrink = pow(error, 1 / (double)(s->M + 1));
    double factor = safety / shrink;
    if (control->last_h > 0)
        factor *= smaller(1, s->h / control->last_h * control->last_error / shrink);
    control->last_h = s->h;
    control->last_error = larger(shrink, 0.5);
    bool sweeps_were_slow = 4 * s->sweeps > 3 * s->options.k_max;
    factor = larger(0.2, smaller(factor, was_rejected || sweeps_were_slow ? 1 : 5));
    if (s->newton.reuse && !s->options.inexact && factor > 1 && factor < 1.2)
        factor = 1; /* keeps the factorizations */
    control->h = s->h * factor;
}

static sdc_status give_up(sdc_solver *s, sdc_fault fault, sdc_error *error) {
    double size = max_norm(s->state, s->ny);
    if (sdc_agree(s->options.exchange, s->M, sdc_verify_index(s, s->t, s->state)) ==
        FAULT_NOT_INDEX_1)
        return sdc_step_failed(s, FAULT_NOT_INDEX_1, error);
    bool callback_failed = fault >= FAULT_F_NOT_FINITE && fault <= FAULT_JACOBIAN;
    /* Near a pole, y would change by its own size within a few round-offs of t. */
    double speed = max_norm(s->control.slope, s->ny);
    if (size > 100 * s->control.initial_size && speed * 1e-9 * fabs(s->t) > size)
        return sdc_fail(error, SDC_STEP_TOO_SMALL,
                        "the solution blows up near t = %.15g: it has grown to %.3g and the step "
                        "size has fallen to %.3g",
                        s->t, size, s->control.h);
    if (callback_failed)
        return sdc_step_failed(s, fault, error);
    return sdc_fail(
        error, SDC_STEP_TOO_SMALL,
        "the step size fell to %.3g at t = %.15g, where %s; if an input jumps there, end the run "
        "at the jump and start anew; otherwise the solution may be singular, or atol too small",
        s->control.h, s->t, sdc_fault_text(fault));
}

/* Splits what remains into equal steps once the end is near, so that no sliver is left. */
static double fit_step(const sdc_solver *s) {
    double limit = s->options.dt_max > 0 ? s->options.dt_max : HUGE_VAL;
    double h = smaller(s->control.h, limit), remaining = s->t_end - s->t;
    if (remaining <= smaller(1.1 * h, limit))
        return remaining;
    return remaining < 2 * h ? remaining / 2 : h;
}

static sdc_status check_limits(sdc_solver *s, sdc_error *error) {
    size_t i = update_weights(s);
    if (i < s->ny)
        return sdc_fail(error, SDC_TOLERANCE_TOO_SMALL,
                        "the tolerance cannot be reached in double precision: at t = %.15g, y[%zu] "
                        "is %.3g with rtol %.3g and atol %.3g; raise either",
                        s->t, i, s->state[i], s->control.rtol[i], s->control.atol[i]);
    if (s->counters.steps + s->counters.rejected_steps >= s->options.max_steps)
        return sdc_fail(error, SDC_TOO_MANY_STEPS,
                        "%ld attempted steps reached only t = %.15g, with a step size of %.3g; "
                        "loosen the tolerance, use LU if the problem is stiff, or raise max_steps",
                        s->options.max_steps, s->t, s->control.h);
    return SDC_OK;
}

static void reject(sdc_solver *s, sdc_fault fault, double estimate) {
    s->counters.rejected_steps++;
    if (fault == FAULT_ERROR_TEST) {
        s->control.h = s->h * larger(0.1, safety * pow(estimate, -1 / (double)(s->M + 1)));
        return;
    }
    /* A failed sweep stops at different nodes on different rank counts; this evens them out. */
    sdc_forget_jacobians(s);
    s->control.h = s->h * (s->counters.steps == 0 ? 0.1 : 0.4);
}

sdc_status sdc_adaptive_step(sdc_solver *s, double *t_next, sdc_error *error) {
    sdc_status status = check_limits(s, error);
    sdc_fault fault = FAULT_ERROR_TEST;
    for (int failures = 0; status == SDC_OK; failures++) {
        double h = fit_step(s), estimate = 0;
        bool last = h == s->t_end - s->t;
        if ((!last && h <= 16 * DBL_EPSILON * fabs(s->t)) || failures == MAX_FAILURES_IN_A_ROW)
            return give_up(s, fault, error);
        /* The step that t can really take, so that its round-off does not pile up. */
        *t_next = last ? s->t_end : s->t + h;
        fault = sdc_attempt_step(s, fabs(*t_next - s->t - h) > 1e-12 * h ? *t_next - s->t : h);
        if (!fault && (sdc_reduces(s) || s->options.start == SDC_START_EXTRAPOLATE))
            fault = sdc_share_nodes(s);
        if (!fault && !((estimate = estimate_error(s)) <= 1))
            fault = FAULT_ERROR_TEST;
        if (!fault) {
            if (!last)
                plan_next_step(s, estimate, failures > 0);
            copy(s->control.slope, sdc_slope(s, s->M - 1), s->ny);
            break;
        }
        if (sdc_fault_is_final(fault))
            return sdc_step_failed(s, fault, error);
        reject(s, fault, estimate);
    }
    return status;
}
