/* Whether dg/dz is invertible. A small pivot is only a suspicion, as a closed switch between two
 * large resistors has one too. What settles it is whether g really changes, along the direction in
 * which the matrix is weakest, as the matrix says that it does. */
#include "base/vector.h"
#include "sweeps/newton.h"

#include <float.h>

typedef struct {
    sdc_newton *newton;
    sdc_linearization *linear;
    double t;
    const double *u;
    double *row_size, *column_size; /* by place: the factors are of g_z column_size / row_size */
} inquiry;

/* Leaves diag(I, dg/dz), with z in units of its size and rows whose largest entry is 1. */
static void isolate_dg_dz(const inquiry *q, double *values) {
    const sdc_shape *shape = &q->newton->shape;
    for (size_t row = 0; row < shape->n; row++)
        q->row_size[row] = DBL_MIN;
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        size_t j = shape->unknown[column];
        q->column_size[column] = sdc_size_of_unknown(q->newton, q->u, j);
        for (size_t k = 0; k < span.count; k++) {
            size_t row = sdc_row(span, k);
            double *entry = values + span.offset + k;
            bool is_dg_dz = shape->unknown[row] >= shape->ny && j >= shape->ny;
            *entry = is_dg_dz ? *entry * q->column_size[column] : row == column;
            q->row_size[row] = larger(q->row_size[row], fabs(*entry));
        }
    }
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        for (size_t k = 0; k < span.count; k++)
            values[span.offset + k] /= q->row_size[sdc_row(span, k)];
    }
}

/* Each column's pivot is judged against that column, since a z may be small beside another. */
static double smallest_pivot(const inquiry *q, sdc_factors *factors) {
    const sdc_shape *shape = &q->newton->shape;
    double *largest = q->newton->trial.x, smallest = 1;
    for (size_t column = 0; column < shape->n; column++) {
        sdc_span span = sdc_column(shape, column);
        largest[column] = max_norm(factors->values + span.offset, span.count);
    }
    if (!sdc_matrix_lu(shape, factors))
        return 0;
    for (size_t k = 0; k < shape->n; k++)
        smallest = smaller(smallest, fabs(sdc_matrix_pivot(shape, factors, k)) / largest[k]);
    return smallest;
}

/* Inverse iteration from a vector without a pattern. */
static void find_weakest_direction(const inquiry *q, double *direction) {
    const sdc_shape *shape = &q->newton->shape;
    for (size_t row = 0; row < shape->n; row++)
        direction[row] = shape->unknown[row] < q->newton->problem->ny ? 0 : 2 + sin((double)row);
    sdc_matrix_lu_solve(shape, &q->linear->factors, direction);
    double size = max_norm(direction, shape->n);
    for (size_t row = 0; row < shape->n; row++)
        direction[row] /= size;
}

/* Whether Newton's method, given the change of g over `length` of the direction, finds that way. */
static bool leads_back(const inquiry *q, const double *direction, double length) {
    sdc_newton *newton = q->newton;
    const sdc_shape *shape = &newton->shape;
    double *u = newton->trial.u, *values = newton->trial.values, *way = newton->trial.update;
    memset(way, 0, shape->n * sizeof *way);
    for (int sign = -1; sign <= 1; sign += 2) {
        for (size_t j = 0; j < shape->n; j++) {
            size_t at = shape->position[j];
            u[j] = newton->current.u[j] + sign * length * direction[at] * q->column_size[at];
        }
        if (sdc_evaluate(newton->model, q->t, u, values))
            return false;
        for (size_t i = newton->problem->ny; i < shape->n; i++)
            way[shape->position[i]] += sign * values[i];
    }
    for (size_t row = 0; row < shape->n; row++)
        way[row] /= 2 * length * q->row_size[row];
    sdc_matrix_lu_solve(shape, &q->linear->factors, way);
    for (size_t row = 0; row < shape->n; row++)
        if (!(fabs(way[row] - direction[row]) < 0.2))
            return false;
    return true;
}

/* Round-off spoils the short lengths and curvature the long ones. Three that agree are no luck. */
static bool weakest_direction_is_real(const inquiry *q) {
    static const double lengths[] = {1e-6, 1e-4, 1e-2, 0.3};
    double *direction = q->newton->trial.x;
    find_weakest_direction(q, direction);
    for (size_t k = 0; k < sizeof lengths / sizeof *lengths; k++)
        if (leads_back(q, direction, lengths[k]) && leads_back(q, direction, 1.3 * lengths[k]) &&
            leads_back(q, direction, 1.7 * lengths[k]))
            return true;
    return false;
}

static sdc_fault inquire(const inquiry *q) {
    sdc_newton *newton = q->newton;
    sdc_fault fault = sdc_jacobian_at(newton, q->t, q->u, q->linear->jacobian);
    if (fault)
        return fault;
    q->linear->has_jacobian = q->linear->has_factors = false;
    copy(q->linear->factors.values, q->linear->jacobian, sdc_shape_values(&newton->shape));
    isolate_dg_dz(q, q->linear->factors.values);
    double pivot = smallest_pivot(q, &q->linear->factors);
    newton->is_ill_conditioned = pivot <= sdc_suspicious_pivot;
    bool is_plain = !newton->is_ill_conditioned && newton->stretch == 1;
    return is_plain || (pivot > 0 && weakest_direction_is_real(q)) ? FAULT_NONE : FAULT_NOT_INDEX_1;
}

sdc_fault sdc_check_index(sdc_newton *newton, double t, const double *u,
                          sdc_linearization *linear) {
    inquiry q = {newton, linear, t, u, newton->scratch, newton->scratch + newton->shape.n};
    sdc_fault fault = inquire(&q);
    if ((fault && fault != FAULT_NOT_INDEX_1) || !newton->is_ill_conditioned ||
        newton->model->uses_jacobian || newton->stretch > 1)
        return fault;
    newton->stretch = sdc_lengthening;
    if (inquire(&q) == FAULT_NONE)
        return FAULT_NONE;
    newton->stretch = 1;
    return fault;
}
