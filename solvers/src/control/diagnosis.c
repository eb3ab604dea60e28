#include "control/diagnosis.h"

#include "base/coefficients.h"
#include "model/singularity.h"

static bool is_ill_conditioned(sdc_step *s) {
    if (s->implicit)
        return false;
    s->newton.is_ill_conditioned = false;
    return !sdc_verify_index(s, sdc_instant_now(s).t, s->state) && s->newton.is_ill_conditioned;
}

static bool has_distant_time_scales(const sdc_step *s) {
    const double most_ratio = 1e9;
    return s->implicit && s->implicit->found.slowest > most_ratio * s->implicit->found.fastest;
}

/* An entry that could have stopped the run comes before one that is merely inexact. */
sdc_status sdc_blame_model(sdc_step *s, sdc_status status, sdc_error *error) {
    bool may_be_the_cause = status == SDC_DIVERGED || status == SDC_NOT_INDEX_1 ||
                            status == SDC_STEP_TOO_SMALL || status == SDC_TOO_MANY_STEPS ||
                            status == SDC_CHATTERING || status == SDC_OUT_OF_BOUNDS ||
                            status == SDC_INVALID;
    if (!error || !may_be_the_cause || !all_finite(s->state, s->n))
        return status;
    sdc_wrong_entry entry = {0};
    double lengths[] = {s->h, s->clock.end - s->clock.start, 0}, end = sdc_instant_in_step(s, 1).t;
    for (int pass = 0; pass < 3 && !entry.is_found && sdc_jacobian_can_be_wrong(s); pass++)
        entry = sdc_find_wrong_entry(s, lengths[pass]);
    if (entry.is_found)
        sdc_name_wrong_entry(s, &entry, error);
    else if (has_distant_time_scales(s))
        sdc_prefix_message(
            error,
            "the time scales range from %.0e to %.0e, so round-off may hide a constraint "
            "that is a sum of equations: write that sum in place of one of them",
            s->implicit->found.fastest, s->implicit->found.slowest);
    else if (status == SDC_NOT_INDEX_1)
        sdc_name_singularity(s, sdc_instant_now(s).t, s->state, error);
    else if (*s->warning.message && s->warning.status == SDC_DIVERGED)
        sdc_prefix_message(error, "the solution was unstable while it lay below its tolerance, and "
                                  "may have left on the wrong side: lower atol");
    else if (is_ill_conditioned(s))
        sdc_prefix_message(error, "dg/dz is ill-conditioned, as when two unknowns are all but tied "
                                  "together; merge them, or give the Jacobian");
    else if (status == SDC_DIVERGED && sdc_is_singular_at(s, end)) /* g may change in a step. */
        sdc_name_singularity(s, end, s->state, error);
    return status;
}

/* A switch may leave z undetermined in mid-run. The sweeps then have no residual to remove, and
 * with an old or inexact Jacobian they do not notice. */
sdc_status sdc_inspect_end(sdc_step *s, sdc_error *error) {
    double t = sdc_instant_now(s).t;
    if (!*s->warning.message && sdc_is_singular_at(s, t)) {
        sdc_fail(&s->warning, SDC_NOT_INDEX_1,
                 "dg/dz is singular at the run's end, t = %.15g, so z there may be one of many",
                 s->clock.now.t);
        sdc_name_singularity(s, t, s->state, &s->warning);
    }
    sdc_fault fault = sdc_agree(s, FAULT_NONE);
    return fault ? sdc_fail(error, sdc_fault_status(fault), "at the end, t = %.15g: %s",
                            s->clock.now.t, sdc_fault_text(fault))
                 : SDC_OK;
}

sdc_status sdc_wrong_jacobian(const sdc_step *s, const sdc_wrong_entry *entry, const char *effect,
                              sdc_error *error) {
    sdc_fail(error, SDC_WRONG_JACOBIAN, "%s", effect);
    if (error)
        sdc_name_wrong_entry(s, entry, error);
    return SDC_WRONG_JACOBIAN;
}

