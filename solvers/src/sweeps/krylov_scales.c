/* The weights of a residual. A row of y is in the units of y, and a stable step does not magnify
 * it. A constraint has units of its own, and dg/dz may magnify its residual as much as its
 * condition number, as a Laplacian does with a smooth one. Both are measured here. */
#include "base/vector.h"
#include "sweeps/krylov.h"

/* So many random moves of z give the size of each row of dg/dz, to a small factor. */
enum { ROW_PROBES = 4 };
/* Moves of z that are lost in round-off are lengthened by this factor, at most so many times. */
static const double lengthening = 100;
enum { MOST_LENGTHENINGS = 6 };
/* A gauge is measured anew once its solution, in tolerances, has changed by this factor. */
static const double gauge_drift = 10;

static double move_of(const sdc_newton *newton) {
    const sdc_tolerances *tolerances = newton->tolerances;
    return tolerances ? sqrt(tolerances->precision) / tolerances->smallest_rtol : sqrt(DBL_EPSILON);
}

/* Fixed steps have no tolerances, so an unknown near zero takes its unit from the others. */
static void weigh_unknowns(const sdc_newton *newton, double a, double *weight) {
    const sdc_iterate *at = &newton->current;
    size_t n = newton->shape.n;
    for (size_t i = 0; i < n; i++)
        weight[i] = newton->tolerances ? sdc_tolerance(newton->tolerances, i, fabs(at->u[i]))
                    : newton->implicit ? fabs(at->u[i]) + fabs(a * at->x[i])
                    : i < newton->problem->ny
                        ? fabs(at->u[i]) + fabs(a * sdc_residual(newton, at, i))
                        : fabs(at->u[i]);
    double largest = larger(max_norm(weight, n), newton->peak);
    double floor = newton->tolerances ? sdc_tiny : 1e-3 * (largest > 0 ? largest : 1);
    for (size_t i = 0; i < n; i++)
        weight[i] = 1 / (weight[i] + floor);
}

/* Leaves each row's response to moves of one unit in g_weight, and a number with the likely sign of
 * its diagonal entry in z_per_g. `is_clear` tells whether all responses exceed round-off. */
static sdc_fault probe_rows(sdc_newton *newton, sdc_scales *scales, double t, const double *terms,
                            bool *is_clear) {
    size_t ny = newton->problem->ny, nz = newton->problem->nz, n = ny + nz;
    double *x = newton->krylov->gmres.directions, *values = newton->krylov->gmres.basis;
    memset(x, 0, ny * sizeof *x);
    memset(scales->g_weight, 0, nz * sizeof(double));
    memset(scales->z_per_g, 0, nz * sizeof(double));
    for (int probe = 0; probe < ROW_PROBES; probe++) {
        sdc_quotient by;
        for (size_t i = ny; i < n; i++)
            x[i] = sdc_random_move(i, probe, n) / scales->weight[i];
        sdc_fault fault = sdc_difference_along(newton, t, x, true, values, &by);
        if (fault)
            return fault;
        for (size_t k = 0; k < nz; k++) {
            double response = (values[ny + k] - by.base[ny + k]) * by.factor;
            scales->g_weight[k] += fabs(response) / ROW_PROBES;
            scales->z_per_g[k] += response * x[ny + k];
        }
    }
    *is_clear = true;
    for (size_t k = 0; k < nz; k++)
        *is_clear &= scales->g_weight[k] * scales->move * scales->stretch >
                     sdc_lengthening * sdc_round_off_of_terms * terms[ny + k];
    return FAULT_NONE;
}

static sdc_fault weigh_constraints(sdc_newton *newton, sdc_scales *scales, double t) {
    size_t ny = newton->problem->ny;
    double *terms = memset(newton->scratch, 0, newton->shape.n * sizeof(double));
    bool is_clear = false;
    sdc_fault fault = sdc_probe_terms(newton, t, 0, terms);
    for (int tries = 0; !fault && !is_clear && tries <= MOST_LENGTHENINGS; tries++) {
        scales->stretch *= tries > 0 ? lengthening : 1;
        fault = probe_rows(newton, scales, t, terms, &is_clear);
    }
    if (!is_clear)
        return sdc_fault_is_final(fault) || scales->stretch == 1 ? fault : FAULT_SINGULAR;
    for (size_t k = 0; k < newton->problem->nz; k++) {
        scales->g_weight[k] = 1 / scales->g_weight[k];
        scales->z_per_g[k] =
            copysign(scales->g_weight[k] / scales->weight[ny + k], scales->z_per_g[k]);
    }
    return FAULT_NONE;
}

