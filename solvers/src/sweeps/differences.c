/* The Jacobian by differences, at newton->current. The steps are in newton->scratch. Any unknown
 * of an implicit problem may be algebraic, so all of them are treated as z is. */
#include "base/vector.h"
#include "sweeps/newton.h"

#include <float.h>

/* So many lengthenings of a difference lead from the least scale to any other. */
enum { FIXED_STEP_ATTEMPTS = 4, ADAPTIVE_ATTEMPTS = 12 };

/* An unknown near zero needs a scale from elsewhere. Its tolerance gives one, and z keeps a larger
 * part of that, because a difference lost in round-off would make dg/dz look singular. Fixed steps
 * have only the other unknowns to go by. Where f or g is steep, a tiny y is moved by one
 * lengthening more than its own size asks for. */
static void choose_steps(const sdc_newton *newton, double *steps) {
    const double *u = newton->current.u;
    double part = sqrt(newton->tolerances ? newton->tolerances->precision : DBL_EPSILON);
    double size = larger(max_norm(u, newton->shape.n), larger(newton->peak, newton->least_size));
    for (size_t i = 0; i < newton->shape.n; i++) {
        bool is_y = i < newton->shape.ny;
        double typical = newton->tolerances ? (is_y ? 1e-2 : 1) * newton->tolerances->scale[i]
                                            : 1e-3 * (size > 0 ? smaller(size, 1) : 1);
        if (newton->solves_to_round_off && is_y && u[i] != 0)
            typical = smaller(typical, larger(sdc_lengthening * fabs(u[i]), sqrt(DBL_MIN)));
        steps[i] = part * larger(fabs(u[i]), typical) * (is_y ? 1 : newton->stretch);
    }
}

static sdc_fault move_and_evaluate(sdc_newton *newton, double t, size_t group, double direction,
                                   const sdc_iterate *to) {
    const sdc_shape *shape = &newton->shape;
    double *u = to->u;
    copy(u, newton->current.u, shape->n);
    EACH_COLUMN (column, shape, group)
        u[shape->unknown[*column]] += direction * newton->scratch[shape->unknown[*column]];
    return sdc_evaluate(newton->model, t, u, to->values);
}

/* A difference goes from this point to newton->trial. Stretched ones are central, since over their
 * length the curvature of g would spoil what the stretching has gained. */
static const sdc_iterate *base_of(const sdc_newton *newton) {
    return newton->stretch > 1 ? &newton->beyond : &newton->current;
}

/* At the edge of f's domain, only one side has values. */
static sdc_fault evaluate_group(sdc_newton *newton, double t, size_t group) {
    double direction = newton->direction;
    sdc_fault fault = move_and_evaluate(newton, t, group, direction, &newton->trial);
    if (fault && !sdc_fault_is_final(fault))
        fault = move_and_evaluate(newton, t, group, direction *= -1, &newton->trial);
    if (!fault && newton->stretch > 1 &&
        move_and_evaluate(newton, t, group, -direction, &newton->beyond))
        fault = move_and_evaluate(newton, t, group, 0, &newton->beyond);
    return fault;
}

/* Fills a column. Returns false if it is one of z that left no trace in g above round-off. `terms`
 * are the rows' sizes, where they are known. */
static bool fill_column(const sdc_newton *newton, size_t column, const double *terms,
                        double *jacobian) {
    const sdc_shape *shape = &newton->shape;
    const sdc_iterate *base = base_of(newton), *moved = &newton->trial;
    size_t j = shape->unknown[column], ny = newton->shape.ny;
    bool resolved = j < ny;
    sdc_span span = sdc_column(shape, column);
    for (size_t k = 0; k < span.count; k++) {
        size_t row = sdc_row(span, k), i = shape->unknown[row];
        double change = moved->values[i] - base->values[i];
        double size = fabs(base->values[i]) + (terms ? terms[row] : 0);
        jacobian[span.offset + k] = change / (moved->u[j] - base->u[j]);
        resolved |= i >= ny && fabs(change) > sdc_clear_of_round_off * size;
    }
    return resolved;
}

/* An implicit problem may well have a column of zeros, which no step would resolve. */
static double longest_step(const sdc_newton *newton) {
    const double part = 1e-3; /* of the largest unknown */
    return newton->implicit ? part * larger(sdc_units_in_use(newton)->largest, newton->least_size)
                            : HUGE_VAL;
}

/* A step that was lost altogether may next show as a single round-off of a constant inside g. So
 * with tolerances, a step that had to be lengthened is lengthened once more than seems needed. */
static sdc_fault difference_group(sdc_newton *newton, double t, size_t group, const double *terms,
                                  double *jacobian) {
    const sdc_shape *shape = &newton->shape;
    int attempts = newton->tolerances ? ADAPTIVE_ATTEMPTS : FIXED_STEP_ATTEMPTS;
    double least = newton->tolerances ? 0 : sqrt(DBL_EPSILON), *was_lost = newton->trial.update;
    double longest = longest_step(newton);
    bool done = false;
    for (int attempt = 0; attempt < attempts && !done; attempt++) {
        sdc_fault fault = evaluate_group(newton, t, group);
        if (fault)
            return attempt == 0 || sdc_fault_is_final(fault) ? fault : FAULT_NONE;
        done = true;
        EACH_COLUMN (column, shape, group) {
            double *step = &newton->scratch[shape->unknown[*column]];
            bool is_lost = !fill_column(newton, *column, terms, jacobian);
            if ((is_lost || (attempt > 0 && was_lost[*column] != 0)) &&
                sdc_lengthening * *step < longest) {
                *step = larger(sdc_lengthening * *step, least);
                done = false;
            }
            was_lost[*column] = is_lost && newton->tolerances && !terms;
        }
    }
    return FAULT_NONE;
}

