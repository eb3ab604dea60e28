/* What FULL does to each unknown's row of nodes. */
#include "base/vector.h"
#include "sweeps/full_rows.h"

#include <float.h>

/* Row k is the Newton polynomial of the last step's last k + 1 nodes, at this step's nodes. */
INLINE void newton_polynomials(const sdc_step *s, double *polynomials, layout at) {
    const sdc_eigenbasis *last = s->full->last_basis, *basis = s->full->basis;
    PARTS (p, at.lanes) {
        vector x = 1 + ROW(basis->c, 0)[p] * (s->h / s->last_h), product = ROW(basis->ones, 0)[p];
        for (size_t k = 0; k < last->M; k++)
            ROW(polynomials, k)[p] = product *= x - last->c[last->M - 1 - k];
        ROW(polynomials, last->M)[p] = (vector){0};
    }
}

/* A step further on, the terms of a polynomial may grow again. It is cut where they are least. */
INLINE size_t useful_terms(const row *differences, const double *at_end, size_t count, layout at) {
    double before = fabs(differences->lane[0] * at_end[0]), least = HUGE_VAL;
    size_t useful = 1;
    for (size_t k = 1; k < at.lanes && k < count; k++) {
        double term = fabs(differences->lane[k] * at_end[k * at.stride]), pair = term + before;
        useful = pair < least ? k + 1 : useful;
        least = smaller(pair, least);
        before = term;
    }
    return useful;
}

INLINE void extrapolate_rows(const sdc_step *s, layout at) {
    static const double ones_then_zeros[2 * MAX_BLOCKS * BLOCK] = {1, 1, 1, 1, 1, 1, 1, 1,
                                                                   1, 1, 1, 1, 1, 1, 1, 1};
    const sdc_full *full = s->full;
    size_t count = full->last_basis->M;
    _Alignas(64) double polynomials[(MAX_BLOCKS * BLOCK + 1) * MAX_BLOCKS * BLOCK];
    newton_polynomials(s, polynomials, at);
    for (size_t i = 0; i < s->n; i++) {
        row differences, kept, increment;
        apply_rows(&differences, at.lanes, full->last_basis->differences,
                   full->last_increments + i * at.stride, 1, count, at);
        size_t useful = useful_terms(&differences, polynomials + s->M - 1, count, at);
        memcpy(&kept, ones_then_zeros + (size_t)MAX_BLOCKS * BLOCK - useful,
               at.stride * sizeof(double));
        PARTS (p, at.lanes)
            ROW(full->residual, i)[p] = differences.part[p] * kept.part[p];
        apply_rows(&increment, at.lanes, polynomials, full->residual + i * at.stride, 1, count, at);
        place(s, i, &increment, at);
    }
}

INLINE void predict_rows(const sdc_step *s, const double *slope, layout at) {
    if (s->last_h != 0) {
        extrapolate_rows(s, at);
        return;
    }
    for (size_t i = 0; i < s->n; i++) {
        row increment;
        PARTS (p, at.lanes)
            increment.part[p] =
                ROW(s->full->basis->c, 0)[p] * (slope && i < s->ny ? s->h * slope[i] : 0);
        place(s, i, &increment, at);
    }
}

static void predict(const sdc_step *s, const double *slope) {
    size_t last_nodes = s->last_h != 0 ? s->full->last_basis->M : 0;
    FOR_NODES(last_nodes > s->M ? last_nodes : s->M, predict_rows, s, slope);
}

/* Each row is summed by itself, for the reason given at sdc_add_mass_times(). */
INLINE void subtract_mass_times(const sdc_implicit *implicit, const double *slopes,
                                double *residuals, layout at) {
    const sdc_mass_entry *e = implicit->entries, *end = e + implicit->count;
    while (e < end) {
        size_t i = e->row;
        row sum = {0};
        for (; e < end && e->row == i; e++)
            PARTS (p, at.lanes)
                sum.part[p] += e->value * ROW(slopes, e->column)[p];
        PARTS (p, at.lanes)
            ROW(residuals, i)[p] -= sum.part[p];
    }
}

/* The slopes pass through the room for the right sides. */
INLINE void find_implicit_residuals(const sdc_step *s, layout at) {
    const sdc_full *full = s->full;
    const sdc_implicit *implicit = s->implicit;
    double *residuals = full->residual, *slopes = full->right, per_h = 1 / s->h;
    for (size_t i = 0; i < s->n; i++) {
        row values, slope = {0};
        gather(&values, full->values + i, s->n, at);
        if (implicit->count > 0)
            apply(s, &slope, full->basis->q_inverse, full->increments + i * at.stride, 1, at);
        PARTS (p, at.lanes) {
            ROW(residuals, i)[p] = s->problem.residual ? -values.part[p] : values.part[p];
            ROW(slopes, i)[p] = slope.part[p] * per_h;
        }
    }
    subtract_mass_times(implicit, slopes, residuals, at);
}

