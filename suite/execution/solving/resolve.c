#include "execution/solving/resolve.h"

#include "execution/model/authors.h"
#include "execution/peers/peers.h"
#include "formats/descriptor/coefficients.h"

#include <float.h>
#include <math.h>
#include <sdcdae/mpi.h>
#include <string.h>

sdc_options options_of(const settings *s) {
    sdc_options options = scheme_options(s);
    options.method = sdc_method_of(s);
    options.stop = s->stop == STOP_RESIDUAL ? SDC_STOP_RESIDUAL : SDC_STOP_INCREMENT;
    options.node_solver = s->node_solver == SOLVER_NEWTON ? SDC_NODE_NEWTON : SDC_NODE_STRUCTURED;
    options.start = (sdc_start)s->start;
    options.dt = s->dt;
    options.e_tol = s->e_tol;
    options.k_max = s->k_max;
    options.rtol = s->rtol;
    options.atol = s->rtol > 0 ? fmax(s->atol, DBL_MIN) : s->atol; /* there, 0 means the default */
    options.max_steps = s->max_steps;
    options.control_step_ends = s->control;
    options.suppress_z = s->suppress_z;
    options.reuse_jacobian = s->reuse_jacobian;
    options.linear_solver = (sdc_linear_solver)s->linear_solver;
    options.varies_nodes = s->varies_nodes;
    options.inexact = s->inexact;
    options.batch = s->batch;
    return options;
}

bool is_diagonal(const settings *s) {
    sdc_options options = options_of(s);
    return sdc_options_are_diagonal(&options);
}

static double first_positive(double a, double b) {
    return a > 0 ? a : b;
}

static void resolve_tolerances(const sdc_model *model, settings *s) {
    double rtol = first_positive(model->rtol, 1e-8);
    if (!is_given(s, SET_RTOL))
        s->rtol = rtol;
    if (!is_given(s, SET_ATOL_RATIO))
        s->atol_ratio = first_positive(model->atol / rtol, 1e-2);
    if (!is_given(s, SET_ATOL))
        parse_number(textf("%.14g", s->rtol * s->atol_ratio), &s->atol);
    if (!is_given(s, SET_MAX_STEPS))
        s->max_steps = 500000;
}

static void resolve_fixed_steps(const sdc_model *model, settings *s) {
    s->dt = first_positive(s->dt, model->dt);
    if (!is_given(s, SET_E_TOL))
        s->e_tol = first_positive(model->e_tol, 1e-12);
    if (!is_given(s, SET_K_MAX))
        s->k_max = model->k_max;
    if (is_runge_kutta(s)) {
        s->e_tol = 0;
        s->k_max = 1;
        s->start = SDC_START_ZERO;
    }
    s->max_steps = MAX_STEPS;
}

static void choose_fast(const sdc_model *model, settings *s, int ranks) {
    sdc_exchange parallel = {.ranks = ranks};
    sdc_options fast = options_of(s);
    fast.exchange = ranks > 1 ? &parallel : NULL;
    sdc_options_make_fast(&fast, &model->problem);
    if (is_runge_kutta(s)) {
        s->reuse_jacobian |= !is_given(s, SET_REUSE_JACOBIAN);
        return;
    }
    if (fast.preconditioner == SDC_FULL && s->nodes > SDC_MAX_FULL_NODES)
        fast.preconditioner = SDC_LU;
    if (!is_given(s, SET_PRECONDITIONER))
        s->preconditioner = (int)fast.preconditioner;
    if (s->preconditioner != SDC_FULL)
        s->linear_solver = (int)fast.linear_solver;
    if (!is_given(s, SET_NODES))
        s->nodes = fast.nodes;
    if (!is_given(s, SET_VARIES_NODES))
        s->varies_nodes =
            fast.varies_nodes && !is_given(s, SET_NODES) && s->preconditioner == SDC_FULL;
    if (!is_given(s, SET_START))
        s->start = (int)fast.start;
    if (!is_given(s, SET_INEXACT))
        s->inexact = fast.inexact;
    if (!is_given(s, SET_BATCH))
        s->batch = fast.batch && is_diagonal(s);
}

