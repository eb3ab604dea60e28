/* Finds the first zero of any root function in what is left of a step. Steps are sized for the
 * solution, so the stretches between nodes are bisected until each function is plainly monotone or
 * plainly away from zero. That finds pairs of zeros too. */
#include "events/roots.h"

#include "base/vector.h"
#include "sweeps/polynomial.h"

enum { MAX_DEPTH = 48 };     /* at which halves are down to round-off */
enum { MAX_SAMPLES = 4000 }; /* in a step, so that a function that is all noise cannot hang it */
enum { MAX_REFINEMENTS = 400 };

/* Times its change across the last bracket. */
static const double off_the_zero = 1e3;

void sdc_events_init(sdc_events *e, sdc_step *step) {
    e->step = step;
    size_t count = e->count = e->step->problem.root_count;
    e->root = sdc_allocate(&e->step->memory, count, sizeof *e->root);
    e->left = sdc_doubles(&e->step->memory, count);
    e->stack = sdc_doubles(&e->step->memory, (MAX_DEPTH + 1) * count);
    e->spare = sdc_doubles(&e->step->memory, count);
    e->u = sdc_doubles(&e->step->memory, e->step->n + e->step->ny);
    e->at_event = sdc_doubles(&e->step->memory, e->step->n);
    for (size_t i = 0; !e->step->memory.failed && e->step->problem.root_directions && i < count;
         i++)
        e->root[i].wanted = e->step->problem.root_directions[i];
}

/* Where the roots have no values, as past a terminal event, they get NaN. That is a failure only if
 * the search comes so far. */
static sdc_fault evaluate_at(const sdc_events *e, double t, const double *u, double *values) {
    sdc_fault fault = sdc_call_roots(&e->step->model, t, u, values);
    bool is_defined = !fault && all_finite(values, e->count);
    for (size_t i = 0; !is_defined && i < e->count; i++)
        values[i] = NAN;
    return fault == FAULT_FATAL ? fault : FAULT_NONE;
}

static bool looks_at_z(sdc_events *e, double t, const double *values) {
    double *u = e->at_event;
    copy(u, e->u, e->step->n);
    for (size_t i = e->step->ny; i < e->step->n; i++)
        u[i] = 1.001 * u[i] + 1e-3;
    bool differs = evaluate_at(e, t, u, e->spare) != FAULT_NONE;
    for (size_t i = 0; i < e->count; i++)
        differs |= e->spare[i] != values[i];
    return differs;
}

/* Solving for z is costly, and needless for roots that are functions of t and y alone. */
static sdc_fault evaluate(sdc_events *e, double x, double *values) {
    double t = sdc_time_in_step(e->step, x).t;
    sdc_polynomial_at(e->step, x, e->u);
    if (!e->depend_on_z) {
        sdc_fault fault = evaluate_at(e, t, e->u, values);
        if (fault || e->step->problem.nz == 0 || !(e->depend_on_z = looks_at_z(e, t, values)))
            return fault;
    }
    sdc_fault fault = sdc_refine_at(e->step, x, sdc_instant_in_step(e->step, x), e->u);
    return fault ? fault : evaluate_at(e, t, e->u, values);
}

/* An implicit problem is searched on its polynomial. Where that cannot be moved onto the
 * constraints, it has to do. */
static sdc_fault move_onto_constraints(sdc_events *e, double x, double *values) {
    sdc_instant when = sdc_instant_in_step(e->step, x);
    if (sdc_solve_constraint(e->step, when, e->u, e->u + e->step->n))
        sdc_polynomial_at(e->step, x, e->u);
    return evaluate_at(e, sdc_time_in_step(e->step, x).t, e->u, values);
}

/* y stays where the roots saw it. */
static sdc_fault evaluate_event(sdc_events *e, double x, double *values) {
    sdc_fault fault = evaluate(e, x, values);
    if (!fault && sdc_has_hidden_z(e->step))
        return move_onto_constraints(e, x, values);
    if (fault || e->depend_on_z || e->step->problem.nz == 0)
        return fault;
    copy(e->at_event, e->u, e->step->ny);
    fault = sdc_refine_at(e->step, x, sdc_instant_in_step(e->step, x), e->u);
    copy(e->u, e->at_event, e->step->ny);
    return fault;
}

