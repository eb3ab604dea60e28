/* The weights of an implicit problem's residual. A row with a slope is taken in the units of M u,
 * and a plain constraint in those of a J u. But a sum of rows may be a constraint too, and a
 * constraint may be ill-conditioned, so a trial solve shows how far residuals are magnified. */
#include "base/vector.h"
#include "sweeps/krylov.h"

/* That gain is measured anew once the step has changed by the first factor. A gain above the second
 * comes from constraints and changes with the solution, so it is measured for each attempt. */
static const double most_change_of_step = 4, steady_gain = 10;

static void set_row_unit(sdc_scales *scales, size_t i, double unit) {
    scales->row_unit[i] = unit;
    scales->own_row_weight[i] = 1 / unit;
}

sdc_fault sdc_weigh_implicit_rows(sdc_newton *newton, sdc_scales *scales, double t, double a) {
    sdc_implicit *implicit = newton->implicit;
    sdc_units *units = newton->in_step ? &implicit->of_step : &implicit->of_solve;
    sdc_fault fault = sdc_find_slope_terms(newton, t, units);
    if (fault || (fault = sdc_find_value_terms(newton, t, units)))
        return fault;
    double part = newton->tolerances ? newton->tolerances->smallest_rtol : 1;
    double time = a != 0 ? a : implicit->time_scale;
    for (size_t i = 0; i < implicit->n; i++) {
        bool has_slope = units->slope_terms[i] > 0;
        double terms = has_slope ? units->slope_terms[i] : fabs(time) * units->value_terms[i];
        if (terms == 0)
            return FAULT_SINGULAR;
        set_row_unit(scales, i, part * terms);
        scales->own_inverse[i] =
            copysign(scales->y_unit[i], units->sign[i] * (has_slope ? 1 : time));
    }
    scales->row_weight = scales->own_row_weight;
    return FAULT_NONE;
}

/* The right side has the signs of the diagonal, which is the worst case for an elliptic operator,
 * and enough noise to excite any other weak direction. */
static sdc_fault measure_gain(sdc_newton *newton, sdc_linearization *linear, double t, double a) {
    enum { MOST_ITERATIONS = 3000 };
    sdc_krylov *krylov = newton->krylov;
    size_t n = newton->shape.n;
    sdc_fault fault = sdc_renew_preconditioner(newton, linear, t, a);
    for (size_t i = 0; i < n; i++)
        krylov->gmres.basis[i] =
            copysign(1 + sdc_scatter(i, 0) / 2, krylov->of_step.own_inverse[i]);
    sdc_effort effort = {sdc_negligible / sqrt((double)n), MOST_ITERATIONS};
    if (fault || (fault = sdc_krylov_solve(newton, linear, t, a, 1, &effort, newton->trial.x)))
        return fault;
    if (effort.reduction > sdc_harmless / sqrt((double)n))
        return FAULT_KRYLOV;
    krylov->gauge.size =
        larger(1, fabs(a) * weighted_norm(newton->trial.x, krylov->of_step.weight, n));
    krylov->gauge.a = a;
    return FAULT_NONE;
}

sdc_fault sdc_gauge_implicit_rows(sdc_newton *newton, sdc_linearization *linear, double t) {
    sdc_krylov *krylov = newton->krylov;
    double a = newton->implicit->least_a, change = fabs(a / krylov->gauge.a);
    sdc_fault fault = sdc_weigh_implicit_rows(newton, &krylov->of_step, t, a);
    if (!fault && (krylov->gauge.size == 0 || krylov->gauge.size > steady_gain ||
                   change > most_change_of_step || change < 1 / most_change_of_step))
        fault = measure_gain(newton, linear, t, a);
    for (size_t i = 0; !fault && i < newton->shape.n; i++)
        set_row_unit(&krylov->of_step, i, krylov->of_step.row_unit[i] / krylov->gauge.size);
    return fault;
}

double sdc_implicit_stiffness(const sdc_newton *newton) {
    const sdc_units *units = &newton->implicit->of_step;
    double stiffness = 0;
    for (size_t i = 0; i < newton->shape.n; i++)
        if (units->slope_terms[i] > 0)
            stiffness = larger(stiffness, units->value_terms[i] / units->slope_terms[i]);
    return stiffness;
}
