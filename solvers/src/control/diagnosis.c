/* Why an adaptive run cannot go on. Each message names a remedy that can help in that case. */
#include "base/coefficients.h"
#include "base/vector.h"
#include "run/solver.h"

/* Steps that move y by fewer tolerances than this are crawling. Chattering ones move it by tens. */
static const double crawling_move = 1e3;

static sdc_status tolerance_too_small(const sdc_solver *s, size_t i, sdc_error *error) {
    const sdc_tolerances *tolerances = &s->step.tolerances;
    if (s->step.state[i] == 0)
        return sdc_fail(error, SDC_TOLERANCE_TOO_SMALL,
                        "the tolerance cannot be reached: at t = %.15g, y[%zu] is 0 and so is its "
                        "atol; give it a positive atol",
                        s->step.clock.now.t, i);
    return sdc_fail(error, SDC_TOLERANCE_TOO_SMALL,
                    "the tolerance cannot be reached in double precision: at t = %.15g, y[%zu] is "
                    "%.3g with rtol %.3g and atol %.3g; raise either",
                    s->step.clock.now.t, i, s->step.state[i], tolerances->rtol[i],
                    tolerances->atol[i]);
}

static const char *remedy_for_short_steps(const sdc_solver *s) {
    const sdc_options *o = &s->step.options;
    const sdc_estimate *estimate = &s->control.estimate;
    if (o->dt_max > 0 && s->control.h >= o->dt_max)
        return "raise dt_max";
    if (!sdc_preconditioner_suits_stiffness(o->preconditioner))
        return "use LU if the problem is stiff, loosen the tolerance";
    if (estimate->z > estimate->y)
        return "they are set by z: raise its atol, set suppress_z";
    return o->nodes < 3 ? "use more nodes, loosen the tolerance" : "loosen the tolerance";
}

static sdc_status too_many_steps(const sdc_solver *s, sdc_error *error) {
    return sdc_fail(error, SDC_TOO_MANY_STEPS,
                    "%ld attempted steps reached only t = %.15g, with a step size of %.3g; %s, or "
                    "raise max_steps%s",
                    s->step.options.max_steps, s->step.clock.now.t,
                    smaller(s->control.h, fabs(s->step.h)), remedy_for_short_steps(s),
                    s->step.problem.jacobian ? ". A wrong Jacobian also keeps steps short" : "");
}

static sdc_status chattering(const sdc_solver *s, size_t i, sdc_error *error) {
    return sdc_fail(error, SDC_CHATTERING,
                    "chattering at t = %.15g: the slope of y[%zu] jumps at a surface that the "
                    "solution cannot leave; smooth the switch, or give the sliding motion "
                    "equations of its own and change to them at an event",
                    s->step.clock.now.t, i);
}

static size_t watch_for_chattering(sdc_solver *s) {
    sdc_control *control = &s->control;
    bool crawls = control->estimate.y_moved < crawling_move;
    control->trouble = crawls ? control->trouble + 1 : 0;
    if (control->trouble < control->patience)
        return s->step.ny;
    control->patience *= control->patience < MOST_PATIENCE ? 2 : 1;
    control->trouble = 0;
    return sdc_slope_that_chatters(s);
}

/* Steps at the limit of t are fine while they cross a jump, or follow a fast transient. */
static sdc_status check_grainy_steps(sdc_solver *s, sdc_error *error) {
    enum { MAX_STUCK_STEPS = 300 };
    sdc_control *control = &s->control;
    sdc_time now = s->step.clock.now;
    bool is_grainy =
        sdc_is_grainy(fabs(s->step.h), now.t) && fabs(s->step.h) != s->step.options.dt_max;
    control->stuck_steps =
        is_grainy && control->estimate.y_moved < 1 ? control->stuck_steps + 1 : 0;
    if (control->stuck_steps > MAX_STUCK_STEPS)
        return sdc_give_up(s, FAULT_ERROR_TEST, error);
    size_t i = is_grainy && now.offset == 0 ? sdc_slope_that_outruns_t(s) : s->step.ny;
    if (i == s->step.ny)
        return SDC_OK;
    return sdc_fail(error, SDC_STEP_TOO_SMALL,
                    "the slope of y[%zu] changes faster than t can near t = %.15g: f has a pole "
                    "there, or t must be counted from a nearer origin",
                    i, now.t);
}

