#include "sweeps/krylov.h"

#include "base/vector.h"

/* The part of the residual that a solve may leave: in a sweep, since the next one mends it, and in
 * an iteration of Newton's method that has to converge by itself. */
static const double left_to_next_sweep = 0.2, left_to_newton = 1e-3;
/* The same for the consistent values of an implicit problem, whose parts differ widely in size. */
static const double left_to_start = 1e-8;
/* A residual that is more than this many times the update lies in stiff components. */
static const double stiff_excess = 10;
/* Where the matrix is far from normal, a solve may magnify a residual by more than this. The
 * largest such gain tightens later solves, and fades by this factor with each. */
static const double usual_gain = 2, fading = 0.99;
/* A solve that has not halved its residual by then has stagnated. */
enum { MOST_ITERATIONS = 600 };
static const double least_gain = 0.5;

static sdc_scales new_scales(const sdc_newton *newton, sdc_memory *memory) {
    size_t ny = newton->problem->ny, nz = newton->problem->nz, own = newton->implicit ? ny : 0;
    double *y_unit = sdc_doubles(memory, ny);
    return (sdc_scales){.y_unit = y_unit,
                        .row_unit = own ? sdc_doubles(memory, own) : y_unit,
                        .own_row_weight = sdc_doubles(memory, own),
                        .own_inverse = sdc_doubles(memory, own),
                        .g_weight = sdc_doubles(memory, nz),
                        .z_per_g = sdc_doubles(memory, nz)};
}

void sdc_krylov_init(sdc_newton *newton, bool may_factor, bool always_factors, sdc_memory *memory) {
    size_t n = newton->shape.n, nz = newton->problem->nz;
    sdc_krylov *krylov = newton->krylov = sdc_allocate(memory, 1, sizeof *krylov);
    if (!krylov)
        return;
    *krylov = (sdc_krylov){.of_step = new_scales(newton, memory),
                           .of_solve = new_scales(newton, memory),
                           .own_weight = sdc_doubles(memory, n),
                           .gauge = {.b = sdc_doubles(memory, nz), .x = sdc_doubles(memory, nz)},
                           .moved = sdc_doubles(memory, n),
                           .may_factor = may_factor,
                           .always_factors = always_factors,
                           .uses_products = newton->problem->jacobian_times != NULL};
    sdc_gmres_init(&krylov->gmres, n, memory);
    newton->solver = &sdc_krylov_solver;
}

typedef struct {
    sdc_newton *newton;
    const sdc_linearization *linear;
    double t, a;
} linear_system;

/* With a = 0 only z moves, so f is not needed. */
static sdc_fault apply(void *context, const double *v, double *restrict x, double *restrict image) {
    const linear_system *system = context;
    sdc_newton *newton = system->newton;
    const sdc_scales *scales = newton->krylov->scales;
    size_t ny = newton->problem->ny;
    sdc_quotient by;
    sdc_fault fault = sdc_precondition(newton, system->linear->keeper, system->t, system->a, v, x);
    if (fault || (fault = sdc_product_with(newton, system->t, x, system->a == 0, image, &by)))
        return fault;
    const double *left = newton->implicit ? newton->implicit->response : x;
    if (newton->implicit &&
        (fault = sdc_mass_times(newton, system->t, x, newton->implicit->response)))
        return fault;
    double factor = system->a * by.factor;
    if (system->a == 0)
        memset(image, 0, ny * sizeof *image);
    for (size_t i = 0; system->a != 0 && i < ny; i++)
        image[i] =
            (left[i] - (image[i] - (by.base ? by.base[i] : 0)) * factor) * scales->row_weight[i];
    for (size_t i = ny; i < newton->shape.n; i++)
        image[i] = (image[i] - (by.base ? by.base[i] : 0)) * by.factor * scales->g_weight[i - ny];
    return FAULT_NONE;
}

/* An ODE without a preconditioner is solved in its units, which halves the passes over memory. */
// NOLINTNEXTLINE(readability-non-const-parameter): The type is sdc_operator's.
static sdc_fault apply_in_units(void *context, const double *v, double *x, double *restrict image) {
    (void)x;
    const linear_system *system = context;
    const double *base = system->newton->current.values;
    const double *weight = system->newton->krylov->scales->weight;
    double per_length;
    sdc_fault fault = sdc_difference_in_units(system->newton, system->t, v, image, &per_length);
    double factor = system->a * per_length;
    for (size_t i = 0, n = system->newton->shape.n; i < n; i++)
        image[i] = v[i] - (image[i] - base[i]) * factor * weight[i];
    return fault;
}