static void move_to(sdc_events *e, double x, const double *values) {
    e->x = x;
    for (size_t i = 0; i < e->count; i++) {
        sdc_root *root = &e->root[i];
        e->left[i] = values[i];
        root->excursion = larger(root->excursion, fabs(values[i]));
        root->peak = larger(root->peak, fabs(values[i]));
        root->side = fabs(values[i]) <= root->dead_band ? 0 : values[i] > 0 ? 1 : -1;
        if (root->side != 0)
            root->dead_band = 0;
        if (root->is_leaving_switch && root->side == -root->restart_direction &&
            e->turned_back == 0)
            e->turned_back = i + 1;
        root->is_leaving_switch &=
            fabs(values[i]) <= off_the_zero * larger(root->last_change, DBL_MIN) &&
            root->side != -root->restart_direction;
    }
}

sdc_fault sdc_events_take_sides(sdc_events *e) {
    sdc_fault fault = evaluate_at(e, e->step->clock.now.t, e->step->state, e->stack);
    if (fault || isnan(e->stack[0]))
        return fault ? fault : FAULT_ROOTS;
    for (size_t i = 0; i < e->count; i++) /* the handler may have chosen another function */
        e->root[i].is_leaving_switch &=
            e->stack[i] == e->left[i] || fabs(e->stack[i]) <= e->root[i].dead_band;
    move_to(e, 1, e->stack);
    return FAULT_NONE;
}

void sdc_events_begin_step(sdc_events *events, bool has_jump) {
    events->x = 0;
    events->samples_left = has_jump ? 0 : MAX_SAMPLES;
    events->rough_stretches = 0;
    events->is_curved = false;
}

static bool crosses(const sdc_root *root, double value) {
    return root->side != 0 && root->side * value <= 0 && root->wanted != root->side;
}

static bool any_crosses(const sdc_events *e, const double *values) {
    for (size_t i = 0; i < e->count; i++)
        if (crosses(&e->root[i], values[i]))
            return true;
    return false;
}

/* The part of the bracket at which the first secant crosses. `tilt` weighs the left values. */
static double first_secant(const sdc_events *e, const double *right, double tilt) {
    double first = 1;
    for (size_t i = 0; i < e->count; i++)
        if (crosses(&e->root[i], right[i]))
            first = smaller(first, tilt * e->left[i] / (tilt * e->left[i] - right[i]));
    return first;
}

/* The Illinois method, with a bisection whenever three rounds have not halved the bracket. */
static sdc_fault narrow(sdc_events *e, double *x, double *right, double *trial) {
    double tilt = 1, width_before = HUGE_VAL;
    int last_moved = 0;
    for (int round = 0; round < MAX_REFINEMENTS; round++) {
        double width = *x - e->x, least = DBL_EPSILON * larger(*x, DBL_EPSILON);
        if (width <= 2 * least)
            break;
        bool is_slow = round % 3 == 0 && width > width_before / 2;
        width_before = round % 3 == 0 ? width : width_before;
        double step = width * (is_slow ? 0.5 : first_secant(e, right, tilt));
        double middle = e->x + larger(least, smaller(step, width - least));
        sdc_fault fault = evaluate(e, middle, trial);
        if (fault || isnan(trial[0]))
            return fault ? fault : FAULT_ROOTS;
        int moved = any_crosses(e, trial) ? 1 : -1;
        tilt = moved != last_moved ? 1 : moved > 0 ? tilt / 2 : tilt * 2;
        last_moved = moved;
        if (moved > 0) {
            *x = middle;
            copy(right, trial, e->count);
        } else {
            move_to(e, middle, trial);
        }
    }
    return FAULT_NONE;
}

/* The event is put just past the zero. What is left of the value there must not count as a side,
 * or a ball that bounces would cross again at once. A function that jumps gets no such band. */