static void choose_conditions(const sdc_model *model, settings *s) {
    if (s->conditions == CONDITIONS_AUTHORS && !is_given(s, SET_NODE_SOLVER))
        s->node_solver = SOLVER_AUTHORS;
    if (s->conditions == CONDITIONS_AUTHORS && !is_given(s, SET_EXCHANGE))
        s->exchange = SDC_REDUCE;
    if (s->node_solver == SOLVER_AUTHORS && model->authors_tolerance &&
        !is_given(s, SET_NEWTON_TOL))
        s->newton_tol = model->authors_tolerance(s->dt);
    if ((!model->problem.solve_node || (s->method == METHOD_SDC_E && model->problem.nz > 0)) &&
        s->node_solver == SOLVER_STRUCTURED)
        s->node_solver = SOLVER_NEWTON;
    if (s->conditions == CONDITIONS_LANES && !is_given(s, SET_BATCH))
        s->batch = model->problem.solve_batch && s->node_solver == SOLVER_STRUCTURED &&
                   is_diagonal(s) && s->stop != STOP_RESIDUAL && s->method != METHOD_SDC_E &&
                   s->method != METHOD_FI_SDC;
}

settings resolve(const instance *inst, const settings *given, int available_ranks) {
    const sdc_model *model = &inst->model;
    settings s = without_idle_settings(given);
    if (!is_given(&s, SET_T_END))
        s.t_end = model->t_end;
    if (is_given(&s, SET_RTOL) || is_given(&s, SET_ATOL) || is_peer(&s) ||
        !(first_positive(s.dt, model->dt) > 0))
        resolve_tolerances(model, &s);
    else
        resolve_fixed_steps(model, &s);
    choose_conditions(model, &s);
    if (s.mode == MODE_FAST && !is_peer(&s))
        choose_fast(model, &s, available_ranks);
    sdc_options options = options_of(&s);
    int usable =
        is_peer(&s) || s.conditions == CONDITIONS_LANES ? 1 : sdc_options_max_ranks(&options);
    s.ranks = usable < available_ranks ? usable : available_ranks;
    return s;
}

settings resolve_case(const instance *inst, const settings *given) {
    int usual_ranks = given->mode == MODE_FAST ? 1 : SDC_MAX_NODES;
    return resolve(inst, given, is_given(given, SET_RANKS) ? given->ranks : usual_ranks);
}

static bool solution_known_at_step_ends(instance *inst, const settings *s) {
    if (!inst->model.solution)
        return inst->may_compute_reference;
    double t_start = inst->model.t_start, span = s->t_end - t_start;
    for (long step = 1; step <= 1000 && (double)step * s->dt < fabs(span); step++)
        if (!inst->model.solution(t_start + copysign((double)step * s->dt, span), inst->solution,
                                  inst->model.problem.user))
            return false;
    return inst->model.solution(s->t_end, inst->solution, inst->model.problem.user);
}

static objection check_stepping(instance *inst, const settings *s) {
    double span = fabs(s->t_end - inst->model.t_start);
    bool tolerance_given = is_given(s, SET_RTOL) || is_given(s, SET_ATOL);
    if (!(span > 0))
        return (objection){textf("t_end is %g, and so is the start; they must differ", s->t_end),
                           SET_T_END};
    if (tolerance_given && !is_adaptive(s))
        return (objection){"rtol and atol are both 0; one must be positive", SET_RTOL};
    if (is_peer(s)) /* It has no sweeps, and passes over the settings that end them. */
        return (objection){0};
    if (is_adaptive(s) && (is_given(s, SET_E_TOL) || s->stop == STOP_ERROR))
        return (objection){
            "e_tol and stop = error belong to fixed steps; give dt and no rtol or atol",
            s->stop == STOP_ERROR ? SET_STOP : SET_E_TOL};
    if (!is_adaptive(s) && span / s->dt > MAX_STEPS)
        return (objection){textf("dt = %g needs %.3g steps, above the limit of %d", s->dt,
                                 span / s->dt, MAX_STEPS),
                           SET_DT};
    if (s->stop == STOP_ERROR && has_discontinuities(inst))
        return (objection){textf("stop = error needs to know where steps end, and %s has events or "
                                 "breakpoints",
                                 inst->type->name),
                           SET_STOP};
    if (s->stop == STOP_ERROR && !solution_known_at_step_ends(inst, s))
        return (objection){textf("stop = error needs the solution at every step's end, and that of "
                                 "%s is not known there",
                                 inst->type->name),
                           SET_STOP};
    return (objection){0};
}

