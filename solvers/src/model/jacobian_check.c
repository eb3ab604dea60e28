/* Columns are moved in blocks, so that a large problem needs few evaluations, and a block that
 * disagrees is halved until one column is left. A false alarm would stop a good run. So an entry
 * counts as wrong only if it lies outside both one-sided differences, at two lengths whose
 * differences agree with each other. */
#include "model/jacobian_check.h"

#include <stdio.h>

enum { MOST_BLOCKS = 64 };
/* A move is this part of an unknown's size, and is then repeated this much shorter. */
static const double relative_move = 1e-4, shortening = 1.0 / 16;
/* An error of this part of an entry cannot slow Newton's method. */
static const double negligible_error = 1e-3;
/* One size is clearly above another if it exceeds it by this factor. */
static const double clearly = 10;

/* These are parts of |u| + 1, of |u| + its typical size, of |u|, and a far smaller part. */
typedef enum { COARSE_MOVES, LONG_MOVES, SHORT_MOVES, FINE_MOVES } move_length;

/* Which entries count. Zeroed, all do. */
typedef struct {
    double h;            /* those that would slow the sweeps of a step of this length */
    bool only_too_large; /* those that make Newton's updates look converged when they are not */
    bool moves_little;   /* for unknowns so small that f curves within a long move */
    bool of_slopes; /* those of dF/du' in a residual, whose slopes then stand for the unknowns */
} entry_filter;

/* Its vectors are in the problem's order, which need not be that of the matrix. */
typedef struct {
    sdc_step *step;
    entry_filter filter;
    double t;
    const double *jacobian; /* NULL if there is only a band or a pattern */
    const double *u, *values, *terms;
    double *moved_u, *moves;
    double *forward[2], *backward[2]; /* the changes of (f, g) for each unit of the longer move */
    double *given, *is_inside; /* J times the moves; whether a row has a place for any of them */
} inspection;

bool sdc_jacobian_can_be_wrong(const sdc_step *s) {
    return !s->structured && sdc_has_entries(&s->newton) &&
           (sdc_gives_jacobian(&s->problem) || s->problem.banded || s->problem.pattern_count > 0);
}

static double typical_size(const sdc_step *s, size_t j) {
    double largest = larger(s->newton.peak, DBL_MIN);
    return s->adaptive ? s->tolerances.scale[j] : largest > DBL_MIN ? smaller(largest, 1) : 1;
}

static double size_of(const inspection *in, size_t j) {
    const sdc_implicit *implicit = in->step->implicit;
    return fabs(in->u[j]) + (implicit && in->filter.of_slopes
                                 ? implicit->of_step.size[j] / implicit->time_scale
                                 : typical_size(in->step, j));
}

/* They differ from column to column, so that errors do not cancel. */
static void choose_moves(const inspection *in, size_t first, size_t end, move_length length) {
    for (size_t j = first; j < end; j++) {
        double own = in->u[j] == 0 ? size_of(in, j) : fabs(in->u[j]);
        const double sizes[] = {[COARSE_MOVES] = fabs(in->u[j]) + 1,
                                [LONG_MOVES] = size_of(in, j),
                                [SHORT_MOVES] = own,
                                [FINE_MOVES] = relative_move * own};
        in->moves[j] = relative_move * sizes[length] * (1 + (double)((j - first) * 37 % 64) / 128);
    }
}

static bool difference(const inspection *in, size_t first, size_t end, double part,
                       double *change) {
    sdc_step *s = in->step;
    copy(in->moved_u, in->u, s->n);
    for (size_t j = first; j < end; j++)
        in->moved_u[j] += part * in->moves[j];
    if (in->filter.of_slopes
            ? sdc_evaluate_at_slope(&s->model, in->t, s->newton.current.u, in->moved_u, change)
            : sdc_evaluate(&s->model, in->t, in->moved_u, change))
        return false;
    for (size_t i = 0; i < s->n; i++) /* The values are -F. */
        change[i] = (change[i] - in->values[i]) / (in->filter.of_slopes ? -part : part);
    return true;
}

/* At the edge of f's domain one side stands for both. */
static bool both_differences(const inspection *in, size_t first, size_t end, int length) {
    double part = length == 0 ? 1 : shortening, *forward = in->forward[length],
           *backward = in->backward[length];
    bool has_forward = difference(in, first, end, part, forward),
         has_backward = difference(in, first, end, -part, backward);
    if (has_forward != has_backward)
        copy(has_forward ? backward : forward, has_forward ? forward : backward, in->step->n);
    return has_forward || has_backward;
}

static void multiply(const inspection *in, size_t first, size_t end) {
    const sdc_shape *shape = &in->step->newton.shape;
    memset(in->given, 0, shape->n * sizeof(double));
    memset(in->is_inside, 0, shape->n * sizeof(double));
    for (size_t j = first; j < end; j++) {
        sdc_span span = sdc_column(shape, shape->position[j]);
        for (size_t k = 0; k < span.count; k++) {
            size_t i = shape->unknown[sdc_row(span, k)];
            in->given[i] += in->jacobian ? in->jacobian[span.offset + k] * in->moves[j] : 0;
            in->is_inside[i]++;
        }
    }
}

