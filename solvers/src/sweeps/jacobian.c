/* Fills the Jacobian, and builds the matrices that are factored. */
#include "base/vector.h"
#include "sweeps/newton.h"

static size_t values_with_mass(const sdc_newton *newton) {
    return (newton->problem->residual ? 2 : 1) * sdc_shape_values(&newton->shape);
}

double *sdc_new_jacobian(const sdc_newton *newton, sdc_memory *memory) {
    return sdc_reserve(memory, values_with_mass(newton), sizeof(double));
}

sdc_fault sdc_fill_jacobian(sdc_newton *newton, double t, double *jacobian) {
    sdc_evaluator *model = newton->model;
    size_t count = values_with_mass(newton);
    memset(jacobian, 0, count * sizeof(double));
    model->counters->jacobians++;
    sdc_fault fault = newton->problem->residual ? sdc_fill_residual_jacobians(newton, t, jacobian)
                      : model->uses_jacobian    ? sdc_call_jacobian(model, t, newton->current.u, 0,
                                                                    &newton->shape, jacobian)
                                                : sdc_differences(newton, t, jacobian);
    if (!fault && newton->shape.sparse &&
        (jacobian[count - 1] != 0 || jacobian[sdc_shape_values(&newton->shape) - 1] != 0))
        return FAULT_PATTERN;
    return fault || all_finite(jacobian, count) ? fault : FAULT_JACOBIAN;
}

sdc_fault sdc_jacobian_at(sdc_newton *newton, double t, const double *u, double *jacobian) {
    sdc_iterate *at = &newton->current;
    copy(at->u, u, newton->shape.n);
    sdc_fault fault =
        newton->model->uses_jacobian ? FAULT_NONE : sdc_evaluate(newton->model, t, u, at->values);
    return fault ? fault : sdc_fill_jacobian(newton, t, jacobian);
}

static inline void add_magnitudes(sdc_span span, const double *values, double size, double *sums) {
    for (size_t k = 0; k < span.count; k++)
        sums[sdc_row(span, k)] += fabs(values[span.offset + k]) * size;
}

void sdc_add_row_terms(const sdc_shape *shape, const double *jacobian, const double *u,
                       double *terms) {
    for (size_t column = 0; column < shape->n; column++)
        add_magnitudes(sdc_column(shape, column), jacobian, fabs(u[shape->unknown[column]]), terms);
}

void sdc_row_terms(const sdc_shape *shape, const double *jacobian, const double *u, double *terms) {
    memset(terms, 0, shape->n * sizeof *terms);
    sdc_add_row_terms(shape, jacobian, u, terms);
}

void sdc_current_terms(const sdc_newton *newton, const double *jacobian, double *terms) {
    sdc_row_terms(&newton->shape, jacobian, newton->current.u, terms);
    if (newton->implicit)
        sdc_add_row_terms(&newton->shape, sdc_mass_with(newton, jacobian), *newton->implicit->slope,
                          terms);
}

/* Pivots are chosen by size, so each equation is put in units of the tolerances that it holds. Y
 * has y's tolerance over a, and at a = 0 none, which leaves z to the constraints alone. */
static void scale_rows(const sdc_newton *newton, double a, double *values, double *scale) {
    const sdc_shape *shape = &newton->shape;
    double per_a = 1 / larger(fabs(a), sdc_tiny), least = sdc_tiny * sdc_tiny;
    memset(scale, 0, shape->n * sizeof *scale);
    for (size_t column = 0; column < shape->n; column++) {
        size_t j = shape->unknown[column];
        double size = newton->tolerances
                          ? sdc_tolerance(newton->tolerances, j, fabs(newton->current.u[j]))
                          : sdc_units_in_use(newton)->size[j];
        add_magnitudes(sdc_column(shape, column), values, j < shape->ny ? size * per_a : size,
                       scale);
    }
    for (size_t row = 0; row < shape->n; row++)
        scale[row] = 1 / larger(smaller(scale[row], 1 / least), least);
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        for (size_t k = 0; k < span.count; k++)
            values[span.offset + k] *= scale[sdc_row(span, k)];
    }
}

/* The derivative of (f - Y, g) by (Y, z) is [a f_y - I, f_z; a g_y, g_z].
 * That of -F is a J - M. */
sdc_fault sdc_factor(sdc_newton *newton, double a, sdc_linearization *linear) {
    const sdc_shape *shape = &newton->shape;
    double *values = linear->factors.values;
    sdc_matrix view = sdc_shape_view(shape, values);
    copy(values, linear->jacobian, sdc_shape_values(shape));
    for (size_t i = 0; i < shape->ny; i++) {
        sdc_span span = sdc_column(shape, shape->position[i]);
        for (size_t k = 0; k < span.count; k++)
            values[span.offset + k] *= a;
        *sdc_entry(&view, i, i) -= 1;
    }
    const double *mass = sdc_mass_with(newton, linear->jacobian);
    for (size_t k = 0, count = mass ? sdc_shape_values(shape) : 0; k < count; k++)
        values[k] = a * values[k] - mass[k];
    if (linear->row_scale)
        scale_rows(newton, a, values, linear->row_scale);
    newton->model->counters->factorizations++;
    linear->a = a;
    linear->orientation = sdc_matrix_factor(shape, &linear->factors);
    linear->has_factors = linear->orientation != 0;
    if (linear->has_factors)
        return FAULT_NONE;
    return shape->sparse && linear->factors.sparse.memory->failed ? FAULT_NO_MEMORY
                                                                  : FAULT_SINGULAR;
}

void sdc_solve_with_factors(sdc_newton *newton, const sdc_linearization *linear, double *x) {
    const sdc_shape *shape = &newton->shape;
    double *right = newton->scratch, *solved = shape->banded ? right + shape->n : x;
    for (size_t row = 0; linear->row_scale && row < shape->n; row++)
        right[row] *= linear->row_scale[row];
    sdc_matrix_solve(shape, &linear->factors, right, solved);
    for (size_t i = 0; shape->banded && i < shape->n; i++)
        x[i] = solved[shape->position[i]];
}
