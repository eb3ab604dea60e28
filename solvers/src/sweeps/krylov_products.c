/* Products of the Jacobian and a vector, and what they tell in place of its entries. */
#include "base/vector.h"
#include "sweeps/krylov.h"

typedef struct {
    const double *x;
    const double *unit; /* of each entry of x, or NULL if it is in those of the unknowns */
    double length;
} move;

static sdc_fault evaluate_moved(sdc_newton *newton, double t, move by, bool only_g,
                                double *values) {
    const double *u = newton->current.u;
    double *restrict moved = newton->krylov->moved;
    size_t n = newton->shape.n;
    if (by.unit)
        for (size_t i = 0; i < n; i++)
            moved[i] = u[i] + by.length * by.x[i] * by.unit[i];
    else
        for (size_t i = 0; i < n; i++)
            moved[i] = u[i] + by.length * by.x[i];
    return only_g ? sdc_evaluate_one(newton->model, SDC_G, t, moved, values + newton->problem->ny)
                  : sdc_evaluate(newton->model, t, moved, values);
}

/* At the edge of f's domain only one side has values, so the move may be reversed. */
static sdc_fault evaluate_either_side(sdc_newton *newton, double t, move *by, bool only_g,
                                      double *values) {
    sdc_fault fault = evaluate_moved(newton, t, *by, only_g, values);
    if (!fault || sdc_fault_is_final(fault))
        return fault;
    by->length *= -1;
    return evaluate_moved(newton, t, *by, only_g, values);
}

sdc_fault sdc_difference_along(sdc_newton *newton, double t, const double *x, bool only_g,
                               double *values, sdc_quotient *quotient) {
    const sdc_scales *scales = newton->krylov->scales;
    size_t ny = newton->problem->ny;
    double size =
        larger(weighted_norm(x, scales->weight, ny),
               weighted_norm(x + ny, scales->weight + ny, newton->problem->nz) / scales->stretch);
    move by = {x, NULL, newton->direction * scales->move / larger(size, sdc_tiny)};
    sdc_fault fault = evaluate_either_side(newton, t, &by, only_g, values);
    *quotient = (sdc_quotient){newton->current.values, 1 / by.length};
    return fault;
}

/* The largest entry of v lies between 1 / sqrt(n) and 1. Their mean stands in for it, which spares
 * a pass over v. */
sdc_fault sdc_difference_in_units(sdc_newton *newton, double t, const double *v, double *values,
                                  double *factor) {
    const sdc_scales *scales = newton->krylov->scales;
    move by = {v, scales->y_unit,
               newton->direction * scales->move * sqrt(sqrt((double)newton->shape.n))};
    sdc_fault fault = evaluate_either_side(newton, t, &by, false, values);
    *factor = 1 / by.length;
    return fault;
}

/* The problem knows nothing of how its equations are continued beyond its bounds. */
sdc_fault sdc_product_with(sdc_newton *newton, double t, const double *x, bool only_g,
                           double *values, sdc_quotient *quotient) {
    const sdc_bounds *bounds = newton->model->bounds;
    if (!newton->krylov->uses_products || (bounds && !sdc_is_plain(bounds, newton->current.u)))
        return sdc_difference_along(newton, t, x, only_g, values, quotient);
    *quotient = (sdc_quotient){NULL, 1};
    return sdc_call_product(newton->model, t, newton->current.u, x, values);
}

sdc_fault sdc_probe_terms(sdc_newton *newton, double t, int probe, double *terms) {
    const sdc_iterate *at = &newton->current;
    double *x = newton->krylov->gmres.directions, *values = newton->krylov->gmres.basis;
    move by = {x, NULL, sqrt(newton->tolerances ? newton->tolerances->precision : DBL_EPSILON)};
    for (size_t i = 0; i < newton->shape.n; i++)
        x[i] = at->u[i] * sdc_scatter(i + (size_t)probe * newton->shape.n, 0);
    sdc_fault fault = evaluate_either_side(newton, t, &by, false, values);
    for (size_t i = 0; !fault && i < newton->shape.n; i++)
        terms[i] =
            larger(terms[i], fabs(at->values[i]) + fabs((values[i] - at->values[i]) / by.length));
    return fault;
}

double sdc_stiffness(sdc_newton *newton, double t) {
    const sdc_scales *scales = newton->krylov->scales;
    size_t ny = newton->problem->ny;
    double *x = newton->krylov->gmres.directions, *values = newton->krylov->gmres.basis;
    sdc_quotient by;
    if (newton->implicit)
        return sdc_implicit_stiffness(newton);
    for (size_t i = 0; i < newton->shape.n; i++)
        x[i] = i < ny ? sdc_scatter(i, 0) * scales->y_unit[i] : 0;
    if (sdc_difference_along(newton, t, x, false, values, &by))
        return 0;
    for (size_t i = 0; i < ny; i++)
        values[i] -= by.base[i];
    return weighted_norm(values, scales->weight, ny) * fabs(by.factor);
}

/* f and g are judged apart, since their rows have different units. */
static bool disagree(const sdc_newton *newton, const double *given, const double *values,
                     sdc_quotient by, size_t first, size_t end) {
    const double harmless_error = 0.1;
    const sdc_scales *scales = newton->krylov->scales;
    size_t ny = newton->problem->ny;
    double size = 0, error = 0;
    for (size_t i = first; i < end; i++) {
        double measured = (values[i] - by.base[i]) * by.factor;
        double weight = i < ny ? scales->row_weight[i] : scales->g_weight[i - ny];
        double noise = sdc_clear_of_round_off * fabs(by.base[i] * by.factor);
        size = larger(size, fabs(measured) * weight);
        error = larger(error, (fabs(given[i] - measured) - noise) * weight);
    }
    return error > harmless_error * size;
}

/* At a kink the product may agree with the difference to one side only. */
bool sdc_products_are_wrong(sdc_newton *newton, double t) {
    size_t ny = newton->problem->ny, n = newton->shape.n;
    double *x = newton->trial.x, *given = newton->trial.update, *values = newton->trial.values;
    bool are_wrong = true;
    for (int sign = -1; sign <= 1; sign += 2) {
        sdc_quotient own, by;
        for (size_t i = 0; i < n; i++)
            x[i] = sign * sdc_scatter(i, 0) / newton->krylov->scales->weight[i];
        are_wrong &= !sdc_product_with(newton, t, x, false, given, &own) && !own.base &&
                     !sdc_difference_along(newton, t, x, false, values, &by) &&
                     (disagree(newton, given, values, by, 0, ny) ||
                      disagree(newton, given, values, by, ny, n));
    }
    return are_wrong;
}
