#include "sweeps/pencil.h"

#include "base/vector.h"
#include "sweeps/krylov.h"

/* a is tried from the first of these parts of the fastest time scale, or from the second if M or
 * the solves have only half of a double's digits, up to the third. Where the slowest time scale
 * needs more to show above round-off, it goes up to the fourth part of that. */
static const double least_part = 1e-11, least_part_if_inexact = 1e-5, most_part = 0.2,
                    most_part_of_slowest = 1e-9;
static const double growth_of_a = 10;
/* P counts as a projector if applying it again changes no more than this part. */
static const double projector_defect = 0.02;
/* In that test an unknown has at least this part of the largest size. */
static const double least_size = 1e-6;
/* A solve that magnifies by more than this may owe its solution to the errors of the matrix. */
static const double suspicious_gain = 1e3;

static sdc_node node_of(const sdc_splitting *s) {
    return (sdc_node){.t = s->t, .a = s->newton->implicit->found.a};
}

static double norm_with_floor(const sdc_splitting *s, const double *x, double floor) {
    const sdc_implicit *implicit = s->newton->implicit;
    double norm = all_finite(x, implicit->n) ? 0 : HUGE_VAL;
    for (size_t j = 0; j < implicit->n; j++)
        norm = larger(fabs(x[j]) / (implicit->of_solve.size[j] + floor), norm);
    return norm;
}

double sdc_relative_size(const sdc_splitting *s, const double *x) {
    return norm_with_floor(s, x, 0);
}

static double size_floor(const sdc_splitting *s) {
    return least_size * s->newton->implicit->of_solve.largest;
}

/* Overwrites `b`. */
static double distance(const sdc_splitting *s, const double *a, double *b) {
    for (size_t j = 0; j < s->newton->implicit->n; j++)
        b[j] -= a[j];
    return norm_with_floor(s, b, size_floor(s));
}

sdc_fault sdc_keep_splitting(const sdc_splitting *s) {
    sdc_node node = node_of(s);
    return s->newton->solver->set_up(s->newton, s->linear, &node);
}

sdc_fault sdc_solve_pencil(const sdc_splitting *s, double *x) {
    sdc_newton *newton = s->newton;
    sdc_node node = node_of(s);
    copy(newton->beyond.values, x, newton->shape.n);
    sdc_fault fault = newton->solver->solve(newton, s->linear, &node, &newton->beyond);
    copy(x, newton->beyond.update, newton->shape.n);
    return fault;
}

static sdc_fault apply_projector(const sdc_splitting *s, const double *x, double *image) {
    sdc_fault fault = sdc_mass_times(s->newton, s->t, x, image);
    return fault ? fault : sdc_solve_pencil(s, image);
}

/* Round-off lets a small part of an algebraic vector through, and that vector may be huge. */
sdc_fault sdc_project_on_modes(const sdc_splitting *s, double *x, double floor) {
    enum { MOST_APPLICATIONS = 10 };
    double *before = s->newton->beyond.x;
    for (int k = 0; k < MOST_APPLICATIONS; k++) {
        copy(before, x, s->newton->shape.n);
        sdc_fault fault = apply_projector(s, before, x);
        if (fault ||
            distance(s, x, before) <= sdc_harmless * (norm_with_floor(s, x, size_floor(s)) + floor))
            return fault;
    }
    return FAULT_NONE;
}

/* Whether P P v = P v. If P v = v too, M is regular. */
static sdc_fault test_projector(const sdc_splitting *s, int probe) {
    sdc_implicit *implicit = s->newton->implicit;
    double *v = s->newton->beyond.x, *once = s->newton->beyond.u;
    for (size_t j = 0; j < implicit->n; j++)
        v[j] =
            sdc_random_move(j, probe, implicit->n) * (implicit->of_solve.size[j] + size_floor(s));
    sdc_fault fault = apply_projector(s, v, once);
    if (fault)
        return fault;
    implicit->found.has_constraints |= distance(s, once, v) > projector_defect;
    if (!implicit->found.has_constraints)
        return FAULT_NONE;
    if ((fault = apply_projector(s, once, v)))
        return fault;
    double size = larger(norm_with_floor(s, once, size_floor(s)), 1);
    return distance(s, once, v) < projector_defect * size ? FAULT_NONE : FAULT_HIGH_INDEX;
}

