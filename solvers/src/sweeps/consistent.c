/* Consistent values of an implicit problem, by a damped Newton iteration on F(t, u, u') = 0.
 *
 * The solution x of W x = -F (see pencil.h) has two parts. P x lies in the modes, and corrects u'.
 * The rest lies in the null space of M, and a times it corrects u. So M u stays as it was given,
 * which in a circuit keeps the charges, and in a semi-explicit problem keeps y. */
#include "sweeps/consistent.h"

#include "base/vector.h"
#include "sweeps/pencil.h"

/* A guess may be far off, and down an exponential each iteration gains only a factor e. */
enum { MOST_ITERATIONS = 800, MOST_HALVINGS = 40 };
/* The matrix is renewed when an iteration gains less. */
static const double slow_contraction = 0.1;

typedef struct {
    double *u, *slope;
    double size; /* of both, relative to the unknowns and their fastest time scale */
} update;

typedef struct {
    sdc_splitting splitting;
    sdc_newton *newton;
    const double *guess;
    update now, next;
    double *drift;
} search;

/* Splits x, which arrives in up->slope. */
static sdc_fault split_solution(const search *c, const update *up) {
    const sdc_implicit *implicit = c->newton->implicit;
    double a = implicit->found.a;
    copy(up->u, up->slope, implicit->n);
    sdc_fault fault = sdc_project_on_modes(&c->splitting, up->slope,
                                           fabs(a) * sdc_relative_size(&c->splitting, up->u) /
                                               implicit->found.fastest);
    for (size_t j = 0; j < implicit->n; j++)
        up->u[j] = a * (up->u[j] - up->slope[j]);
    return fault;
}

/* P is not quite a projector, so the updates change M u a little. This takes that back. */
static sdc_fault undo_drift(const search *c, const sdc_iterate *at, const update *up) {
    size_t n = c->newton->shape.n;
    for (size_t j = 0; j < n; j++)
        c->drift[j] = (at->u[j] - c->guess[j]) + up->u[j];
    double size = sdc_relative_size(&c->splitting, c->drift);
    if (size < DBL_EPSILON)
        return FAULT_NONE;
    sdc_fault fault = sdc_project_on_modes(&c->splitting, c->drift, DBL_EPSILON * larger(size, 1));
    for (size_t j = 0; j < n; j++)
        up->u[j] -= c->drift[j];
    return fault;
}

static sdc_fault find_update(const search *c, const sdc_iterate *at, update *up) {
    const sdc_implicit *implicit = c->newton->implicit;
    copy(up->slope, at->values, implicit->n);
    memset(up->u, 0, implicit->n * sizeof *up->u);
    sdc_fault fault = sdc_solve_pencil(&c->splitting, up->slope);
    if (!fault && implicit->found.has_constraints && !(fault = split_solution(c, up)))
        fault = undo_drift(c, at, up);
    up->size = larger(sdc_relative_size(&c->splitting, up->u),
                      implicit->found.fastest * sdc_relative_size(&c->splitting, up->slope));
    return fault;
}

static void move(const sdc_iterate *from, const update *up, double part, size_t n,
                 const sdc_iterate *to) {
    for (size_t j = 0; j < n; j++) {
        to->u[j] = from->u[j] + part * up->u[j];
        to->x[j] = from->x[j] + part * up->slope[j];
    }
}

static sdc_fault evaluate(const search *c, const sdc_iterate *at) {
    return sdc_evaluate_at_slope(c->newton->model, c->splitting.t, at->u, at->x, at->values);
}

/* Round-off of the slope counts as that of the unknowns does. */
static double round_off_of(const search *c) {
    return DBL_EPSILON * (1 + c->newton->implicit->found.fastest *
                                  sdc_relative_size(&c->splitting, c->newton->current.x));
}

