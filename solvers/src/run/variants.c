/* The combinations of method, nodes, start and stop that do not exist, or are not implemented. */
#include "base/custom.h"
#include "base/error.h"
#include "run/options.h"

/* Step control is built on the error of Radau collocation. NULL if it can take these options. */
static const char *what_needs_fixed_steps(const sdc_options *o) {
    if (o->butcher_table)
        return "a Runge-Kutta method";
    if (o->node_family != SDC_RADAU)
        return o->node_family == SDC_GAUSS ? "SDC on Gauss nodes" : "SDC on Lobatto nodes";
    if (o->method == SDC_METHOD_E)
        return "SDC-E";
    if (o->start == SDC_START_COPY || o->start == SDC_START_EULER)
        return o->start == SDC_START_COPY ? "the start copy" : "the start euler";
    if (o->stop == SDC_STOP_RESIDUAL)
        return "the stop by residual";
    return o->measure ? "a stopping measure of your own" : NULL;
}

static bool has_explicit_node(const sdc_options *o) {
    size_t M = (size_t)o->nodes;
    for (size_t row = 0; o->q_delta && row < sdc_q_delta_count(o) * M; row++)
        if (o->q_delta[row * M + row % M] == 0 && (row % M > 0 || o->node_family != SDC_LOBATTO))
            return true;
    return o->preconditioner == SDC_EE || o->preconditioner == SDC_PICARD;
}

static const char *objection_to_embedding(const sdc_options *o) {
    if (has_explicit_node(o))
        return "SDC-E does not exist where Q_delta has a zero on its diagonal, as EE and PICARD "
               "have, since no equation is left for z; use SDC-C or an implicit preconditioner";
    if (o->preconditioner == SDC_FULL)
        return "with FULL, SDC-E is SDC-C; choose that, or another preconditioner";
    if (o->batch || o->start == SDC_START_EXTRAPOLATE)
        return "SDC-E has neither batched nodes nor the start extrapolate";
    return NULL;
}

static const char *objection_to_full_integration(const sdc_problem *problem, const sdc_options *o) {
    if (has_explicit_node(o))
        return "FI-SDC does not exist where Q_delta has a zero on its diagonal, as EE and PICARD "
               "have, since no equation is left for z'; use SDC-C or an implicit preconditioner";
    if (o->batch || o->node_family != SDC_RADAU)
        return "FI-SDC needs Radau nodes, and has no batched ones";
    if (problem->nz > 0 && sdc_options_are_adaptive(o) && o->preconditioner == SDC_MIN_SR_NS &&
        o->nodes > 1)
        return "with MIN-SR-NS the sweeps of FI-SDC diverge in z at any step size; use LU or "
               "MIN-SR-S";
    return NULL;
}

static const char *objection_to_full(const sdc_options *o) {
    if (o->node_family == SDC_LOBATTO)
        return "FULL needs the inverse of Q, which Lobatto nodes do not have; use LU";
    if (o->node_family == SDC_GAUSS && o->start == SDC_START_EXTRAPOLATE)
        return "FULL extrapolates from Radau nodes only; on Gauss nodes choose the start slope";
    if (o->start == SDC_START_EULER || o->stop == SDC_STOP_RESIDUAL)
        return "FULL solves no nodes one by one, so it has neither the start euler nor the stop by "
               "residual";
    return NULL;
}

/* An implicit problem's algebraic unknowns are found only where an implicit node ends the step. */
static const char *what_needs_semi_explicit_form(const sdc_options *o) {
    if (o->butcher_table)
        return "a Runge-Kutta method";
    if (o->node_family != SDC_RADAU)
        return o->node_family == SDC_GAUSS ? "SDC on Gauss nodes" : "SDC on Lobatto nodes";
    if (o->method == SDC_METHOD_SI || o->method == SDC_METHOD_E)
        return o->method == SDC_METHOD_SI ? "SI-SDC" : "SDC-E";
    if (has_explicit_node(o))
        return "a preconditioner with a zero on its diagonal, such as EE or PICARD,";
    return o->suppress_z ? "suppress_z" : NULL;
}

static bool has_stage_outside_step(const sdc_butcher_table *table) {
    const double round_off = 1e-14; /* of a node that is the sum of its row */
    for (int m = 0; m < table->stages; m++)
        if (table->c[m] < -round_off || table->c[m] > 1 + round_off)
            return true;
    return false;
}

static const char *objection_to(const sdc_problem *problem, const sdc_options *o) {
    if (o->method == SDC_METHOD_E && objection_to_embedding(o))
        return objection_to_embedding(o);
    if (o->method == SDC_METHOD_FI && objection_to_full_integration(problem, o))
        return objection_to_full_integration(problem, o);
    if (o->stop == SDC_STOP_RESIDUAL && (o->inexact || o->batch))
        return "the stop by residual needs converged node solves, one by one, so it goes with "
               "neither inexact nor batch";
    if (o->butcher_table && has_stage_outside_step(o->butcher_table) &&
        (problem->root_count > 0 || problem->breakpoint_count > 0))
        return "the Butcher table has a stage outside its step, which could lie past one of the "
               "problem's events or breakpoints";
    return o->preconditioner == SDC_FULL ? objection_to_full(o) : NULL;
}

sdc_status sdc_check_variant(const sdc_problem *problem, const sdc_options *o, sdc_error *error) {
    if (sdc_options_are_adaptive(o) && what_needs_fixed_steps(o))
        return sdc_fail(error, SDC_INVALID, "%s needs fixed steps; give dt, and no rtol or atol",
                        what_needs_fixed_steps(o));
    if (sdc_is_implicit(problem) && what_needs_semi_explicit_form(o))
        return sdc_fail(
            error, SDC_INVALID,
            "%s needs the form y' = f, 0 = g, and takes neither a mass matrix nor a residual",
            what_needs_semi_explicit_form(o));
    const char *objection = objection_to(problem, o);
    return objection ? sdc_fail(error, SDC_INVALID, "%s", objection) : SDC_OK;
}