INLINE void find_residuals(const sdc_step *s, layout at) {
    const sdc_full *full = s->full;
    const double *q_inverse = full->basis->q_inverse;
    const double *values = full->values, *increments = full->increments;
    double *residuals = full->residual, per_h = 1 / s->h;
    size_t n = s->n, ny = s->ny;
    for (size_t i = 0; i < n; i++) {
        row residual, slope = {0};
        gather(&residual, values + i, n, at);
        if (i < ny)
            apply(s, &slope, q_inverse, increments + i * at.stride, 1, at);
        PARTS (p, at.lanes)
            ROW(residuals, i)[p] = residual.part[p] - slope.part[p] * per_h;
    }
}

INLINE void transform_rows(const sdc_step *s, layout at) {
    const double *to_systems = s->full->basis->to_systems, *residuals = s->full->residual;
    double *rights = s->full->right;
    if (s->implicit)
        find_implicit_residuals(s, at);
    else
        find_residuals(s, at);
    for (size_t i = 0, n = s->n; i < n; i++) {
        row right;
        apply_rows(&right, at.stride, to_systems, residuals + i * at.stride, 1, terms(s, at), at);
        PARTS (p, at.stride)
            ROW(rights, i)[p] = right.part[p];
    }
}

static void transform(const sdc_step *s) {
    FOR_NODES(s->M, transform_rows, s);
}

/* z's tolerance grows with it, as it may have been zero at the step's start. */
INLINE void add_update(const sdc_step *s, size_t i, const row *update, vector *change, layout at) {
    const sdc_full *full = s->full;
    double weight = (s->adaptive ? s->tolerances.weight : full->no_weights)[i];
    row increment;
    PARTS (p, at.lanes) {
        increment.part[p] = ROW(full->increments, i)[p] + update->part[p];
        vector size = magnitude(update->part[p]) * weight;
        if (i >= s->ny && s->adaptive)
            size *= sdc_z_change_factor(s) /
                    (1 + weight * s->tolerances.rtol[i] * magnitude(increment.part[p]));
        *change = largest_of(magnitude(size), *change);
    }
    place(s, i, &increment, at);
}

/* T times a row of the systems. There is one for every two nodes. */
INLINE void to_nodes(const sdc_step *s, row *out, const double *x, layout at) {
    const double *matrix = s->full->basis->to_nodes;
    row imaginary;
    PARTS (p, at.lanes) {
        out->part[p] = ROW(matrix, 0)[p] * x[0];
        imaginary.part[p] = ROW(matrix, BLOCK_SYSTEMS)[p] * x[BLOCK_SYSTEMS];
    }
#pragma GCC unroll 4
    for (size_t k = 1; k < at.lanes / 2; k++) {
        if (2 * k >= terms(s, at))
            break;
        size_t re = sdc_place_of_system(k), im = re + BLOCK_SYSTEMS;
        PARTS (p, at.lanes) {
            out->part[p] += ROW(matrix, re)[p] * x[re];
            imaginary.part[p] += ROW(matrix, im)[p] * x[im];
        }
    }
    PARTS (p, at.lanes)
        out->part[p] += imaginary.part[p];
}

INLINE double correct_rows(const sdc_step *s, layout at) {
    const sdc_full *full = s->full;
    vector change = {0};
    for (size_t i = 0; i < s->n; i++) {
        row update;
        to_nodes(s, &update, full->solution + i * at.stride, at);
        PARTS (p, at.lanes)
            ROW(full->update, i)[p] = update.part[p];
        add_update(s, i, &update, &change, at);
    }
    return largest_lane(change);
}

static double correct(const sdc_step *s) {
    return FOR_NODES(s->M, correct_rows, s);
}

INLINE double pose_row(const sdc_step *s, size_t i, layout at) {
    row residual;
    vector largest = {0};
    gather(&residual, s->full->values + i, s->n, at);
    PARTS (p, at.lanes) {
        ROW(s->full->right, i)[p] = residual.part[p];
        largest = largest_of(magnitude(residual.part[p]), largest);
    }
    return largest_lane(largest);
}

static double pose_constraint(const sdc_step *s, size_t i) {
    return FOR_NODES(s->full->stride, pose_row, s, i); /* the solve takes whole rows */
}

INLINE double correct_z_rows(const sdc_step *s, layout at) {
    const sdc_full *full = s->full;
    vector change = {0};
    for (size_t i = s->ny; i < s->n; i++) {
        row update;
        PARTS (p, at.lanes)
            update.part[p] = ROW(full->solution, i)[p];
        add_update(s, i, &update, &change, at);
    }
    return largest_lane(change);
}

static double correct_z(const sdc_step *s) {
    return FOR_NODES(s->M, correct_z_rows, s);
}