static bool has_reached_round_off(const search *c) {
    sdc_newton *newton = c->newton;
    sdc_node node = {.t = c->splitting.t, .a = newton->implicit->found.fastest};
    double noise =
        sdc_newton_noise(newton) * (newton->tolerances ? newton->tolerances->smallest_rtol : 1);
    return c->now.size <= noise * round_off_of(c) / DBL_EPSILON ||
           (newton->tolerances &&
            newton->solver->holds_to_round_off(newton, c->splitting.linear, &node));
}

/* Leaves a closer point in newton->trial, unless the iteration has stalled at round-off. */
static sdc_fault damp(search *c, int halvings, bool *has_stalled) {
    sdc_newton *newton = c->newton;
    double damping = 1;
    for (int attempt = 0; attempt <= halvings; attempt++) {
        move(&newton->current, &c->now, damping, newton->shape.n, &newton->trial);
        sdc_fault fault = evaluate(c, &newton->trial);
        if (!fault)
            fault = find_update(c, &newton->trial, &c->next);
        if (sdc_fault_is_final(fault))
            return fault;
        bool is_slow = fault || c->next.size > c->now.size / 2;
        if ((*has_stalled = is_slow && attempt == 0 && has_reached_round_off(c)) ||
            (!fault && c->next.size <= (1 - damping / 4) * c->now.size))
            return FAULT_NONE;
        damping /= 2;
    }
    return FAULT_INCONSISTENT;
}

/* A start may lie on the edge of F's domain, which round-off must not take it across. */
static sdc_fault take_last_update(const search *c) {
    sdc_newton *newton = c->newton;
    move(&newton->current, &c->now, 1, newton->shape.n, &newton->trial);
    sdc_fault fault = newton->from_guess ? evaluate(c, &newton->trial) : FAULT_NONE;
    if (!fault)
        sdc_make_current(newton, &newton->trial);
    return sdc_fault_is_final(fault) ? fault : FAULT_NONE;
}

static sdc_fault iterate(search *c, bool *is_done) {
    sdc_newton *newton = c->newton;
    sdc_linearization *linear = c->splitting.linear;
    bool is_fresh = !linear->has_jacobian;
    sdc_fault fault = (is_fresh ? sdc_split_pencil : sdc_keep_splitting)(&c->splitting);
    if (fault || (fault = find_update(c, &newton->current, &c->now)))
        return fault;
    *is_done = c->now.size <= round_off_of(c);
    if (!*is_done && (fault = damp(c, is_fresh ? MOST_HALVINGS : 0, is_done))) {
        linear->has_jacobian = false;
        return is_fresh || sdc_fault_is_final(fault) ? fault : FAULT_NONE;
    }
    if (!*is_done) {
        double rate = c->next.size / c->now.size;
        sdc_make_current(newton, &newton->trial);
        linear->has_jacobian = rate < slow_contraction;
        if (!(*is_done = linear->has_jacobian && rate * c->next.size <= round_off_of(c)))
            return FAULT_NONE;
        copy(c->now.u, c->next.u, newton->shape.n);
        copy(c->now.slope, c->next.slope, newton->shape.n);
    }
    return take_last_update(c);
}

/* F = 0 leaves the slopes of the algebraic unknowns open. They are those with which it stays 0. */
static sdc_fault complete_slope(search *c) {
    sdc_newton *newton = c->newton;
    const sdc_iterate *at = &newton->current, *later = &newton->trial;
    size_t n = newton->shape.n;
    double t = c->splitting.t, span = fabs(c->splitting.span);
    double wanted = sqrt(DBL_EPSILON) * smaller(span, 1 / sdc_relative_size(&c->splitting, at->x));
    wanted = smaller(larger(wanted, sdc_resolution(t) / sdc_negligible), span / 2);
    double elapsed = (t + copysign(wanted, c->splitting.span)) - t;
    for (size_t j = 0; j < n; j++)
        later->u[j] = at->u[j] + elapsed * at->x[j];
    sdc_fault fault = evaluate(c, at);
    if (fault || elapsed == 0 ||
        (fault = sdc_evaluate(newton->model, t + elapsed, later->u, later->values)))
        return fault;
    for (size_t i = 0; i < n; i++)
        c->now.slope[i] = (later->values[i] - at->values[i]) / elapsed;
    if ((fault = sdc_solve_pencil(&c->splitting, c->now.slope)) ||
        (fault = split_solution(c, &c->now)))
        return fault;
    for (size_t j = 0; j < n; j++)
        at->x[j] += c->now.u[j];
    return FAULT_NONE;
}