sdc_status sdc_check_progress(sdc_solver *s, sdc_error *error) {
    size_t i = sdc_tolerances_weigh(&s->step.tolerances, s->step.state);
    if (i < s->step.ny)
        return tolerance_too_small(s, i, error);
    if (s->step.counters.steps + s->step.counters.rejected_steps >= s->step.options.max_steps)
        return too_many_steps(s, error);
    if (s->control.last_h == 0)
        return SDC_OK;
    if ((i = watch_for_chattering(s)) < s->step.ny)
        return chattering(s, i, error);
    return check_grainy_steps(s, error);
}

/* Near a pole, y would change by its own size within a few round-offs of t. */
static bool blows_up(const sdc_solver *s) {
    double size = max_norm(s->step.state, s->step.ny),
           speed = max_norm(s->step.slope_0, s->step.ny);
    double elapsed = fabs(s->step.clock.now.t - s->step.clock.start);
    return size > 100 * s->control.initial_size && speed * 1e-9 * elapsed > size;
}

static sdc_status collapsed(const sdc_solver *s, sdc_fault fault, sdc_error *error) {
    size_t worst = s->control.estimate.worst;
    bool blames_z = fault == FAULT_ERROR_TEST ? worst >= s->step.ny : s->step.problem.nz > 0;
    const char *remedy = blames_z ? "g may have no root z beyond there, as at a fold, or z's atol "
                                    "may be below the round-off of g"
                         : fault == FAULT_ERROR_TEST
                             ? "raise its atol, unless the solution is singular there"
                             : "check the Jacobian, and that f is defined beyond there";
    if (fault != FAULT_ERROR_TEST)
        return sdc_fail(error, SDC_STEP_TOO_SMALL,
                        "the step size fell to %.3g at t = %.15g, where %s; %s", s->control.h,
                        s->step.clock.now.t, sdc_fault_text(fault), remedy);
    return sdc_fail(
        error, SDC_STEP_TOO_SMALL,
        "the step size fell to %.3g at t = %.15g, held down by the error of %s[%zu]; %s",
        s->control.h, s->step.clock.now.t, blames_z ? "z" : "y",
        blames_z ? worst - s->step.ny : worst, remedy);
}

sdc_status sdc_give_up(sdc_solver *s, sdc_fault fault, sdc_error *error) {
    double t = s->step.clock.now.t;
    size_t switching;
    if (blows_up(s))
        return sdc_fail(error, SDC_STEP_TOO_SMALL,
                        "the solution blows up near t = %.15g: it has grown to %.3g and the step "
                        "size has fallen to %.3g",
                        t, max_norm(s->step.state, s->step.ny), s->control.h);
    if (fault >= FAULT_F_NOT_FINITE && fault <= FAULT_JACOBIAN)
        return sdc_step_failed(&s->step, fault, error);
    if ((switching = sdc_slope_that_chatters(s)) < s->step.ny)
        return chattering(s, switching, error);
    sdc_fault index = sdc_verify_index(&s->step, sdc_instant_now(&s->step).t, s->step.state);
    bool is_singular = sdc_agree(&s->step, index) == FAULT_NOT_INDEX_1;
    if (is_singular || fault == FAULT_BRANCH)
        return sdc_fail(error, SDC_NOT_INDEX_1,
                        "dg/dz becomes singular at t = %.15g, so the problem is not index 1 there "
                        "and this root z of g ends; stop at an event before it, or give z "
                        "dynamics of its own",
                        t);
    return collapsed(s, fault, error);
}

sdc_status sdc_start_failed(const sdc_solver *s, const char *where, sdc_fault fault,
                            sdc_error *error) {
    double t = s->step.clock.now.t;
    sdc_status status = sdc_fault_status(fault);
    if (fault == FAULT_NOT_INDEX_1)
        return sdc_fail(
            error, status,
            "%s, t = %.15g: dg/dz is singular at the guess for z, so the problem is not "
            "index 1 there; try another guess, or if it is singular for every z, "
            "differentiate the constraint to lower the index",
            where, t);
    bool guess_matters = s->step.problem.nz > 0 && !sdc_fault_is_final(fault);
    return sdc_fail(error, status, "%s, t = %.15g: %s%s", where, t, sdc_fault_text(fault),
                    guess_matters ? "; try a guess for z that is closer to a root of g" : "");
}