/* Whether a solve, given the change of F over `length` of the direction, finds that way again. */
static bool leads_back(const sdc_splitting *s, const double *direction, double length,
                       bool if_undefined) {
    sdc_newton *newton = s->newton;
    const sdc_implicit *implicit = newton->implicit;
    double *way = newton->trial.x, *change = newton->trial.values, *u = newton->trial.u;
    for (size_t j = 0; j < implicit->n; j++)
        u[j] = length * direction[j];
    if (sdc_mass_times(newton, s->t, u, way))
        return false;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (size_t j = 0; j < implicit->n; j++)
            u[j] = newton->current.u[j] + sign * length * direction[j];
        if (sdc_evaluate(newton->model, s->t, u, change))
            return if_undefined;
        for (size_t i = 0; i < implicit->n; i++)
            way[i] -= implicit->found.a * sign * change[i] / 2;
    }
    for (size_t i = 0; i < implicit->n; i++)
        way[i] /= length;
    return !sdc_solve_pencil(s, way) && distance(s, direction, way) < 2 * sdc_harmless;
}

/* Solves for a random right side of `factor` times `terms`, and gives the size of the solution,
 * which is left in newton->beyond.x. */
static sdc_fault find_gain(const sdc_splitting *s, int probe, double factor, const double *terms,
                           double *gain) {
    size_t n = s->newton->implicit->n;
    double *x = s->newton->beyond.x;
    for (size_t i = 0; i < n; i++)
        x[i] = sdc_random_move(i, probe, n) * factor * terms[i];
    sdc_fault fault = sdc_solve_pencil(s, x);
    *gain = norm_with_floor(s, x, size_floor(s));
    return fault;
}

/* Differences and round-off make a singular W regular. So where W is weak, F must really change in
 * that direction as W says. Round-off spoils the short lengths and curvature the long ones. At
 * the edge of F's domain nothing can be told. */
static sdc_fault test_regularity(const sdc_splitting *s) {
    static const double lengths[] = {1e-6, 1e-4, 1e-2, 0.3};
    const sdc_implicit *implicit = s->newton->implicit;
    double *weakest = s->newton->beyond.x, gain;
    sdc_fault fault = find_gain(s, 0, implicit->found.a, implicit->of_solve.value_terms, &gain);
    if (fault || gain < suspicious_gain)
        return fault;
    for (size_t j = 0; j < implicit->n; j++)
        weakest[j] /= gain;
    for (size_t k = 0; k < sizeof lengths / sizeof *lengths; k++)
        if (leads_back(s, weakest, lengths[k], k == 0) &&
            leads_back(s, weakest, 1.3 * lengths[k], k == 0) &&
            leads_back(s, weakest, 1.7 * lengths[k], k == 0))
            return FAULT_NONE;
    return FAULT_SINGULAR;
}

/* A solve magnifies the terms of M by that time over a. */
static sdc_fault find_hidden_time_scale(const sdc_splitting *s) {
    sdc_implicit *implicit = s->newton->implicit;
    double gain;
    sdc_fault fault = find_gain(s, 1, 1, implicit->of_solve.slope_terms, &gain);
    implicit->found.hidden = gain > suspicious_gain ? gain * fabs(implicit->found.a) : 0;
    return fault;
}

static sdc_fault set_up_for(const sdc_splitting *s, double a) {
    s->newton->implicit->found.a = copysign(a, s->span);
    s->newton->implicit->found.has_constraints = false;
    return sdc_keep_splitting(s);
}

static sdc_fault try_splitting(const sdc_splitting *s, double a) {
    sdc_fault fault = set_up_for(s, a);
    for (int probe = 0; !fault && probe < 2; probe++)
        fault = test_projector(s, probe);
    return fault || !s->newton->implicit->found.has_constraints ? fault : test_regularity(s);
}

/* By its second difference over a long way. */
static bool is_linear_in_slope(const sdc_splitting *s, double time_scale) {
    sdc_newton *newton = s->newton;
    const sdc_implicit *implicit = newton->implicit;
    const double *here = newton->current.values;
    double *there[] = {newton->trial.values, newton->beyond.values};
    for (int k = 0; k < 2; k++) {
        for (size_t j = 0; j < implicit->n; j++)
            implicit->moved[j] =
                (*implicit->slope)[j] + (k + 1) * sdc_random_move(j, 0, implicit->n) *
                                            implicit->of_solve.size[j] / time_scale;
        if (sdc_evaluate_at_slope(newton->model, s->t, newton->current.u, implicit->moved,
                                  there[k]))
            return false;
    }
    for (size_t i = 0; i < implicit->n; i++)
        if (fabs(here[i] - 2 * there[0][i] + there[1][i]) >
            sqrt(DBL_EPSILON) * (fabs(here[i]) + fabs(there[1][i])) +
                sdc_clear_of_round_off * implicit->of_solve.value_terms[i])
            return false;
    return true;
}

