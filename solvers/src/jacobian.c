/* Evaluates the problem and its Jacobian, and builds the matrices that are factored. */
#include "newton.h"
#include "vector.h"

#include <float.h>

sdc_fault sdc_evaluate_f(const sdc_problem *problem, sdc_counters *counters, double t,
                         const double *u, double *f) {
    counters->f_evaluations++;
    int returned = problem->f(t, u, u + problem->ny, f, problem->user);
    if (returned != 0)
        return sdc_fault_of(returned, FAULT_F_REFUSED);
    return all_finite(f, problem->ny) ? FAULT_NONE : FAULT_F_NOT_FINITE;
}

sdc_fault sdc_evaluate(const sdc_newton *newton, double t, const double *u, double *values) {
    const sdc_problem *problem = newton->problem;
    sdc_fault fault = sdc_evaluate_f(problem, newton->counters, t, u, values);
    if (fault || problem->nz == 0)
        return fault;
    newton->counters->g_evaluations++;
    double *g = values + problem->ny;
    int returned = problem->g(t, u, u + problem->ny, g, problem->user);
    if (returned != 0)
        return sdc_fault_of(returned, FAULT_G_REFUSED);
    return all_finite(g, problem->nz) ? FAULT_NONE : FAULT_G_NOT_FINITE;
}

/* An unknown near zero needs a scale from elsewhere. The tolerance gives one for y; z keeps a
 * larger one, because a difference lost in round-off would make dg/dz look singular. */
static void choose_difference_steps(const sdc_newton *newton, double *steps) {
    const double *u = newton->current.u;
    double size = larger(max_norm(u, newton->shape.n), newton->peak);
    for (size_t i = 0; i < newton->shape.n; i++) {
        double typical = 1e-3 * (size > 0 ? smaller(size, 1) : 1);
        if (newton->step_weight && i < newton->problem->ny)
            typical = smaller(typical, 1e-2 / (newton->step_weight[i] * newton->rtol));
        steps[i] = sqrt(DBL_EPSILON) * larger(fabs(u[i]), typical);
    }
}

/* Fills a column. Returns false if it is one of z that left no trace in g above round-off. */
static bool fill_column(const sdc_newton *newton, size_t column, const sdc_matrix *jacobian) {
    const sdc_shape *shape = &newton->shape;
    const sdc_iterate *base = &newton->current, *moved = &newton->trial;
    size_t j = shape->unknown[column], ny = newton->problem->ny;
    bool resolved = j < ny;
    for (size_t row = sdc_first_row(shape, column); row < sdc_end_row(shape, column); row++) {
        size_t i = shape->unknown[row];
        double change = moved->values[i] - base->values[i];
        sdc_column(jacobian, column)[row] = change / (moved->u[j] - base->u[j]);
        resolved |= i >= ny && fabs(change) > 1e3 * DBL_EPSILON * fabs(base->values[i]);
    }
    return resolved;
}

/* Columns a bandwidth apart share no row, so one evaluation serves them all. */
static sdc_fault move_and_evaluate(sdc_newton *newton, double t, size_t first, double direction) {
    const sdc_shape *shape = &newton->shape;
    double *u = newton->trial.u;
    copy(u, newton->current.u, shape->n);
    for (size_t column = first; column < shape->n; column += shape->lower + shape->upper + 1)
        u[shape->unknown[column]] += direction * newton->scratch[shape->unknown[column]];
    return sdc_evaluate(newton, t, u, newton->trial.values);
}