static double noise_in(const inspection *in, size_t i) {
    return 2 * sdc_round_off_of_terms *
           (fabs(in->values[i]) + in->terms[in->step->newton.shape.position[i]]) / shortening;
}

static double measured_in(const inspection *in, size_t i, int length) {
    return (in->forward[length][i] + in->backward[length][i]) / 2;
}

static bool disagrees(const inspection *in, size_t i) {
    double given = in->given[i], measured = measured_in(in, i, 1);
    double leeway = negligible_error * fabs(measured) + noise_in(in, i);
    for (int length = 0; length < 2; length++)
        if (given >= smaller(in->forward[length][i], in->backward[length][i]) - leeway &&
            given <= larger(in->forward[length][i], in->backward[length][i]) + leeway)
            return false;
    return fabs(measured_in(in, i, 0) - measured) <=
           smaller(fabs(given - measured), fabs(measured)) / clearly + noise_in(in, i);
}

/* An entry slows the sweeps unless its error is clearly below its row of the Newton matrix. */
static bool passes_filter(const inspection *in, size_t i) {
    const sdc_step *s = in->step;
    double given = in->given[i] / relative_move, measured = measured_in(in, i, 1) / relative_move;
    bool has_slope = i < s->ny && !(s->implicit && s->implicit->of_step.slope_terms[i] == 0);
    double row = !has_slope ? fabs(measured)
                            : (s->implicit ? s->implicit->of_step.slope_terms[i] : size_of(in, i)) /
                                  fabs(in->filter.h);
    if (in->filter.only_too_large)
        return fabs(given) >
               clearly * (fabs(measured) + (has_slope && !sdc_has_hidden_z(s) ? row : 0));
    return in->filter.h == 0 || clearly * fabs(given - measured) > row;
}

/* Without a Jacobian nothing is known of the rows that have a place for one of these columns. Nor
 * does a short move that changes nothing tell anything. */
static bool is_wrong(const inspection *in, size_t i, move_length length) {
    return (in->jacobian || in->is_inside[i] == 0) && disagrees(in, i) &&
           (length == LONG_MOVES ? passes_filter(in, i) : measured_in(in, i, 1) != 0);
}

static size_t first_wrong_row(const inspection *in, size_t first, size_t end, move_length length) {
    size_t n = in->step->n, i = 0;
    choose_moves(in, first, end, length);
    if (!both_differences(in, first, end, 0) || !both_differences(in, first, end, 1))
        return n;
    multiply(in, first, end);
    while (i < n && !is_wrong(in, i, length))
        i++;
    return i;
}

/* Each length of a move can mislead. f may curve within a long one where the unknown is near zero,
 * and within a short one too, as for an angle of many turns. A short one may be lost in round-off,
 * as in 1 - exp(y) near 0. So an entry is right if the difference of any length agrees with it. */
static bool agrees_at_any_length(const inspection *in, const sdc_wrong_entry *entry) {
    size_t j = entry->column;
    for (move_length length = COARSE_MOVES; entry->given != 0 && length <= FINE_MOVES; length++) {
        choose_moves(in, j, j + 1, length);
        if (both_differences(in, j, j + 1, 1) &&
            fabs(measured_in(in, entry->row, 1) / in->moves[j] - entry->given) <
                negligible_error * fabs(entry->given))
            return true;
    }
    return false;
}

static sdc_wrong_entry search(const inspection *in, size_t first, size_t end) {
    size_t i = first_wrong_row(in, first, end, in->filter.moves_little ? SHORT_MOVES : LONG_MOVES);
    if (i == in->step->n)
        return (sdc_wrong_entry){0};
    if (end - first > 1) {
        sdc_wrong_entry found = search(in, first, (first + end) / 2);
        return found.is_found ? found : search(in, (first + end) / 2, end);
    }
    sdc_wrong_entry found = {true,
                             in->is_inside[i] == 0,
                             i,
                             first,
                             in->given[i] / in->moves[first],
                             measured_in(in, i, 1) / in->moves[first],
                             in->t,
                             in->filter.of_slopes};
    return agrees_at_any_length(in, &found) ? (sdc_wrong_entry){0} : found;
}

/* On a bound the Jacobian is taken a little inside, and so must the differences be. */
static void choose_point(const sdc_step *s, const double *near, double *u) {
    const sdc_bounds *b = s->bounds;
    copy(u, near, s->n);
    for (size_t j = 0; b && j < s->n; j++) {
        double inwards = 2 * relative_move * (fabs(u[j]) + typical_size(s, j));
        if (sdc_side_of(b, j, u[j]))
            u[j] = sdc_clamped(b, j, u[j] - sdc_side_of(b, j, u[j]) * inwards);
    }
}

