#include "sweeps/supervision.h"

#include "sweeps/consistent.h"
#include "sweeps/krylov.h"

/* Factors for the middle of such a range of a still gain a factor of 3 in an iteration. */
static const double spread_for_factors = 4, spread_for_set_up = 1.15;

static void forget_preconditioner(sdc_linearization *linear) {
    linear->has_jacobian = linear->has_factors = false;
    linear->has_switched = linear->counts_regret = false;
    linear->regret = linear->gain = 0;
    linear->orientation = 0;
}

static void forget_preconditioners(sdc_step *s, size_t count) {
    for (size_t k = 0; k < count; k++)
        forget_preconditioner(&s->linear[k]);
}

static double diagonal_of(const sdc_step *s, size_t m) {
    return s->q_delta[m * s->M + m];
}

/* Nodes whose a lie within the factor `spread` use one preconditioner, which is made for the middle
 * of their range. Those that might lie on different ranks do not, which keeps rank counts alike. */
static void share_preconditioners(sdc_step *s, double spread) {
    for (size_t m = 0; m < s->M; m++)
        s->linear[m].keeper = NULL;
    for (size_t m = 0; m < s->M; m++) {
        double least = diagonal_of(s, m), most = least;
        if (s->linear[m].keeper)
            continue;
        s->linear[m].keeper = &s->linear[m];
        for (size_t j = m + 1; least > 0 && !s->diagonal && s->q_delta_count == 1 && j < s->M;
             j++) {
            double low = smaller(least, diagonal_of(s, j)), high = larger(most, diagonal_of(s, j));
            if (s->linear[j].keeper || high >= spread * low)
                continue;
            s->linear[j].keeper = &s->linear[m];
            least = low;
            most = high;
        }
        for (size_t j = m; j < s->M; j++)
            if (s->linear[j].keeper == &s->linear[m])
                s->linear[j].to_middle = least < most ? sqrt(least * most) / diagonal_of(s, j) : 1;
    }
}

void sdc_linear_solver_start_run(sdc_step *s) {
    sdc_krylov *krylov = s->newton.krylov;
    if (!krylov)
        return;
    share_preconditioners(s, !s->newton.reuse ? 1
                             : s->problem.precondition && !krylov->always_factors
                                 ? spread_for_set_up
                                 : spread_for_factors);
    s->newton.solver = &sdc_krylov_solver;
    sdc_lump_dense_rows(&s->newton.shape, true);
    krylov->gauge.size = 0;
    krylov->uses_products = s->problem.jacobian_times != NULL;
    forget_preconditioners(s, s->M + EXTRA_SLOTS);
}

static void check_products(sdc_step *s, double t) {
    sdc_newton *newton = &s->newton;
    if (sdc_krylov_move_to(newton, t, s->state) || !sdc_products_are_wrong(newton, t))
        return;
    newton->krylov->uses_products = false;
    if (!*s->warning.message)
        sdc_fail(&s->warning, SDC_WRONG_JACOBIAN,
                 "jacobian_times disagrees with differences at t = %.6g, so the run went on with "
                 "differences",
                 s->clock.now.t);
}

/* For the rest of the run. Returns false if any rank has no room for factors. */
static bool go_direct(sdc_step *s) {
    if (sdc_agree(s, sdc_may_factor(&s->newton) ? FAULT_NONE : FAULT_NO_MEMORY))
        return false;
    sdc_lump_dense_rows(&s->newton.shape, false);
    s->newton.solver = &sdc_direct_solver;
    share_preconditioners(s, 1);
    forget_preconditioners(s, s->M + EXTRA_SLOTS);
    return true;
}

/* A difference has half the digits of f, and a step multiplies its error by h df/dy. Slow modes and
 * conserved sums then drift, as in Enright's problem E5. They do so less with factors than without,
 * and not at all with direct solves. A problem's own preconditioner is trusted for longer. */