static sdc_fault find_time_scales(const sdc_splitting *s) {
    const double long_way = 1e6; /* for a slope, in sizes of its unknown over the span */
    sdc_implicit *implicit = s->newton->implicit;
    sdc_units *units = &implicit->of_solve;
    double span = fabs(s->span), fastest = span;
    sdc_find_sizes(s->newton, s->newton->current.u, units);
    sdc_fault fault = sdc_find_value_terms(s->newton, s->t, units);
    implicit->found = (sdc_pencil){.is_nonlinear = implicit->problem->residual &&
                                                   !is_linear_in_slope(s, span / long_way)};
    implicit->time_scale = span / (implicit->found.is_nonlinear ? long_way : long_way * long_way);
    if (fault || (fault = sdc_find_slope_terms(s->newton, s->t, units)))
        return fault;
    for (size_t i = 0; i < implicit->n; i++) {
        if (units->slope_terms[i] == 0 || units->value_terms[i] == 0)
            continue;
        fastest = smaller(fastest, units->slope_terms[i] / units->value_terms[i]);
        implicit->found.slowest =
            larger(implicit->found.slowest, units->slope_terms[i] / units->value_terms[i]);
    }
    implicit->found.fastest = larger(fastest, sdc_tiny);
    return FAULT_NONE;
}

/* At an a near the time scales, W is singular only if it is so for every a. */
static sdc_fault name_the_cause(const sdc_splitting *s, sdc_fault last) {
    const double no_eigenvalue = 0.377; /* It is unlikely to be the inverse of one. */
    sdc_newton *newton = s->newton;
    if (newton->solver == &sdc_krylov_solver)
        return sdc_may_factor(newton) ? FAULT_KRYLOV : FAULT_UNSOLVED_PENCIL;
    if (last != FAULT_SINGULAR && last != FAULT_HIGH_INDEX)
        return last;
    sdc_fault fault = set_up_for(s, no_eigenvalue * newton->implicit->found.fastest);
    if (!fault)
        fault = test_regularity(s);
    return fault == FAULT_SINGULAR ? FAULT_SINGULAR_PENCIL : fault ? fault : FAULT_HIGH_INDEX;
}

static bool may_be_due_to_a(sdc_fault fault) {
    return fault && (fault == FAULT_HIGH_INDEX || !sdc_fault_is_final(fault));
}

static sdc_fault search_for_a(const sdc_splitting *s) {
    sdc_implicit *implicit = s->newton->implicit;
    sdc_pencil *found = &implicit->found;
    bool is_inexact = found->is_nonlinear || s->newton->solver == &sdc_krylov_solver;
    double a = found->fastest * (is_inexact ? least_part_if_inexact : least_part);
    double most = larger(most_part * found->fastest, most_part_of_slowest * found->slowest);
    implicit->time_scale = found->time_scale =
        found->is_nonlinear ? found->fastest : least_part * found->fastest;
    s->linear->has_jacobian = false;
    sdc_fault fault;
    while (may_be_due_to_a(fault = try_splitting(s, a)) && growth_of_a * a <= most)
        a *= growth_of_a;
    return may_be_due_to_a(fault) ? name_the_cause(s, fault) : fault;
}

/* As for dg/dz, ill-conditioned constraints may need longer differences. */
sdc_fault sdc_split_pencil(const sdc_splitting *s) {
    sdc_newton *newton = s->newton;
    sdc_fault fault = find_time_scales(s);
    if (fault)
        return fault;
    fault = search_for_a(s);
    if ((fault == FAULT_HIGH_INDEX || fault == FAULT_SINGULAR_PENCIL) &&
        !newton->model->uses_jacobian && newton->stretch == 1) {
        newton->stretch = sdc_lengthening;
        fault = search_for_a(s);
        newton->stretch = fault ? 1 : newton->stretch;
    }
    if (!fault && newton->from_guess && newton->implicit->found.has_constraints)
        fault = find_hidden_time_scale(s);
    s->linear->has_jacobian = !fault;
    newton->implicit->found.orientation =
        newton->solver == &sdc_direct_solver ? s->linear->orientation : 0;
    return fault;
}