static void take_weights(const sdc_newton *newton, sdc_scales *scales, const double *weight) {
    scales->weight = scales->row_weight = weight;
    scales->move = move_of(newton);
    for (size_t i = 0; i < newton->problem->ny; i++)
        scales->y_unit[i] = 1 / weight[i];
    newton->krylov->scales = scales;
}

sdc_fault sdc_scale_solve(sdc_newton *newton, double t, double a) {
    sdc_krylov *krylov = newton->krylov;
    sdc_scales *scales = &krylov->of_solve;
    weigh_unknowns(newton, a, krylov->own_weight);
    take_weights(newton, scales, krylov->own_weight);
    scales->stretch = 1;
    if (newton->implicit)
        return sdc_weigh_implicit_rows(newton, scales, t, a);
    return newton->problem->nz > 0 ? weigh_constraints(newton, scales, t) : FAULT_NONE;
}

static sdc_fault evaluate_at(sdc_newton *newton, double t, const double *u) {
    copy(newton->current.u, u, newton->shape.n);
    memset(newton->current.x, 0, newton->problem->ny * sizeof(double));
    return sdc_evaluate(newton->model, t, u, newton->current.values);
}

sdc_fault sdc_krylov_move_to(sdc_newton *newton, double t, const double *u) {
    sdc_fault fault = evaluate_at(newton, t, u);
    return fault ? fault : sdc_scale_solve(newton, t, 0);
}

/* Whether each row of dg/dz times x is between `least` and `most` times that of b. Both vectors are
 * given for z alone. */
static bool responds(sdc_newton *newton, double t, const double *x, const double *b, double least,
                     double most) {
    size_t ny = newton->problem->ny, nz = newton->problem->nz;
    double *move = newton->krylov->gmres.directions, *values = newton->krylov->gmres.basis;
    sdc_quotient by;
    memset(move, 0, ny * sizeof *move);
    copy(move + ny, x, nz);
    if (sdc_difference_along(newton, t, move, true, values, &by))
        return false;
    bool holds = true;
    for (size_t k = 0; k < nz; k++) {
        double ratio = (values[ny + k] - by.base[ny + k]) * by.factor / b[k];
        holds &= (ratio > least) & (ratio < most);
    }
    return holds;
}

static bool solves(sdc_newton *newton, double t, const double *x, const double *b) {
    return responds(newton, t, x, b, 0.5, 1.5);
}

/* Solves g_z x = b at the current iterate, into trial.x and trial.update. b has the signs of the
 * diagonal, which is the worst case for an elliptic operator, and enough noise to excite any other
 * weak direction. A singular matrix could not remove all of that noise. */
static sdc_fault measure_gauge(sdc_newton *newton, sdc_linearization *linear, double t) {
    enum { MOST_ITERATIONS = 3000 };
    const sdc_scales *scales = &newton->krylov->of_solve;
    size_t ny = newton->problem->ny, nz = newton->problem->nz;
    double *right = newton->krylov->gmres.basis, *x = newton->trial.x, *b = newton->trial.update;
    sdc_fault fault = sdc_scale_solve(newton, t, 0);
    if (fault || (fault = sdc_renew_preconditioner(newton, linear, t, 0)))
        return fault == FAULT_SINGULAR ? FAULT_NOT_INDEX_1 : fault;
    memset(right, 0, ny * sizeof *right);
    for (size_t k = 0; k < nz; k++) {
        right[ny + k] = copysign(1 + sdc_scatter(k, 0) / 2, scales->z_per_g[k]);
        b[ny + k] = right[ny + k] / scales->g_weight[k];
    }
    sdc_effort effort = {sdc_negligible / sqrt((double)nz), MOST_ITERATIONS};
    if ((fault = sdc_krylov_solve(newton, linear, t, 0, 1, &effort, x)))
        return fault;
    return solves(newton, t, x + ny, b + ny) ? FAULT_NONE : FAULT_UNSOLVED_CONSTRAINT;
}

