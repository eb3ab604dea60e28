/* The units of an implicit problem's unknowns and equations. */
#include "base/vector.h"
#include "sweeps/newton.h"

/* So many random moves give the size of each row of a matrix, to a small factor. */
enum { PROBES = 4 };
/* They are this part of the unknowns' sizes, which leaves most rows well clear of round-off. */
static const double probed_part = 1e-6;

/* Fixed steps have no tolerances, so an unknown near zero takes its size from the others. */
void sdc_find_sizes(const sdc_newton *newton, const double *u, sdc_units *units) {
    size_t n = newton->shape.n;
    double largest = newton->tolerances ? 0 : larger(max_norm(u, n), newton->peak);
    for (size_t j = 0; j < n; j++)
        units->size[j] = fabs(u[j]) + (newton->tolerances ? newton->tolerances->scale[j]
                                       : largest > 0      ? 1e-3 * largest
                                                          : 1);
    units->largest = max_norm(units->size, n);
}

static void sum_constant_mass(const sdc_implicit *implicit, sdc_units *units) {
    for (const sdc_mass_entry *e = implicit->entries; e < implicit->entries + implicit->count;
         e++) {
        units->slope_terms[e->row] += fabs(e->value) * units->size[e->column];
        units->sign[e->row] += e->row == e->column ? e->value : 0;
    }
}

sdc_fault sdc_find_slope_terms(sdc_newton *newton, double t, sdc_units *units) {
    sdc_implicit *implicit = newton->implicit;
    size_t n = implicit->n;
    memset(units->slope_terms, 0, n * sizeof(double));
    memset(units->sign, 0, n * sizeof(double));
    sum_constant_mass(implicit, units);
    for (int probe = 0; newton->problem->residual && probe < PROBES; probe++) {
        for (size_t j = 0; j < n; j++)
            implicit->probe[j] = sdc_random_move(j, probe, n) * units->size[j];
        sdc_fault fault = sdc_mass_times(newton, t, implicit->probe, implicit->response);
        if (fault)
            return fault;
        for (size_t i = 0; i < n; i++) {
            units->slope_terms[i] += fabs(implicit->response[i]) / PROBES;
            units->sign[i] += implicit->response[i] * implicit->probe[i];
        }
    }
    return FAULT_NONE;
}

/* F may have no values beyond zero, so a move can be made to keep the signs. */
static sdc_fault move_and_evaluate(sdc_newton *newton, double t, const sdc_units *units, int probe,
                                   bool keeps_signs) {
    const sdc_implicit *implicit = newton->implicit;
    const double *u = newton->current.u;
    for (size_t j = 0; j < implicit->n; j++) {
        double move = probed_part * sdc_random_move(j, probe, implicit->n) * units->size[j];
        implicit->probe[j] = u[j] + (keeps_signs ? copysign(move, u[j]) : move);
    }
    return sdc_evaluate(newton->model, t, implicit->probe, implicit->response);
}

sdc_fault sdc_find_value_terms(sdc_newton *newton, double t, sdc_units *units) {
    const sdc_implicit *implicit = newton->implicit;
    const sdc_iterate *at = &newton->current;
    memset(units->value_terms, 0, implicit->n * sizeof(double));
    for (int probe = 0; probe < PROBES; probe++) {
        sdc_fault fault = move_and_evaluate(newton, t, units, probe, false);
        if (fault && (fault = move_and_evaluate(newton, t, units, probe, true)))
            return sdc_fault_is_final(fault) ? fault : FAULT_NONE;
        for (size_t i = 0; i < implicit->n; i++) {
            double change = implicit->response[i] - at->values[i];
            units->value_terms[i] += fabs(change) / (probed_part * PROBES);
            units->sign[i] -=
                units->slope_terms[i] > 0 ? 0 : change * (implicit->probe[i] - at->u[i]);
        }
    }
    return FAULT_NONE;
}

static void read_slope_terms(sdc_newton *newton, const double *mass, sdc_units *units) {
    const sdc_shape *shape = &newton->shape;
    sdc_row_terms(shape, mass, units->size, newton->scratch);
    for (size_t i = 0; i < shape->n; i++)
        units->slope_terms[i] = newton->scratch[shape->position[i]];
}

/* Where M is singular, a sum of the equations may be a constraint, which magnifies their residuals.
 * A plain constraint has no units of u at all, so none of its residuals counts as small. */
sdc_fault sdc_weigh_equations(sdc_newton *newton, double t, const double *u, const double *mass) {
    sdc_implicit *implicit = newton->implicit;
    sdc_units *units = &implicit->of_step;
    sdc_fault fault = FAULT_NONE;
    if (newton->problem->residual && mass) {
        read_slope_terms(newton, mass, units);
    } else {
        copy(newton->current.u, u, implicit->n);
        if (newton->problem->residual)
            fault = sdc_evaluate(newton->model, t, u, newton->current.values);
        fault = fault ? fault : sdc_find_slope_terms(newton, t, units);
    }
    double part = newton->tolerances->smallest_rtol *
                  (implicit->of_piece.has_constraints ? sdc_negligible : 1);
    for (size_t i = 0; i < implicit->n; i++)
        implicit->weight[i] = 1 / larger(part * units->slope_terms[i], sdc_tiny * sdc_tiny);
    return fault;
}