/* All rests on the solves with an ill-conditioned matrix, so the result is checked without them. */
static bool has_kept_mass_times_u(const search *c) {
    const double allowed = 1e-6; /* of the move, or of u if that is larger */
    const sdc_implicit *implicit = c->newton->implicit;
    for (size_t j = 0; j < implicit->n; j++)
        c->drift[j] = c->newton->current.u[j] - c->guess[j];
    double size = sdc_relative_size(&c->splitting, c->drift);
    if (size < allowed)
        return true;
    bool is_kept = !evaluate(c, &c->newton->current) &&
                   !sdc_mass_times(c->newton, c->splitting.t, c->drift, c->next.u);
    for (size_t i = 0; i < implicit->n; i++)
        is_kept &=
            fabs(c->next.u[i]) <= allowed * larger(size, 1) * implicit->of_solve.slope_terms[i];
    return is_kept;
}

static sdc_fault converge(search *c, sdc_node *node) {
    sdc_newton *newton = c->newton;
    sdc_fault fault = evaluate(c, &newton->current);
    bool is_done = false;
    for (; !fault && !is_done && node->iterations < MOST_ITERATIONS; node->iterations++)
        fault = iterate(c, &is_done);
    /* That the iteration has strayed to a singular point says nothing of the problem's index. */
    if (node->iterations > 1 && (fault == FAULT_HIGH_INDEX || fault == FAULT_SINGULAR_PENCIL))
        return FAULT_INCONSISTENT;
    if (fault || !is_done || !has_kept_mass_times_u(c))
        return fault ? fault : FAULT_INCONSISTENT;
    bool needs_slope = newton->from_guess && newton->implicit->found.has_constraints;
    /* The first round leaves the error of a solve with W, which the second removes. */
    for (int round = 0; needs_slope && round < 2; round++)
        if (sdc_fault_is_final(fault = complete_slope(c)))
            return fault;
    copy(node->y, newton->current.u, newton->shape.n);
    copy(node->slope, newton->current.x, newton->shape.n);
    return FAULT_NONE;
}

/* Outside a run there is no span to go by. */
static sdc_splitting splitting_at(sdc_step *s, double t) {
    double left = s->clock.stop - t;
    bool is_in_piece = s->clock.direction * left > 0 && isfinite(left);
    return (sdc_splitting){&s->newton, s->spare, t,
                           is_in_piece              ? left
                           : s->clock.direction < 0 ? -1
                                                    : 1};
}

sdc_fault sdc_find_consistent(sdc_step *s, sdc_node *node) {
    sdc_implicit *implicit = s->implicit;
    double *const *outside = implicit->slope, *room = implicit->room,
                  time_scale = implicit->time_scale;
    size_t n = s->n;
    search c = {splitting_at(s, node->t),
                &s->newton,
                node->r,
                {.u = room, .slope = room + n},
                {.u = room + 2 * n, .slope = room + 3 * n},
                room + 4 * n};
    copy(s->newton.current.u, node->r, n);
    copy(s->newton.current.x, *outside, n);
    implicit->slope = &s->newton.current.x;
    if (s->spare->has_jacobian)
        implicit->time_scale = implicit->found.time_scale;
    node->iterations = 0;
    sdc_fault fault = converge(&c, node);
    implicit->slope = outside;
    implicit->time_scale = time_scale;
    return fault;
}