/* Whether the step of any z in the group is drowned by the terms of all its constraints. */
static bool is_drowned(const sdc_newton *newton, size_t group, const double *terms,
                       double *jacobian) {
    const sdc_shape *shape = &newton->shape;
    size_t ny = newton->shape.ny;
    EACH_COLUMN (column, shape, group) {
        sdc_span span = sdc_column(shape, *column);
        size_t j = shape->unknown[*column];
        bool shows = j < ny;
        for (size_t k = 0; !shows && k < span.count; k++)
            shows = shape->unknown[sdc_row(span, k)] >= ny &&
                    fabs(jacobian[span.offset + k]) * newton->scratch[j] >
                        sdc_clear_of_round_off * terms[sdc_row(span, k)];
        if (!shows)
            return true;
    }
    return false;
}

static double short_difference(const sdc_newton *newton, size_t column, size_t row) {
    const sdc_iterate *base = base_of(newton), *moved = &newton->trial;
    size_t i = newton->shape.unknown[row], j = newton->shape.unknown[column];
    return (moved->values[i] - base->values[i]) / (moved->u[j] - base->u[j]);
}

/* In an implicit problem a curved term may cancel between rows, as a reaction's does. So where one
 * entry of a column is corrected, all are that the short step can tell to be wrong. */
static void correct_column(const sdc_newton *newton, size_t column, const double *terms,
                           double *jacobian) {
    sdc_span span = sdc_column(&newton->shape, column);
    double *entries = jacobian + span.offset, step = newton->scratch[newton->shape.unknown[column]];
    bool is_curved = false;
    for (size_t k = 0; k < span.count; k++) {
        double entry = short_difference(newton, column, sdc_row(span, k));
        if (entry != 0 && fabs(entry) < fabs(entries[k]) / 2) {
            entries[k] = entry;
            is_curved = true;
        }
    }
    for (size_t k = 0; is_curved && newton->implicit && k < span.count; k++) {
        double entry = short_difference(newton, column, sdc_row(span, k));
        double error = fabs(entry - entries[k]);
        if (error < fabs(entry) && error * step > sdc_clear_of_round_off * terms[sdc_row(span, k)])
            entries[k] = entry;
    }
}

/* A z far below its atol gets a step far above itself. If g curves on z's own scale, that makes
 * dg/dz much too large, and Newton's updates would look converged. A short step shows it. */
static void check_long_steps(sdc_newton *newton, double t, size_t group, const double *terms,
                             double *jacobian) {
    const sdc_shape *shape = &newton->shape;
    bool any = false;
    EACH_COLUMN (column, shape, group) {
        size_t j = shape->unknown[*column];
        double size = fabs(newton->current.u[j]), *step = &newton->scratch[j];
        *step = j >= newton->shape.ny && *step > 0.1 * size ? 1e-3 * size : 0;
        any |= *step > 0;
    }
    if (!any || evaluate_group(newton, t, group))
        return;
    EACH_COLUMN (column, shape, group)
        if (newton->trial.u[shape->unknown[*column]] != base_of(newton)->u[shape->unknown[*column]])
            correct_column(newton, *column, terms, jacobian);
}

/* Each column of a group has been credited with all of the row's change. They now get one value
 * that explains it, which is exact for a sum or a mean. */
static void lump_row(const sdc_shape *shape, size_t row, double *jacobian, double *sums) {
    const sdc_rows *rows = &shape->by_rows;
    memset(sums, 0, shape->groups * sizeof *sums);
    for (size_t at = rows->start[row]; at < rows->start[row + 1]; at++)
        sums[shape->group_of[rows->column[at]]] += 1 / jacobian[rows->source[at]];
    for (size_t at = rows->start[row]; at < rows->start[row + 1]; at++) {
        double entry = 1 / sums[shape->group_of[rows->column[at]]];
        jacobian[rows->source[at]] = isfinite(entry) ? entry : 0;
    }
}

static sdc_fault difference_all_groups(sdc_newton *newton, double t, double *jacobian) {
    const sdc_shape *shape = &newton->shape;
    double *terms = newton->scratch + shape->n;
    sdc_fault fault = FAULT_NONE;
    choose_steps(newton, newton->scratch);
    for (size_t group = 0; !fault && group < shape->groups; group++)
        fault = difference_group(newton, t, group, NULL, jacobian);
    if (fault || !newton->tolerances || shape->ny == shape->n)
        return fault;
    sdc_current_terms(newton, jacobian, terms);
    for (size_t group = 0; !fault && group < shape->groups; group++) {
        if (is_drowned(newton, group, terms, jacobian))
            fault = difference_group(newton, t, group, terms, jacobian);
        if (!fault)
            check_long_steps(newton, t, group, terms, jacobian);
    }
    return fault;
}

sdc_fault sdc_differences(sdc_newton *newton, double t, double *jacobian) {
    const sdc_shape *shape = &newton->shape;
    sdc_fault fault = difference_all_groups(newton, t, jacobian);
    for (size_t row = 0; !fault && shape->lumps_rows && row < shape->n; row++)
        if (sdc_is_dense_row(shape, row))
            lump_row(shape, row, jacobian, newton->scratch);
    return fault;
}