sdc_fault sdc_krylov_solve(sdc_newton *newton, sdc_linearization *linear, double t, double a,
                           double size, sdc_effort *effort, double *restrict x) {
    const sdc_krylov *krylov = newton->krylov;
    linear_system system = {newton, linear, t, a};
    bool is_plain = !sdc_may_have_constraints(newton->problem) && a != 0 &&
                    !krylov->uses_products && !sdc_is_preconditioned(newton, linear->keeper);
    sdc_operator matrix = {is_plain ? apply_in_units : apply, &system, !is_plain};
    sdc_fault fault = sdc_gmres_solve(&krylov->gmres, matrix, size, effort, x);
    double per_a = a != 0 ? 1 / a : 0;
    for (size_t i = 0, ny = newton->problem->ny; i < ny; i++)
        x[i] *= is_plain ? per_a * krylov->scales->y_unit[i] : per_a;
    newton->model->counters->krylov_iterations += effort->iterations;
    sdc_note_iterations(newton, linear->keeper, effort->iterations);
    return fault;
}

static bool shares_scales(const sdc_newton *newton) {
    return newton->krylov->of_step.weight && newton->in_step;
}

static sdc_fault renew(sdc_newton *newton, const sdc_linearization *linear, const sdc_node *node) {
    return sdc_renew_preconditioner(newton, linear->keeper, node->t, linear->to_middle * node->a);
}

static sdc_fault set_up(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node) {
    newton->krylov->scales = &newton->krylov->of_step;
    sdc_fault fault =
        shares_scales(newton) ? FAULT_NONE : sdc_scale_solve(newton, node->t, node->a);
    return fault ? fault : renew(newton, linear, node);
}

/* Returns its maximum norm. */
static double weigh_residual(const sdc_newton *newton, const sdc_iterate *at, double a,
                             double *restrict out) {
    const sdc_scales *scales = newton->krylov->scales;
    size_t ny = newton->problem->ny;
    for (size_t i = 0; i < ny; i++)
        out[i] = a * (at->values[i] - at->left[i]) * scales->row_weight[i];
    for (size_t i = ny; i < newton->shape.n; i++)
        out[i] = (newton->g_target[i - ny] - at->values[i]) * scales->g_weight[i - ny];
    return max_norm(out, newton->shape.n);
}

/* In stiff components the residual is far larger than the error. A solve then goes on until what
 * it leaves is small beside the sweeps' updates too. Fixed steps have no measure of how dg/dz
 * magnifies a residual, so their constraints get the tighter solve. */
static double wanted_reduction(const sdc_newton *newton, const sdc_linearization *linear,
                               const sdc_node *node) {
    if (newton->implicit && !newton->in_step)
        return left_to_start;
    if (!node->inexact || (!newton->tolerances && sdc_may_have_constraints(newton->problem)))
        return left_to_newton;
    double expected = larger(stiff_excess * linear->last_update, sdc_newton_target(newton));
    double wanted = left_to_next_sweep * smaller(1, expected / linear->residual);
    return larger(left_to_newton, wanted / larger(1, linear->gain));
}

static sdc_fault solve_once(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                            sdc_iterate *at, int most_iterations, bool *is_complete) {
    linear->residual = weigh_residual(newton, at, node->a, newton->krylov->gmres.basis);
    linear->left = 0;
    *is_complete = true;
    if (linear->residual < DBL_MIN) {
        memset(at->update, 0, newton->shape.n * sizeof *at->update);
        return FAULT_NONE;
    }
    double wanted = wanted_reduction(newton, linear, node);
    sdc_effort effort = {wanted, most_iterations};
    sdc_fault fault =
        sdc_krylov_solve(newton, linear, node->t, node->a, linear->residual, &effort, at->update);
    linear->left = effort.reduction * linear->residual;
    *is_complete = !fault && effort.reduction <= wanted;
    return fault;
}

/* A solve that would cost more than new factors begins again with them. */
static sdc_fault solve_or_factor(sdc_newton *newton, sdc_linearization *linear,
                                 const sdc_node *node, bool *is_complete) {
    for (int spent = 0;;) {
        int patience = sdc_iterations_worth_factors(newton, linear->keeper);
        if (patience >= MOST_ITERATIONS)
            return FAULT_NONE;
        if (patience <= spent) {
            linear->keeper->has_switched = true;
            linear->keeper->has_factors = false;
            return renew(newton, linear, node);
        }
        sdc_fault fault = solve_once(newton, linear, node, &newton->current, patience, is_complete);
        if (*is_complete || sdc_fault_is_final(fault))
            return fault;
        linear->keeper->counts_regret = true;
        if (!sdc_may_factor(newton))
            return FAULT_NONE;
        spent = patience;
    }
}