/* It borrows Newton's vectors. What a Jacobian writes outside its pattern, the search will name. */
static bool begin_inspection(inspection *in) {
    sdc_step *s = in->step;
    sdc_newton *newton = &s->newton;
    choose_point(s, in->u, newton->current.u);
    if (s->implicit)
        sdc_find_sizes(newton, in->u, &s->implicit->of_step);
    sdc_fault fault = sdc_evaluate(&s->model, in->t, newton->current.u, newton->current.values);
    if (fault ||
        ((fault = sdc_fill_jacobian(newton, in->t, s->spare->jacobian)) && fault != FAULT_PATTERN))
        return false;
    sdc_current_terms(newton, s->spare->jacobian, newton->scratch);
    const double *entries =
        in->filter.of_slopes ? sdc_mass_with(newton, s->spare->jacobian) : s->spare->jacobian;
    *in = (inspection){s,
                       in->filter,
                       in->t,
                       sdc_gives_jacobian(&s->problem) ? entries : NULL,
                       in->filter.of_slopes ? s->slope_0 : newton->current.u,
                       newton->current.values,
                       newton->scratch,
                       newton->trial.u,
                       newton->trial.x,
                       {newton->trial.values, newton->trial.update},
                       {newton->beyond.values, newton->beyond.update},
                       newton->beyond.x,
                       newton->beyond.u};
    return true;
}

static sdc_wrong_entry find_at(sdc_step *s, double t, const double *u, entry_filter filter) {
    bool used_jacobian = s->model.uses_jacobian;
    inspection in = {s, filter, t, .u = u};
    sdc_wrong_entry found = {0};
    /* No other entry can hide one that is far too large, so that one block serves. */
    size_t width = filter.only_too_large ? s->n : (s->n + MOST_BLOCKS - 1) / MOST_BLOCKS;
    size_t held = s->bounds ? s->bounds->held : 0;
    if (s->bounds) /* the model is judged as it is, with no unknown resting */
        s->bounds->held = 0;
    s->model.uses_jacobian = sdc_gives_jacobian(&s->problem);
    bool has_begun = begin_inspection(&in);
    for (size_t first = 0; has_begun && !found.is_found && first < s->n; first += width)
        found = search(&in, first, first + width < s->n ? first + width : s->n);
    s->model.uses_jacobian = used_jacobian;
    if (s->bounds)
        s->bounds->held = held;
    return found;
}

sdc_wrong_entry sdc_find_wrong_entry(sdc_step *s, double h) {
    double t = sdc_instant_now(s).t;
    sdc_wrong_entry found = find_at(s, t, s->state, (entry_filter){.h = h});
    if (!found.is_found && s->problem.residual)
        found = find_at(s, t, s->state, (entry_filter){.of_slopes = true});
    return found.is_found || h != 0 ? found
                                    : find_at(s, t, s->state, (entry_filter){.moves_little = true});
}

/* A search costs a Jacobian and five evaluations. With FULL that is half of a step, so searches
 * grow rarer by the factor SPACING. Node by node it is a tenth, and they stay that far apart. */
sdc_wrong_entry sdc_search_if_due(sdc_search_plan *plan, sdc_step *s) {
    enum { FIRST_STEP = 64, SPACING = 4 };
    if (!s->model.uses_jacobian || !sdc_has_taken_jacobians(s) || !sdc_jacobian_can_be_wrong(s))
        return (sdc_wrong_entry){0};
    bool is_cheap = s->was_by_node || !s->adaptive;
    plan->reliances += is_cheap || s->relies_on_round_off;
    long count = plan->reliances;
    if (count > 0 && count >= plan->next_reliance)
        plan->next_reliance = is_cheap ? count + (count < SPACING ? 1 : SPACING) : SPACING * count;
    else if (s->counters.steps >= FIRST_STEP && s->counters.steps >= plan->next_step)
        plan->next_step = SPACING * s->counters.steps;
    else
        return (sdc_wrong_entry){0};
    return find_at(s, sdc_instant_in_step(s, 1).t, sdc_step_end(s),
                   (entry_filter){s->h, .only_too_large = true});
}

void sdc_name_wrong_entry(const sdc_step *s, const sdc_wrong_entry *entry, sdc_error *error) {
    size_t row = entry->row, column = entry->column;
    char name[128];
    snprintf(name, sizeof name, "(%zu, %zu), d%s[%zu]/d%s[%zu],", row, column,
             row < s->ny ? "f" : "g", row < s->ny ? row : row - s->ny, column < s->ny ? "y" : "z",
             column < s->ny ? column : column - s->ny);
    double sign = s->problem.residual && !entry->is_of_slope ? -1 : 1;
    if (s->problem.residual)
        snprintf(name, sizeof name, "(%zu, %zu), dF[%zu]/dy%s[%zu],", row, column, row,
                 entry->is_of_slope ? "'" : "", column);
    if (entry->is_missing)
        sdc_prefix_message(error, "the Jacobian's %s lacks the entry %s which is %.4g at t = %.6g",
                           s->problem.banded ? "band" : "pattern", name, sign * entry->measured,
                           entry->t);
    else
        sdc_prefix_message(error,
                           "the Jacobian's entry %s is %.6g at t = %.6g, but differences give %.6g",
                           name, sign * entry->given + 0, entry->t, sign * entry->measured + 0);
}
