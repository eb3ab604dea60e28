/* Evaluates the problem and its Jacobian, and builds the matrices that are factored. */
#include "base/vector.h"
#include "sweeps/newton.h"

sdc_fault sdc_evaluate_f(const sdc_problem *problem, sdc_counters *counters, double t,
                         const double *u, double *f) {
    counters->f_evaluations++;
    int returned = problem->f(t, u, u + problem->ny, f, problem->user);
    if (returned != 0)
        return sdc_fault_of(returned, FAULT_F_REFUSED);
    return all_finite(f, problem->ny) ? FAULT_NONE : FAULT_F_NOT_FINITE;
}

sdc_fault sdc_evaluate(const sdc_problem *problem, sdc_counters *counters, double t,
                       const double *u, double *values) {
    sdc_fault fault = sdc_evaluate_f(problem, counters, t, u, values);
    if (fault || problem->nz == 0)
        return fault;
    counters->g_evaluations++;
    double *g = values + problem->ny;
    int returned = problem->g(t, u, u + problem->ny, g, problem->user);
    if (returned != 0)
        return sdc_fault_of(returned, FAULT_G_REFUSED);
    return all_finite(g, problem->nz) ? FAULT_NONE : FAULT_G_NOT_FINITE;
}

sdc_fault sdc_evaluate_jacobian(sdc_newton *newton, double t, sdc_linearization *linear) {
    const sdc_problem *problem = newton->problem;
    const double *u = newton->current.u;
    size_t count = sdc_shape_values(&newton->shape);
    sdc_matrix view = sdc_shape_view(&newton->shape, linear->jacobian);
    memset(linear->jacobian, 0, count * sizeof(double));
    newton->counters->jacobians++;
    sdc_fault fault =
        problem->jacobian
            ? sdc_fault_of(problem->jacobian(t, u, u + problem->ny, &view, problem->user),
                           FAULT_JACOBIAN)
            : sdc_differences(newton, t, &view);
    if (!fault && !all_finite(linear->jacobian, count))
        fault = FAULT_JACOBIAN;
    linear->has_jacobian = !fault;
    linear->has_factors = false;
    return fault;
}

void sdc_row_terms(const sdc_shape *shape, const sdc_matrix *jacobian, const double *u,
                   double *terms) {
    memset(terms, 0, shape->n * sizeof *terms);
    for (size_t column = 0; column < shape->n; column++) {
        const double *entries = sdc_column(jacobian, column);
        double size = fabs(u[shape->unknown[column]]);
        for (size_t row = sdc_first_row(shape, column); row < sdc_end_row(shape, column); row++)
            terms[row] += fabs(entries[row]) * size;
    }
}

/* Pivots are chosen by size, so each equation is put in units of the tolerances that it holds. Y
 * has y's tolerance over a, and at a = 0 none, which leaves z to the constraints alone. */
static void scale_rows(const sdc_newton *newton, double a, const sdc_matrix *matrix,
                       double *scale) {
    const sdc_shape *shape = &newton->shape;
    const double least_a = 1e-100;
    double per_a = 1 / larger(fabs(a), least_a);
    memset(scale, 0, shape->n * sizeof *scale);
    for (size_t column = 0; column < shape->n; column++) {
        size_t j = shape->unknown[column];
        const double *entries = sdc_column(matrix, column);
        double size = sdc_tolerance(newton->tolerances, j, fabs(newton->current.u[j]));
        size *= j < newton->problem->ny ? per_a : 1;
        for (size_t row = sdc_first_row(shape, column); row < sdc_end_row(shape, column); row++)
            scale[row] += fabs(entries[row]) * size;
    }
    for (size_t row = 0; row < shape->n; row++)
        scale[row] = 1 / larger(smaller(scale[row], 1e200), 1e-200);
    for (size_t column = 0; column < shape->n; column++) {
        double *entries = sdc_column(matrix, column);
        for (size_t row = sdc_first_row(shape, column); row < sdc_end_row(shape, column); row++)
            entries[row] *= scale[row];
    }
}

/* The derivative of (f - Y, g) by (Y, z) is [a f_y - I, f_z; a g_y, g_z]. */
sdc_fault sdc_factor(sdc_newton *newton, double a, sdc_linearization *linear) {
    const sdc_shape *shape = &newton->shape;
    sdc_matrix matrix = sdc_shape_view(shape, linear->factors);
    copy(linear->factors, linear->jacobian, sdc_shape_values(shape));
    for (size_t i = 0; i < newton->problem->ny; i++) {
        size_t column = shape->position[i];
        double *entries = sdc_column(&matrix, column);
        for (size_t row = sdc_first_row(shape, column); row < sdc_end_row(shape, column); row++)
            entries[row] *= a;
        entries[column] -= 1;
    }
    if (linear->row_scale)
        scale_rows(newton, a, &matrix, linear->row_scale);
    newton->counters->factorizations++;
    linear->a = a;
    linear->orientation = sdc_matrix_factor(shape, linear->factors, linear->pivots);
    linear->has_factors = linear->orientation != 0;
    return linear->has_factors ? FAULT_NONE : FAULT_SINGULAR;
}