static sdc_fault locate(sdc_events *e, double x, double *right, double *trial) {
    const double band_width = 4, largest_band = 1e-6;
    sdc_fault fault = narrow(e, &x, right, trial);
    if (fault || (fault = evaluate_event(e, x, trial)))
        return fault;
    for (size_t i = 0; i < e->count; i++) {
        sdc_root *root = &e->root[i];
        root->crossed = crosses(root, right[i]) ? -root->side : 0;
        /* Each solve for z has round-off of its own, which must not cross back. */
        double noise = e->depend_on_z ? 4 * DBL_EPSILON * root->peak : 0;
        root->last_change = larger(fabs(right[i] - e->left[i]), noise);
        if (root->crossed)
            root->dead_band = smaller(band_width * root->last_change, largest_band * root->peak);
        /* Nor must the move onto hidden constraints, unless it takes the function over a jump. */
        double shift = sdc_has_hidden_z(e->step) ? fabs(trial[i] - right[i]) : 0;
        if (root->crossed && shift > root->last_change) {
            root->last_change = shift;
            root->dead_band = band_width * shift;
        }
    }
    move_to(e, x, right);
    e->pending = true;
    return FAULT_NONE;
}

/* `sag` is how far the middle lies off the chord. A function that starts at zero has no clearance,
 * and must be straight. */
static bool is_plain(sdc_events *e, const double *middle, const double *right) {
    const double monotone_sag = 0.02, straight_sag = 1e-6, clearance = 8;
    for (size_t i = 0; i < e->count; i++) {
        double left = e->left[i], sag = fabs(middle[i] - (left + right[i]) / 2);
        double nearest = smaller(fabs(middle[i]), smaller(fabs(left), fabs(right[i])));
        double change = fabs(right[i] - left), allowed = nearest / clearance;
        if (e->root[i].side == 0)
            allowed = straight_sag * change;
        else if (e->root[i].side * right[i] <= 0)
            allowed = monotone_sag * change;
        e->is_curved |= sag > monotone_sag * larger(change, nearest / clearance);
        if (!(sag <= larger(allowed, e->root[i].dead_band)))
            return false;
    }
    return true;
}

/* Up to x, whose values are in the stack's row `depth`. */
static sdc_fault search(sdc_events *e, double x, size_t depth) {
    double *right = e->stack + depth * e->count, *middle = right + e->count;
    sdc_fault fault = FAULT_NONE;
    e->rough_stretches += depth == 1;
    while (!fault && !e->pending && e->x < x) {
        double half = (e->x + x) / 2;
        bool may_split = depth + 1 < MAX_DEPTH && e->x < half && half < x && e->samples_left-- > 0;
        if (may_split && (fault = evaluate(e, half, middle)))
            break;
        if (may_split && !is_plain(e, middle, right))
            fault = search(e, half, depth + 1);
        else if (any_crosses(e, right))
            fault = locate(e, x, right, middle);
        else if (isnan(right[0]))
            fault = FAULT_ROOTS;
        else
            move_to(e, x, right);
    }
    return fault;
}

sdc_fault sdc_find_event(sdc_events *e) {
    sdc_fault fault = FAULT_NONE;
    for (size_t m = 0; !fault && !e->pending && m <= e->step->end_row; m++) {
        double x = m < e->step->end_row ? e->step->c[m] : 1;
        if (x > e->x && !(fault = evaluate(e, x, e->stack)))
            fault = search(e, x, 0);
    }
    return fault;
}

/* In shorter ones a root function of t is all round-off. */
double sdc_least_step_for_roots(const sdc_step *step) {
    return 1e4 * sdc_resolution(step->clock.now.t);
}

/* A root function that oscillates is only seen truly while steps stay near its period. */
double sdc_longest_step_for_roots(const sdc_events *e) {
    const double when_rough = 0.7, when_curved = 1.5;
    double growth = e->rough_stretches > 2 * e->step->M ? when_rough
                    : e->is_curved                      ? when_curved
                                                        : HUGE_VAL;
    return larger(growth * fabs(e->step->h), sdc_least_step_for_roots(e->step));
}