static objection check_authors_solver(const instance *inst, const settings *s) {
    setting_id chosen_by = is_given(s, SET_NODE_SOLVER) ? SET_NODE_SOLVER : SET_CONDITIONS;
    if (s->node_solver != SOLVER_AUTHORS)
        return (objection){0};
    if (!inst->model.solve_as_authors)
        return (objection){
            textf("%s%s%s has no node solver authors; the paper's three problems do, "
                  "reaction-diffusion up to nx = 2048. Choose other conditions or another node "
                  "solver",
                  inst->type->name, *inst->params ? " with " : "", inst->params),
            chosen_by};
    if (s->preconditioner == SDC_FULL)
        return (objection){
            "FULL solves no nodes one by one, so it cannot use the node solver authors", chosen_by};
    if (s->method == METHOD_SDC_E || s->method == METHOD_FI_SDC || s->start == SDC_START_EULER)
        return (objection){
            "the node solver authors has neither SDC-E nor FI-SDC nor the start euler; choose "
            "other conditions or another node solver",
            chosen_by};
    if (is_adaptive(s) || s->inexact || s->batch)
        return (objection){"the node solver authors is the paper's: it needs SDC with fixed steps, "
                           "and neither inexact nor batch, which the fast mode sets. Choose other "
                           "conditions or another node solver",
                           chosen_by};
    return (objection){0};
}

/* The setting whose line a refusal of the library points to. */
static setting_id likely_culprit(const settings *s) {
    if (s->method >= METHOD_SDC_E)
        return SET_METHOD;
    if (s->node_family != SDC_RADAU)
        return SET_NODE_FAMILY;
    if (s->stop == STOP_RESIDUAL)
        return SET_STOP;
    return s->start >= SDC_START_COPY ? SET_START : s->batch ? SET_BATCH : SET_NODE_SOLVER;
}

static objection check_with_library(const instance *inst, const settings *s) {
    const sdc_problem *problem = s->node_solver == SOLVER_AUTHORS
                                     ? &new_authors_problem(inst, s)->problem
                                     : &inst->model.problem;
    sdc_options options = options_of(s);
    sdc_solver *solver;
    sdc_error error;
    bool scheme_exists =
        sdc_options_coefficients(&options, 1, NULL, NULL, NULL, NULL, &error) == SDC_OK;
    if (scheme_exists && sdc_solver_create(problem, &options, &solver, &error) == SDC_OK) {
        sdc_solver_destroy(solver);
        return (objection){0};
    }
    if (error.status == SDC_NO_MEMORY)
        fail(STATUS_ENVIRONMENT, "%s", error.message);
    return (objection){textf("%s", error.message), !scheme_exists ? SET_NODES : likely_culprit(s)};
}

objection check_case(instance *inst, const settings *s) {
    objection why = check_stepping(inst, s);
    if (!why.cause)
        why = check_authors_solver(inst, s);
    if (why.cause)
        return why;
    return is_peer(s) ? (objection){check_peer(inst, s), SET_METHOD} : check_with_library(inst, s);
}

stepper *new_stepper(instance *inst, const settings *resolved, const sdc_options *options) {
    return is_peer(resolved) ? new_peer(inst, resolved) : new_sdc_stepper(inst, resolved, options);
}