INLINE double integrate_rows(const sdc_step *s, layout at) {
    const sdc_full *full = s->full;
    const double *q = full->basis->q, *weight = s->tolerances.weight;
    double h = s->h;
    vector change = {0};
    for (size_t k = 0; k < s->ny; k++) {
        size_t i = full->sequence[k];
        row increment;
        if (k < full->leading) {
            apply(s, &increment, q, full->values + i, s->n, at);
        } else {
            row slope;
            gather(&slope, full->values + i, s->n, at);
            PARTS (p, at.lanes)
                ROW(full->residual, i)[p] = slope.part[p] + ROW(full->update, full->leader[i])[p];
            apply(s, &increment, q, full->residual + i * at.stride, 1, at);
        }
        PARTS (p, at.lanes) {
            increment.part[p] *= h;
            vector update = ROW(full->update, i)[p] =
                increment.part[p] - ROW(full->increments, i)[p];
            change = largest_of(magnitude(update * weight[i]), change);
        }
        place(s, i, &increment, at);
    }
    return largest_lane(change);
}

static double integrate(const sdc_step *s) {
    return FOR_NODES(s->M, integrate_rows, s);
}

INLINE void differentiate_rows(const sdc_step *s, layout at) {
    const sdc_full *full = s->full;
    size_t step = sdc_slope_stride(s);
    double per_h = 1 / s->h, *restrict slopes = s->slopes;
    for (size_t i = 0; i < s->ny; i++) {
        row slope;
        apply(s, &slope, full->basis->q_inverse, full->increments + i * at.stride, 1, at);
        PARTS (p, at.lanes)
            slope.part[p] *= per_h;
        NODES (m)
            slopes[m * step + i] = slope.lane[m];
    }
}

static void differentiate(const sdc_step *s) {
    FOR_NODES(s->M, differentiate_rows, s);
}

/* As sdc_are_inside, but for all nodes at once. */
INLINE bool rows_are_inside(const sdc_step *s, layout at) {
    const double *lower = s->bounds->lower, *upper = s->bounds->upper;
    mask signs = {0};
    for (size_t i = 0; i < s->n; i++) {
        PARTS (p, at.lanes) {
            vector values = s->state[i] + ROW(s->full->increments, i)[p];
            signs |= (mask)(values - lower[i]) | (mask)(upper[i] - values);
        }
    }
    return !any_sign(signs);
}

static bool are_inside(const sdc_step *s) {
    return FOR_NODES(s->M, rows_are_inside, s);
}

INLINE bool any_above(vector values, vector limits) {
    return any_sign(values > limits);
}

/* An update of the size that the Jacobian asked for must have taken away half of the terms that it
 * changed, or else the Jacobian is far too large in this row. */
INLINE bool is_predicted(const sdc_step *s, size_t i, double small, bool has_mass, layout at) {
    const sdc_full *full = s->full;
    const sdc_shifted *systems = &full->systems;
    const sdc_rows *rows = &systems->rows;
    size_t count = systems->is_full ? s->n : rows->start[i + 1] - rows->start[i];
    double per_h = 1 / s->h,
           differentiated_round_off = 4 * s->tolerances.precision * (double)(s->M * s->M);
    PARTS (p, at.lanes) {
        vector leeway = (vector){0} + small, noise = {0};
        for (size_t k = 0, entry_at = rows->start[i]; k < count; k++, entry_at++) {
            size_t j = systems->is_full ? k : rows->column[entry_at];
            size_t source = systems->is_full ? j * s->n + i : rows->source[entry_at];
            double entry = fabs(systems->jacobian[source]);
            if (has_mass) {
                double mass = fabs(systems->mass[source] * per_h);
                noise += mass * differentiated_round_off * magnitude(ROW(full->increments, j)[p]);
                entry += s->problem.residual ? mass : 0; /* It may vary, as the Jacobian does. */
            }
            vector round_off = 4 * s->tolerances.precision *
                               (magnitude(ROW(full->increments, j)[p]) + fabs(s->state[j]));
            leeway += entry * 0.5 * magnitude(ROW(full->update_before, j)[p]);
            noise += entry * round_off;
        }
        vector residual = magnitude(ROW(full->residual, i)[p]);
        if (!any_above(residual, leeway))
            continue;
        if (any_above(residual, leeway + noise))
            return false;
        s->full->relies_on_round_off = true;
    }
    return true;
}

INLINE bool are_confirmed(const sdc_step *s, bool needs_small, bool has_mass, layout at) {
    double per_h = sdc_harmless / fabs(s->h);
    const double *weights = sdc_equation_weights(&s->newton);
    for (size_t i = 0; i < s->n; i++) {
        double weight = weights[i];
        bool is_large = false;
        PARTS (p, at.lanes)
            is_large |= any_above(magnitude(ROW(s->full->residual, i)[p]) * weight,
                                  (vector){0} + (i < s->ny ? per_h : 0));
        if (is_large &&
            (needs_small || !is_predicted(s, i, i < s->ny ? per_h / weight : 0, has_mass, at)))
            return false;
    }
    return true;
}

static bool is_confirmed(const sdc_step *s, bool needs_small) {
    return s->implicit ? FOR_NODES(s->M, are_confirmed, s, needs_small, true)
                       : FOR_NODES(s->M, are_confirmed, s, needs_small, false);
}

const sdc_full_kernels SDC_THIS_TABLE(sdc_full_kernels) = {
    predict,   transform,     correct,    pose_constraint, integrate,
    correct_z, differentiate, are_inside, is_confirmed};