sdc_status sdc_tolerance_too_small(const sdc_step *s, size_t i, sdc_error *error) {
    const sdc_tolerances *tolerances = &s->tolerances;
    if (s->state[i] == 0)
        return sdc_fail(error, SDC_TOLERANCE_TOO_SMALL,
                        "the tolerance cannot be reached: at t = %.15g, y[%zu] is 0 and so is its "
                        "atol; give it a positive atol",
                        s->clock.now.t, i);
    return sdc_fail(error, SDC_TOLERANCE_TOO_SMALL,
                    "the tolerance cannot be reached in double precision: at t = %.15g, y[%zu] is "
                    "%.3g with rtol %.3g and atol %.3g; raise either",
                    s->clock.now.t, i, s->state[i], tolerances->rtol[i], tolerances->atol[i]);
}

static const char *remedy_for_short_steps(const sdc_situation *now) {
    const sdc_step *s = now->probe->step;
    const sdc_options *o = &s->options;
    const sdc_estimate *estimate = now->estimate;
    if (o->dt_max > 0 && now->size->h >= o->dt_max)
        return "raise dt_max";
    if (!sdc_preconditioner_suits_stiffness(o->preconditioner))
        return "use LU if the problem is stiff, loosen the tolerance";
    if (s->trouble > MUCH_TROUBLE && !s->structured && !sdc_has_entries(&s->newton))
        return "the sweeps converge only in such steps: check the preconditioner, use direct "
               "solves";
    if (s->trouble > MUCH_TROUBLE)
        return "the sweeps converge only in such steps, as where f or g is noisy or not smooth: "
               "smooth it, loosen the tolerance";
    if (estimate->z > estimate->y)
        return "they are set by z: raise its atol, set suppress_z";
    return o->nodes < 3 ? "use more nodes, loosen the tolerance" : "loosen the tolerance";
}

sdc_status sdc_too_many_steps(const sdc_situation *now) {
    const sdc_step *s = now->probe->step;
    return sdc_fail(now->error, SDC_TOO_MANY_STEPS,
                    "%ld attempted steps reached only t = %.15g, with a step size of %.3g; %s, or "
                    "raise max_steps",
                    s->counters.steps + s->counters.rejected_steps, s->clock.now.t,
                    smaller(now->size->h, fabs(s->h)), remedy_for_short_steps(now));
}

sdc_status sdc_chattering(const sdc_step *s, size_t i, sdc_error *error) {
    return sdc_fail(error, SDC_CHATTERING,
                    "chattering at t = %.15g: the slope of y[%zu] jumps at a surface that the "
                    "solution cannot leave; smooth the switch, or give the sliding motion "
                    "equations of its own and change to them at an event",
                    s->clock.now.t, i);
}

sdc_status sdc_left_bounds(const sdc_step *s, size_t i, sdc_error *error) {
    bool is_z = i >= s->ny;
    return sdc_fail(error, SDC_OUT_OF_BOUNDS,
                    "%s[%zu] leaves its bounds, %g to %g, at t = %.15g: %s", is_z ? "z" : "y",
                    is_z ? i - s->ny : i, s->bounds->lower[i], s->bounds->upper[i], s->clock.now.t,
                    is_z ? "g has no root within them beyond there"
                    : !s->adaptive
                        ? "to move it back would spoil the other unknowns; take a shorter dt"
                        : "f drives it out, and the problem's own node solver cannot hold it");
}

/* The unknown that is furthest outside its bounds at the attempt's end, or else nearest to them. */
static size_t nearest_to_leaving(const sdc_step *s) {
    size_t found = 0;
    double most = -HUGE_VAL;
    for (size_t i = 0; i < s->n; i++) {
        double excess = sdc_excess(s->bounds, i, sdc_step_end(s)[i]) * s->tolerances.weight[i];
        found = excess > most ? i : found;
        most = larger(excess, most);
    }
    return found;
}

/* Near a pole, y would change by its own size within a few round-offs of t. */
static bool blows_up(const sdc_situation *now) {
    const sdc_step *s = now->probe->step;
    double size = max_norm(s->state, s->ny), speed = max_norm(s->slope_0, s->ny);
    double elapsed = fabs(s->clock.now.t - s->clock.start);
    return size > 100 * now->initial_size && speed * 1e-9 * elapsed > size;
}

