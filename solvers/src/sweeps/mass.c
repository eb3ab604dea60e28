/* The mass matrix of an implicit problem: its entries, and its product with a vector. */
#include "base/vector.h"
#include "sweeps/newton.h"

void sdc_store_constant_mass(sdc_newton *newton, sdc_memory *memory) {
    sdc_implicit *implicit = newton->implicit;
    if (!(implicit->mass = sdc_doubles(memory, sdc_shape_values(&newton->shape))))
        return;
    sdc_matrix view = sdc_shape_view(&newton->shape, implicit->mass);
    for (const sdc_mass_entry *e = implicit->entries; e < implicit->entries + implicit->count; e++)
        *sdc_entry(&view, e->row, e->column) += e->value;
}

static double part_to_move(const sdc_newton *newton) {
    return sqrt(newton->tolerances ? newton->tolerances->precision : DBL_EPSILON);
}

/* M enters Newton's matrix beside a J, so the shorter a is, the more digits it needs. Where F is
 * linear in u', a long move gives them all. */
static double size_of_slope(const sdc_newton *newton, size_t j) {
    const sdc_implicit *implicit = newton->implicit;
    return fabs((*implicit->slope)[j]) +
           larger(sdc_units_in_use(newton)->size[j], newton->least_size) / implicit->time_scale;
}

static sdc_fault move_group(sdc_newton *newton, double t, size_t group, double part) {
    const sdc_shape *shape = &newton->shape;
    sdc_implicit *implicit = newton->implicit;
    memcpy(implicit->moved, *implicit->slope, shape->n * sizeof *implicit->moved);
    EACH_COLUMN (column, shape, group)
        implicit->moved[shape->unknown[*column]] +=
            part * size_of_slope(newton, shape->unknown[*column]);
    return sdc_evaluate_at_slope(newton->model, t, newton->current.u, implicit->moved,
                                 implicit->response);
}

static sdc_fault difference_group(sdc_newton *newton, double t, size_t group, double *mass) {
    const sdc_shape *shape = &newton->shape;
    const sdc_implicit *implicit = newton->implicit;
    double part = newton->direction * part_to_move(newton);
    sdc_fault fault = move_group(newton, t, group, part);
    if (fault && (fault = move_group(newton, t, group, -part)))
        return fault;
    EACH_COLUMN (column, shape, group) {
        size_t j = shape->unknown[*column];
        double per_move = 1 / (implicit->moved[j] - (*implicit->slope)[j]);
        sdc_span span = sdc_column(shape, *column);
        for (size_t k = 0; k < span.count; k++) {
            size_t i = shape->unknown[sdc_row(span, k)];
            mass[span.offset + k] = (newton->current.values[i] - implicit->response[i]) * per_move;
        }
    }
    return FAULT_NONE;
}

/* The problem gives dF/du + alpha dF/du', so two calls yield both. */
static sdc_fault take_apart_given(sdc_newton *newton, double t, double *jacobian, double *mass) {
    double a = newton->implicit->time_scale;
    const double *u = newton->current.u;
    sdc_fault fault = sdc_call_jacobian(newton->model, t, u, 0, &newton->shape, jacobian);
    if (fault || (fault = sdc_call_jacobian(newton->model, t, u, 1 / a, &newton->shape, mass)))
        return fault;
    for (size_t k = 0, count = sdc_shape_values(&newton->shape); k < count; k++) {
        mass[k] = a * (mass[k] - jacobian[k]);
        jacobian[k] = -jacobian[k];
    }
    return FAULT_NONE;
}

sdc_fault sdc_fill_residual_jacobians(sdc_newton *newton, double t, double *jacobian) {
    double *mass = jacobian + sdc_shape_values(&newton->shape);
    if (newton->model->uses_jacobian)
        return take_apart_given(newton, t, jacobian, mass);
    sdc_fault fault = FAULT_NONE;
    for (size_t group = 0; !fault && group < newton->shape.groups; group++)
        fault = difference_group(newton, t, group, mass);
    return fault ? fault : sdc_differences(newton, t, jacobian);
}

sdc_fault sdc_mass_times(sdc_newton *newton, double t, const double *v, double *out) {
    sdc_implicit *implicit = newton->implicit;
    size_t n = implicit->n;
    if (!newton->problem->residual) {
        memset(out, 0, n * sizeof *out);
        sdc_add_mass_times(implicit, 1, v, out);
        return FAULT_NONE;
    }
    double size = sdc_tiny * sdc_tiny;
    for (size_t j = 0; j < n; j++)
        size = larger(size, fabs(v[j]) / size_of_slope(newton, j));
    double length = part_to_move(newton) / size;
    for (size_t j = 0; j < n; j++)
        implicit->moved[j] = (*implicit->slope)[j] + length * v[j];
    sdc_fault fault =
        sdc_evaluate_at_slope(newton->model, t, newton->current.u, implicit->moved, out);
    for (size_t i = 0; i < n; i++)
        out[i] = (newton->current.values[i] - out[i]) / length;
    return fault;
}

sdc_fault sdc_mass_times_at(sdc_newton *newton, double t, const double *u, const double *v,
                            double *out) {
    copy(newton->current.u, u, newton->shape.n);
    sdc_fault fault = newton->problem->residual
                          ? sdc_evaluate(newton->model, t, u, newton->current.values)
                          : FAULT_NONE;
    return fault ? fault : sdc_mass_times(newton, t, v, out);
}