sdc_fault sdc_krylov_check_index(sdc_newton *newton, sdc_linearization *linear, double t,
                                 const double *u) {
    sdc_fault fault = evaluate_at(newton, t, u);
    return fault ? fault : measure_gauge(newton, linear, t);
}

static double size_of_gauge(const sdc_newton *newton) {
    return weighted_norm(newton->krylov->gauge.x, newton->tolerances->weight + newton->problem->ny,
                         newton->problem->nz);
}

static bool gauge_holds(sdc_newton *newton, double t) {
    const sdc_krylov *krylov = newton->krylov;
    double size = size_of_gauge(newton);
    return size < gauge_drift * krylov->gauge.size && gauge_drift * size > krylov->gauge.size &&
           solves(newton, t, krylov->gauge.x, krylov->gauge.b);
}

/* On a kink of g no gauge may be found. The last one then has to serve for a few steps. */
static sdc_fault renew_gauge(sdc_newton *newton, sdc_linearization *linear, double t) {
    enum { MOST_STALE_STEPS = 8 };
    sdc_krylov *krylov = newton->krylov;
    size_t ny = newton->problem->ny, nz = newton->problem->nz;
    sdc_fault fault = measure_gauge(newton, linear, t);
    krylov->gauge.stale_steps =
        fault ? krylov->gauge.stale_steps + (t != krylov->gauge.stale_at) : 0;
    krylov->gauge.stale_at = t;
    if (fault)
        return krylov->gauge.size > 0 && krylov->gauge.stale_steps <= MOST_STALE_STEPS ? FAULT_NONE
                                                                                       : fault;
    copy(krylov->gauge.x, newton->trial.x + ny, nz);
    copy(krylov->gauge.b, newton->trial.update + ny, nz);
    copy(krylov->of_step.z_per_g, krylov->of_solve.z_per_g, nz);
    krylov->of_step.stretch = krylov->of_solve.stretch;
    krylov->gauge.size = size_of_gauge(newton);
    return FAULT_NONE;
}

/* A residual of some part of b leaves an error of about that part of x. */
sdc_fault sdc_scale_step(sdc_newton *newton, sdc_linearization *linear, double t, const double *u) {
    sdc_krylov *krylov = newton->krylov;
    sdc_scales *scales = &krylov->of_step;
    take_weights(newton, scales, newton->tolerances->weight);
    if (krylov->gauge.size == 0)
        scales->stretch = 1;
    sdc_fault fault = evaluate_at(newton, t, u);
    if (!fault && newton->implicit)
        return sdc_gauge_implicit_rows(newton, linear, t);
    if (fault || newton->problem->nz == 0)
        return fault;
    if (!gauge_holds(newton, t) && (fault = renew_gauge(newton, linear, t)))
        return fault;
    double size = size_of_gauge(newton);
    for (size_t k = 0; k < newton->problem->nz; k++)
        scales->g_weight[k] = size / fabs(krylov->gauge.b[k]);
    return FAULT_NONE;
}

sdc_gauge_change sdc_change_of_gauge(sdc_newton *newton, double t, const double *u) {
    sdc_krylov *krylov = newton->krylov;
    krylov->scales = &krylov->of_step;
    copy(newton->current.u, u, newton->shape.n);
    if (sdc_evaluate_one(newton->model, SDC_G, t, u, newton->current.values + newton->problem->ny))
        return GAUGE_HAS_DRIFTED;
    if (solves(newton, t, krylov->gauge.x, krylov->gauge.b))
        return GAUGE_HOLDS;
    return responds(newton, t, krylov->gauge.x, krylov->gauge.b, 0, HUGE_VAL) ? GAUGE_HAS_DRIFTED
                                                                              : GAUGE_IS_REVERSED;
}