/* A step that was lost in g's round-off is tried again, longer. */
static sdc_fault difference_columns(sdc_newton *newton, double t, size_t first,
                                    const sdc_matrix *jacobian) {
    enum { ATTEMPTS = 4 };
    const sdc_shape *shape = &newton->shape;
    bool resolved = false;
    for (int attempt = 0; attempt < ATTEMPTS && !resolved; attempt++) {
        sdc_fault fault = move_and_evaluate(newton, t, first, 1);
        if (fault && !sdc_fault_is_final(fault)) /* perhaps at the edge of f's domain */
            fault = move_and_evaluate(newton, t, first, -1);
        if (fault)
            return attempt == 0 || sdc_fault_is_final(fault) ? fault : FAULT_NONE;
        resolved = true;
        for (size_t column = first; column < shape->n; column += shape->lower + shape->upper + 1) {
            double *step = &newton->scratch[shape->unknown[column]];
            if (!fill_column(newton, column, jacobian)) {
                *step = larger(1e4 * *step, sqrt(DBL_EPSILON));
                resolved = false;
            }
        }
    }
    return FAULT_NONE;
}

static sdc_fault differences(sdc_newton *newton, double t, const sdc_matrix *jacobian) {
    const sdc_shape *shape = &newton->shape;
    sdc_fault fault = FAULT_NONE;
    choose_difference_steps(newton, newton->scratch);
    for (size_t first = 0; !fault && first < shape->n && first <= shape->lower + shape->upper;
         first++)
        fault = difference_columns(newton, t, first, jacobian);
    return fault;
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
            : differences(newton, t, &view);
    if (!fault && !all_finite(linear->jacobian, count))
        fault = FAULT_JACOBIAN;
    linear->has_jacobian = !fault;
    linear->has_factors = false;
    return fault;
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
    newton->counters->factorizations++;
    linear->a = a;
    linear->has_factors = sdc_matrix_factor(shape, linear->factors, linear->pivots);
    return linear->has_factors ? FAULT_NONE : FAULT_SINGULAR;
}

/* Leaves diag(I, dg/dz), and each row's largest entry in `row_size`. */
static void isolate_dg_dz(const sdc_newton *newton, const sdc_matrix *matrix, double *row_size) {
    const sdc_shape *shape = &newton->shape;
    size_t ny = newton->problem->ny;
    memset(row_size, 0, shape->n * sizeof *row_size);
    for (size_t column = 0; column < shape->n; column++) {
        double *entries = sdc_column(matrix, column);
        for (size_t row = sdc_first_row(shape, column); row < sdc_end_row(shape, column); row++) {
            if (shape->unknown[row] < ny || shape->unknown[column] < ny)
                entries[row] = row == column;
            row_size[row] = larger(row_size[row], fabs(entries[row]));
        }
    }
}

/* Scales rows and then columns to size 1, so that a pivot's size does not depend on units. */
static void equilibrate(const sdc_shape *shape, const sdc_matrix *matrix, const double *row_size) {
    for (size_t column = 0; column < shape->n; column++) {
        size_t first = sdc_first_row(shape, column), end = sdc_end_row(shape, column);
        double *entries = sdc_column(matrix, column);
        for (size_t row = first; row < end; row++)
            entries[row] /= larger(row_size[row], DBL_MIN);
        double size = larger(max_norm(entries + first, end - first), DBL_MIN);
        for (size_t row = first; row < end; row++)
            entries[row] /= size;
    }
}

sdc_fault sdc_check_index(sdc_newton *newton, double t, const double *u,
                          sdc_linearization *linear) {
    const sdc_shape *shape = &newton->shape;
    copy(newton->current.u, u, shape->n);
    sdc_fault fault = sdc_evaluate(newton, t, u, newton->current.values);
    if (fault || (fault = sdc_evaluate_jacobian(newton, t, linear)))
        return fault;
    sdc_matrix matrix = sdc_shape_view(shape, linear->factors);
    copy(linear->factors, linear->jacobian, sdc_shape_values(shape));
    isolate_dg_dz(newton, &matrix, newton->scratch);
    equilibrate(shape, &matrix, newton->scratch);
    linear->has_jacobian = false;
    if (!sdc_matrix_lu(shape, linear->factors, linear->pivots))
        return FAULT_NOT_INDEX_1;
    double noise = newton->problem->jacobian ? 1e-13 : 1e-7;
    for (size_t k = 0; k < shape->n; k++)
        if (fabs(sdc_column(&matrix, k)[k]) < noise)
            return FAULT_NOT_INDEX_1;
    return FAULT_NONE;
}