static void heed_stiffness(sdc_step *s, double stiffness) {
    const double needs_factors = 5e3, needs_direct = 5e4, hopeless = 1e6;
    bool has_own = s->problem.precondition && !s->newton.krylov->always_factors;
    if (stiffness > (has_own ? hopeless : needs_direct) && go_direct(s))
        return;
    if (stiffness > needs_factors && !has_own && sdc_may_factor(&s->newton))
        for (size_t m = 0; m < s->M; m++)
            sdc_take_up_factors(&s->newton, s->linear[m].keeper);
    if (stiffness > hopeless && !*s->warning.message)
        sdc_fail(&s->warning, SDC_DIVERGED,
                 "h df/dy is %.1e at t = %.6g, too stiff for products from differences, so errors "
                 "may add up beyond the tolerances: give jacobian_times or use direct solves",
                 stiffness, s->clock.now.t);
}

/* The Jacobian's entries cope better with kinks and noise than products do, and with
 * constraints that are hidden in the sums of far larger terms. */
static bool needs_entries(const sdc_step *s) {
    const double most_gain = 1e4;
    return (s->implicit && s->newton.krylov->gauge.size > most_gain) || s->trouble > MUCH_TROUBLE ||
           s->tolerances.precision > DBL_EPSILON || s->newton.solves_to_round_off;
}

sdc_fault sdc_linear_solver_start_attempt(sdc_step *s) {
    if (!sdc_sweeps_use_krylov(s))
        return FAULT_NONE;
    double t = sdc_instant_now(s).t;
    if (s->newton.krylov->uses_products && (s->counters.steps == 0 || s->failures > 0))
        check_products(s, t);
    for (size_t m = 0; m < s->M; m++)
        s->linear[m].last_update = HUGE_VAL;
    if (!s->adaptive)
        return FAULT_NONE;
    if (needs_entries(s) && go_direct(s))
        return FAULT_NONE;
    sdc_fault fault = sdc_scale_step(&s->newton, s->spare, t, s->state);
    double stiffness = fault || s->newton.krylov->uses_products ? 0 : sdc_stiffness(&s->newton, t);
    s->spare->has_jacobian = false;
    if ((fault = sdc_agree(s, fault)))
        return fault != FAULT_FATAL && fault != FAULT_EXCHANGE && go_direct(s) ? FAULT_NONE : fault;
    heed_stiffness(s, fabs(s->h) * stiffness);
    return FAULT_NONE;
}

void sdc_linear_solver_recover(sdc_step *s) {
    if (s->newton.solver == &sdc_krylov_solver)
        forget_preconditioners(s, s->M);
}

static sdc_fault solve_once(sdc_step *s, sdc_node *node) {
    return s->implicit && node->a == 0 ? sdc_find_consistent(s, node)
                                       : sdc_newton_solve(&s->newton, s->spare, node);
}

static sdc_fault solve_directly(sdc_step *s, sdc_node *node) {
    s->newton.solver = &sdc_direct_solver;
    sdc_lump_dense_rows(&s->newton.shape, false);
    sdc_fault fault = solve_once(s, node);
    sdc_lump_dense_rows(&s->newton.shape, true);
    s->newton.solver = &sdc_krylov_solver;
    return fault;
}

/* No shorter step can rescue these solves, and they go to round-off. So they are direct where
 * factors are made anyway, and elsewhere after a failure. */
sdc_fault sdc_solve_with_spare(sdc_step *s, sdc_node *node) {
    sdc_newton *newton = &s->newton;
    if (newton->solver != &sdc_krylov_solver)
        return solve_once(s, node);
    if (newton->in_step) /* What the spare holds then depends on the rank's other nodes. */
        forget_preconditioner(s->spare);
    if (sdc_has_entries(newton))
        return solve_directly(s, node);
    sdc_fault fault = solve_once(s, node);
    if (!fault || sdc_fault_is_final(fault) || !sdc_may_factor(newton))
        return fault;
    s->spare->has_jacobian = false;
    fault = solve_directly(s, node);
    s->spare->has_factors = false;
    return fault;
}

bool sdc_sweeps_use_krylov(const sdc_step *s) {
    return s->newton.solver == &sdc_krylov_solver && !s->structured && s->was_by_node;
}

bool sdc_has_entries(const sdc_newton *newton) {
    return newton->solver == &sdc_direct_solver ||
           (newton->krylov->always_factors && !newton->shape.lumps_rows);
}