static sdc_status collapsed(const sdc_situation *now, sdc_fault fault, sdc_error *error) {
    const sdc_step *s = now->probe->step;
    size_t worst = now->estimate->worst;
    if (sdc_has_hidden_z(s))
        return sdc_fail(error, SDC_STEP_TOO_SMALL,
                        "the step size fell to %.3g at t = %.15g, where %s; if an algebraic "
                        "unknown jumps there, declare a breakpoint or an event. Otherwise the "
                        "constraints may have no solution beyond there, or an index above 1",
                        now->size->h, s->clock.now.t, sdc_describe_fault(s, fault));
    bool blames_z = fault == FAULT_ERROR_TEST ? worst >= s->ny : s->problem.nz > 0;
    const char *remedy =
        blames_z ? "g may have no root z beyond there, as at a fold, or z's atol may be below the "
                   "round-off of g or too coarse for a sharp turn of it"
        : fault == FAULT_ERROR_TEST ? "raise its atol, unless the solution is singular there"
                                    : "check the Jacobian, and that f is defined beyond there";
    if (fault != FAULT_ERROR_TEST)
        return sdc_fail(error, SDC_STEP_TOO_SMALL,
                        "the step size fell to %.3g at t = %.15g, where %s; %s", now->size->h,
                        s->clock.now.t, sdc_fault_text(fault), remedy);
    return sdc_fail(
        error, SDC_STEP_TOO_SMALL,
        "the step size fell to %.3g at t = %.15g, held down by the error of %s[%zu]; %s",
        now->size->h, s->clock.now.t, blames_z ? "z" : "y", blames_z ? worst - s->ny : worst,
        remedy);
}

sdc_status sdc_give_up(const sdc_situation *now) {
    sdc_step *s = now->probe->tools;
    sdc_fault fault = now->last_fault             ? now->last_fault
                      : s->trouble > MUCH_TROUBLE ? FAULT_SWEEPS
                                                  : FAULT_ERROR_TEST;
    sdc_error *error = now->error;
    double t = s->clock.now.t;
    size_t switching;
    if (fault == FAULT_BOUNDS)
        return sdc_left_bounds(s, nearest_to_leaving(s), error);
    if (blows_up(now))
        return sdc_fail(error, SDC_STEP_TOO_SMALL,
                        "the solution blows up near t = %.15g: it has grown to %.3g and the step "
                        "size has fallen to %.3g",
                        t, max_norm(s->state, s->ny), now->size->h);
    if (fault >= FAULT_F_NOT_FINITE && fault <= FAULT_JACOBIAN)
        return sdc_step_failed(s, fault, error);
    if ((switching = sdc_slope_that_chatters(now->probe)) < s->ny)
        return sdc_chattering(s, switching, error);
    sdc_fault index = sdc_verify_index(s, sdc_instant_now(s).t, s->state);
    index = sdc_agree(s, index);
    if (index == FAULT_HIGH_INDEX || index == FAULT_SINGULAR_PENCIL ||
        (s->implicit && fault == FAULT_BRANCH))
        return sdc_fail(
            error, SDC_NOT_INDEX_1,
            "the constraints become singular at t = %.15g, as at a fold, so the problem is "
            "not index 1 there; stop at an event before it",
            t);
    if (index == FAULT_NOT_INDEX_1 || fault == FAULT_BRANCH)
        return sdc_fail(error, SDC_NOT_INDEX_1,
                        "dg/dz becomes singular at t = %.15g, so the problem is not index 1 there "
                        "and this root z of g ends; stop at an event before it, or give z "
                        "dynamics of its own",
                        t);
    return collapsed(now, fault, error);
}

sdc_status sdc_start_failed(const sdc_step *s, const char *where, sdc_fault fault,
                            sdc_error *error) {
    double t = s->clock.now.t;
    sdc_status status = sdc_fault_status(fault);
    if (fault == FAULT_NOT_INDEX_1)
        return sdc_fail(
            error, status,
            "%s, t = %.15g: dg/dz is singular at the guess for z, so the problem is not "
            "index 1 there; try another guess, or if it is singular for every z, "
            "differentiate the constraint to lower the index",
            where, t);
    bool guess_matters = s->problem.nz > 0 && !sdc_fault_is_final(fault);
    return sdc_fail(error, status, "%s, t = %.15g: %s%s", where, t, sdc_describe_fault(s, fault),
                    guess_matters ? "; try a guess for z that is closer to a root of g" : "");
}