/* New factors take the vectors of the trial iterate, so only the current one can ask for them. */
static sdc_fault solve(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                       sdc_iterate *at) {
    bool is_complete = false;
    sdc_fault fault =
        at == &newton->current ? solve_or_factor(newton, linear, node, &is_complete) : FAULT_NONE;
    if (fault || (!is_complete &&
                  (fault = solve_once(newton, linear, node, at, MOST_ITERATIONS, &is_complete))))
        return fault;
    if (!(linear->left <= larger(least_gain * linear->residual, sdc_newton_target(newton))))
        return FAULT_KRYLOV;
    for (size_t i = 0; node->a == 0 && i < newton->problem->ny; i++)
        at->update[i] = at->values[i] - at->x[i];
    return FAULT_NONE;
}

static double slope_terms_in_units(const sdc_newton *newton, size_t i) {
    return sdc_units_in_use(newton)->slope_terms[i] *
           (newton->tolerances ? newton->tolerances->smallest_rtol : 1);
}

/* The largest weighted residual that the round-off of its equation's terms does not explain. One
 * probe may miss those terms by chance, so more follow while they could bring it below `enough`. */
static double unexplained_residual(sdc_newton *newton, const sdc_node *node, const sdc_iterate *at,
                                   double enough) {
    enum { MOST_PROBES = 8 };
    const sdc_scales *scales = newton->krylov->scales;
    size_t ny = newton->problem->ny, n = newton->shape.n;
    double *residual = newton->scratch, *terms = residual + n;
    double part =
        newton->tolerances ? sdc_noise_of_terms(newton->tolerances) : sdc_round_off_of_terms;
    double worst = weigh_residual(newton, at, node->a, residual), most_noise = HUGE_VAL;
    double speed = newton->implicit ? weighted_norm(at->x, scales->weight, n) : 0;
    for (size_t i = 0; worst > enough && i < n; i++)
        terms[i] = newton->implicit ? speed * slope_terms_in_units(newton, i)
                   : i < ny         ? fabs(at->x[i])
                                    : 0;
    for (int probe = 0; probe < MOST_PROBES && worst > enough && worst < most_noise &&
                        !sdc_probe_terms(newton, node->t, probe, terms);
         probe++) {
        worst = most_noise = 0;
        for (size_t i = 0; i < n; i++) {
            double weight =
                i < ny ? fabs(node->a) * scales->row_weight[i] : scales->g_weight[i - ny];
            worst = larger(worst, fabs(residual[i]) - part * terms[i] * weight);
            most_noise = larger(most_noise, part * terms[i] * weight);
        }
    }
    return worst;
}

/* A residual of a few round-offs of the unknowns themselves is as good as none. */
static double small_residual(const sdc_newton *newton) {
    return sdc_newton_target(newton) *
           (shares_scales(newton) ? 1 : sdc_round_off_of_terms / DBL_EPSILON);
}

static bool holds_to_round_off(sdc_newton *newton, const sdc_linearization *linear,
                               const sdc_node *node) {
    (void)linear;
    double enough = small_residual(newton);
    return unexplained_residual(newton, node, &newton->current, enough) <= enough;
}

/* Products that are far too large, as across a kink, make a small update that GMRES believes in. So
 * where it is small beside the residual, the equations themselves must show what is left. In an
 * adaptive sweep that counts as a change, so that more sweeps follow. */
static bool is_confirmed(sdc_newton *newton, sdc_linearization *linear, const sdc_node *node,
                         const sdc_iterate *at) {
    bool is_carried_on = node->inexact && newton->tolerances;
    double enough = small_residual(newton);
    if (is_carried_on && linear->residual > 0)
        linear->gain =
            larger(fading * linear->gain, linear->last_update / linear->residual / usual_gain);
    if (linear->residual <= (is_carried_on ? sdc_negligible : enough))
        return true;
    if (node->inexact && (linear->residual <= stiff_excess * linear->last_update ||
                          (is_carried_on && larger(linear->last_update, linear->left) > 1)))
        return true;
    if (sdc_go_beyond(newton, node, at, 1))
        return true; /* The edge of f's domain is no further. */
    linear->left = unexplained_residual(newton, node, &newton->beyond, enough);
    return linear->left <= (node->inexact ? larger(least_gain * linear->residual, enough) : enough);
}

const sdc_newton_solver sdc_krylov_solver = {set_up, solve, holds_to_round_off, is_confirmed};
