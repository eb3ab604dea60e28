/* When FULL takes a new Jacobian and new factors, and what they cost beside a sweep. */
#include "linear/orientation.h"
#include "sweeps/full.h"

static sdc_fault factor(sdc_step *s) {
    sdc_full *full = s->full;
    _Alignas(64) double shifts[MAX_BLOCKS * BLOCK];
    double per_h = 1 / s->h;
    for (size_t k = 0; k < full->stride; k++)
        shifts[k] = full->is_explicit ? k % BLOCK < BLOCK_SYSTEMS : full->basis->shifts[k] * per_h;
    s->counters.factorizations++;
    sdc_fault fault = sdc_shifted_factor(
        &full->systems, shifts, full->is_explicit ? full->stride / 2 : full->basis->systems);
    full->factored_h = fault ? 0 : s->h;
    full->factored_basis = full->basis;
    return fault;
}

static sdc_fault renew_jacobian(sdc_step *s, bool in_the_middle) {
    sdc_full *full = s->full;
    size_t middle = s->M / 2;
    double t = in_the_middle ? full->t[middle] : sdc_instant_now(s).t;
    const double *u = in_the_middle ? sdc_node_state(s, middle) : s->state;
    double *slope = sdc_slope(s, middle);
    if (s->problem.residual && in_the_middle) {
        full->kernels->differentiate(s);
        s->implicit->slope = &slope;
    }
    sdc_fault fault = sdc_jacobian_at(&s->newton, t, u, full->systems.jacobian);
    if (s->implicit)
        s->implicit->slope = &s->slope_0;
    if (fault)
        return fault;
    if (full->is_explicit)
        sdc_row_terms(&s->newton.shape, full->systems.jacobian, u, full->terms);
    sdc_shifted_take_jacobian(&full->systems);
    full->has_jacobian = true;
    full->jacobian_age = 0;
    full->factored_h = 0;
    return FAULT_NONE;
}

/* The sign of det dg/dz, or in an implicit problem that of its pencil. */
static int orientation_of_jacobian(sdc_step *s) {
    const double *jacobian = s->full->systems.jacobian;
    if (!s->implicit)
        return sdc_orientation_of(&s->newton.shape, jacobian);
    sdc_linearization borrowed = *s->spare;
    borrowed.jacobian = s->full->systems.jacobian;
    sdc_factor(&s->newton, sdc_negligible * s->h, &borrowed);
    s->spare->factors = borrowed.factors;
    s->spare->has_factors = false;
    return borrowed.orientation;
}

/* The middle of the step is nearest to all nodes. But the prediction there may be poor after two
 * failures, or lie on another root of g, to which the sweeps would then converge. */
static sdc_fault renew_for_new_step(sdc_step *s) {
    sdc_full *full = s->full;
    bool is_predicted = s->last_h != 0 && s->failures < REPEATED_FAILURES;
    if (sdc_first_z(s) == s->n && !sdc_is_nonlinear_in_slope(s))
        return renew_jacobian(s, is_predicted);
    if (is_predicted && s->adaptive && !full->is_explicit && full->orientation != 0) {
        sdc_fault fault = renew_jacobian(s, true);
        if (sdc_fault_is_final(fault) ||
            (!fault && orientation_of_jacobian(s) == full->orientation))
            return fault;
    }
    sdc_fault fault = renew_jacobian(s, false);
    full->orientation = fault || full->is_explicit ? 0 : orientation_of_jacobian(s);
    return fault;
}

sdc_fault sdc_prepare_matrices(sdc_step *s) {
    sdc_full *full = s->full;
    if (full->is_explicit && s->problem.nz == 0)
        return FAULT_NONE;

    sdc_fault fault = full->has_jacobian && s->adaptive ? FAULT_NONE : renew_for_new_step(s);
    bool fits = full->factored_h == s->h && full->factored_basis == full->basis;
    if (!fault && !(fits || (full->is_explicit && full->factored_h != 0)))
        fault = factor(s);
    if (!fault && s->implicit && s->adaptive)
        fault = sdc_weigh_equations(&s->newton, s->start.t, s->state, full->systems.mass);
    return sdc_agree_if_shared(s, fault);
}

/* A fixed step cannot be shortened where its sweeps are slow, so it gets a better Jacobian. */
sdc_fault sdc_help_fixed_step(sdc_step *s) {
    sdc_full *full = s->full;
    bool is_slow = s->sweeps > 2 && s->increment > sdc_good_rate * full->last_increment &&
                   s->increment > sqrt(DBL_EPSILON) * max_norm(s->state, s->n);
    full->last_increment = s->increment;
    if (!is_slow)
        return FAULT_NONE;
    sdc_fault fault = renew_jacobian(s, true);
    return sdc_agree_if_shared(s, fault ? fault : factor(s));
}

/* In multiplications of a vector. f is taken to cost about as much as its Jacobian has entries. */
static double evaluation_cost(const sdc_step *s) {
    const sdc_shifted *systems = &s->full->systems;
    return 5 + (double)(systems->is_full ? s->n * s->n / 8 : systems->rows.start[s->n]) / 2;
}

static double sweep_cost(const sdc_step *s) {
    return sdc_shifted_solve_cost(&s->full->systems) + 8 * (double)s->n +
           (double)s->M * evaluation_cost(s);
}

/* The rate of contraction grows about as the step does. */
void sdc_advise_next_step(sdc_step *s) {
    const double step_overhead = 30; /* of a sweep's share in step control */
    double sweep = sweep_cost(s), factorization = sdc_shifted_factor_cost(&s->full->systems);
    s->most_growth = sdc_good_rate / larger(s->full->rate, DBL_MIN);
    s->node_cost = evaluation_cost(s) / (sweep + factorization / s->sweeps + step_overhead);
    s->holds_size = factorization > sweep / 2;
}

/* A Jacobian is kept until the sweeps that it has cost would have paid for a new one. It must
 * also do far better than the good rate, since it fits the next step worse, and that would be
 * blamed on the step's length. */
void sdc_age_jacobian(sdc_step *s) {
    const double very_fast = 1e-3;
    sdc_full *full = s->full;
    const sdc_shape *shape = &s->newton.shape;
    if (full->jacobian_age++ == 0) {
        full->fresh_sweeps = s->sweeps;
        full->extra_sweeps = 0;
    }
    full->extra_sweeps += larger(0, s->sweeps - full->fresh_sweeps);
    double cost = (double)sdc_shape_values(shape) / 10 +
                  evaluation_cost(s) * (s->model.uses_jacobian ? 1.5 : 1.5 * (double)shape->groups);
    if (s->holds_size)
        cost += sdc_shifted_factor_cost(&full->systems) / 2;
    /* The next step is likely to lose a sweep as well, unless these contracted very fast. */
    double expected = full->rate > very_fast;
    full->has_jacobian &=
        full->rate < sdc_good_rate / 4 && (full->extra_sweeps + expected) * sweep_cost(s) < cost;
}
