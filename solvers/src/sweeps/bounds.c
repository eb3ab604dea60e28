#include "sweeps/bounds.h"

#include <float.h>

/* The centre of the reflection lies this far inside, so that a rate which drops to zero on the
 * bound itself is continued without that jump. Its cube is still a normal number. */
static const double least_distance = 1e-100;
/* A Jacobian may be infinite on the bound, as that of a square root is. So it is taken this part of
 * the unknown's scale inside, about where differences would take it. Fixed steps know only the
 * largest unknown, and cannot tell when a Jacobian is far too large. So there it is never taken
 * nearer than some round-offs of that. */
static const double jacobian_distance = 1e-10, jacobian_distance_in_fixed_steps = 1e-14;

static double value_of(const sdc_bounds *b, const double *y, const double *z, size_t i) {
    return i < b->ny ? y[i] : z[i - b->ny];
}

size_t sdc_first_outside(const sdc_bounds *b, const double *u) {
    size_t i = 0;
    while (i < b->n && !(u[i] < b->lower[i] || u[i] > b->upper[i]))
        i++;
    return i;
}

const double *sdc_nearest_inside(const sdc_bounds *b, const double *y, const double *z) {
    for (size_t i = 0; i < b->n; i++)
        b->inside[i] = sdc_clamped(b, i, value_of(b, y, z, i));
    return b->inside;
}

/* From a value on a bound. */
static double moved_inwards(const sdc_bounds *b, size_t i, double value, double distance) {
    distance = larger(distance, DBL_EPSILON * fabs(value));
    return sdc_clamped(b, i, value == b->lower[i] ? value + distance : value - distance);
}

/* Fills `inside` and `mirror`. Returns 0 if the point is inside, and otherwise the mirror's
 * distance over the point's, which is below 1 where the opposite bound is near. */
static double reflect(const sdc_bounds *b, const double *y, const double *z) {
    double part = 1;
    bool is_outside = false;
    for (size_t i = 0; i < b->n; i++) {
        double value = b->held > 0 && i < b->ny && b->holds[i].is_pinned ? sdc_held_value(b, i)
                                                                         : value_of(b, y, z, i);
        b->inside[i] = b->mirror[i] = value;
        if (value < b->lower[i] || value > b->upper[i]) {
            double width = b->upper[i] - b->lower[i];
            b->inside[i] = moved_inwards(b, i, sdc_clamped(b, i, value), least_distance);
            part = width > 0 ? smaller(part, width / fabs(value - b->inside[i])) : part;
            is_outside = true;
        }
    }
    for (size_t i = 0; is_outside && i < b->n; i++)
        b->mirror[i] = sdc_clamped(b, i, b->inside[i] + part * (b->inside[i] - b->mirror[i]));
    return is_outside ? part : 0;
}

static bool presses_on_bound(const sdc_bounds *b, size_t i, double slope) {
    return b->held > 0 && b->holds[i].side * slope * b->direction > 0;
}

static bool is_beyond_a_pole(const sdc_bounds *b, const double *z) {
    bool is_beyond = false;
    for (size_t i = b->ny; i < b->n; i++)
        is_beyond |= b->has_pole[i] && sdc_clamped(b, i, z[i - b->ny]) != z[i - b->ny];
    return is_beyond;
}

/* A resting unknown loses its slope only if the problem itself drives it out. One that merely comes
 * from another's reflection belongs to a conserved sum. */
static int continued(const sdc_bounds *b, bool of_g, double t, const double *y, const double *z,
                     double *out) {
    sdc_function function = of_g ? b->own.g : b->own.f;
    if (of_g && is_beyond_a_pole(b, z))
        return SDC_RECOVERABLE;
    double part = reflect(b, y, z);
    int returned = function(t, b->inside, b->inside + b->ny, out, b->own.user);
    if (returned == 0 && part > 0) {
        ++*(of_g ? &b->counters->g_evaluations : &b->counters->f_evaluations);
        returned = function(t, b->mirror, b->mirror + b->ny, b->values, b->own.user);
    }
    for (size_t i = 0; returned == 0 && i < (of_g ? b->own.nz : b->ny); i++) {
        double value = part > 0 ? out[i] + (out[i] - b->values[i]) / part : out[i];
        out[i] =
            !of_g && presses_on_bound(b, i, out[i]) && presses_on_bound(b, i, value) ? 0 : value;
    }
    return returned;
}

static int f(double t, const double *y, const double *z, double *out, void *user) {
    const sdc_bounds *b = user;
    return sdc_is_plain(b, y, z) ? b->own.f(t, y, z, out, b->own.user)
                                 : continued(b, false, t, y, z, out);
}

static int g(double t, const double *y, const double *z, double *out, void *user) {
    const sdc_bounds *b = user;
    return sdc_is_plain(b, y, z) ? b->own.g(t, y, z, out, b->own.user)
                                 : continued(b, true, t, y, z, out);
}

static bool is_pinned_at(const sdc_bounds *b, size_t place) {
    size_t i = b->shape->unknown[place];
    return i < b->ny && b->holds[i].is_pinned;
}

static void remove_pinned(const sdc_bounds *b, const sdc_matrix *matrix) {
    for (size_t column = 0; column < b->n; column++) {
        sdc_span span = sdc_column(b->shape, column);
        for (size_t k = 0; k < span.count; k++)
            if (is_pinned_at(b, column) || is_pinned_at(b, sdc_row(span, k)))
                *sdc_entry(matrix, b->shape->unknown[sdc_row(span, k)], b->shape->unknown[column]) =
                    0;
    }
}

static double margin_of(const sdc_bounds *b) {
    return b->scale ? 0 : jacobian_distance_in_fixed_steps * (b->size > 0 ? b->size : 1);
}

static bool is_clear_of_them(const sdc_bounds *b, const double *y, const double *z) {
    double margin = margin_of(b);
    bool is_clear = b->held == 0;
    for (size_t i = 0; i < b->n; i++) {
        double value = value_of(b, y, z, i);
        is_clear &= smaller(value - b->lower[i], b->upper[i] - value) > margin;
    }
    return is_clear;
}

static void clear_them(const sdc_bounds *b, double *u) {
    double margin = margin_of(b);
    for (size_t i = 0; i < b->n; i++) {
        double bound = u[i] - b->lower[i] <= margin ? b->lower[i] : b->upper[i];
        if (fabs(u[i] - bound) <= margin)
            u[i] = moved_inwards(
                b, i, bound, b->scale ? jacobian_distance * b->scale[i] + least_distance : margin);
    }
}

static int jacobian(double t, const double *y, const double *z, const sdc_matrix *out, void *user) {
    const sdc_bounds *b = user;
    if (is_clear_of_them(b, y, z))
        return b->own.jacobian(t, y, z, out, b->own.user);
    double *u = b->mirror;
    reflect(b, y, z);
    clear_them(b, u);
    int returned = b->own.jacobian(t, u, u + b->ny, out, b->own.user);
    if (b->held > 0)
        remove_pinned(b, out);
    return returned;
}

/* The problem's own solvers know nothing of resting unknowns, and with a = 0 they would evaluate f
 * at r. Newton's method takes over in both cases. */
static int solve_node(sdc_node *node, void *user) {
    const sdc_bounds *b = user;
    if (b->held > 0 || (node->a == 0 && !sdc_are_inside(b, node->r, 0, b->ny)))
        return SDC_RECOVERABLE;
    const double *inside = sdc_nearest_inside(b, node->y, node->z);
    copy(node->y, inside, b->ny);
    copy(node->z, inside + b->ny, b->own.nz);
    return b->own.solve_node(node, b->own.user);
}

static int solve_batch(sdc_batch *batch, void *user) {
    const sdc_bounds *b = user;
    bool is_refused = b->held > 0;
    for (size_t i = 0; i < b->n; i++) {
        double *row =
            i < b->ny ? batch->y + i * batch->stride : batch->z + (i - b->ny) * batch->stride;
        for (size_t m = 0; m < batch->stride; m++) {
            row[m] = sdc_clamped(b, i, row[m]);
            is_refused |= i < b->ny && batch->a[m] == 0 &&
                          !sdc_are_inside(b, &batch->r[i * batch->stride + m], i, 1);
        }
    }
    return is_refused ? SDC_RECOVERABLE : b->own.solve_batch(batch, b->own.user);
}

static int roots(double t, const double *y, const double *z, double *out, void *user) {
    const sdc_bounds *b = user;
    const double *u = sdc_nearest_inside(b, y, z);
    return b->own.roots(t, u, u + b->ny, out, b->own.user);
}

static void at_start(double t, const double *y, const double *z, void *user) {
    const sdc_bounds *b = user;
    const double *u = sdc_nearest_inside(b, y, z);
    b->own.at_start(t, u, u + b->ny, b->own.user);
}

static int at_event(const sdc_event *event, void *user) {
    const sdc_problem *own = &((const sdc_bounds *)user)->own;
    return own->at_event(event, own->user);
}

static double norm(const double *dy, const double *dz, void *user) {
    const sdc_problem *own = &((const sdc_bounds *)user)->own;
    return own->norm(dy, dz, own->user);
}

static bool has_bounds(const sdc_problem *p) {
    for (size_t i = 0; (p->lower || p->upper) && i < p->ny + p->nz; i++)
        if ((p->lower && isfinite(p->lower[i])) || (p->upper && isfinite(p->upper[i])))
            return true;
    return false;
}

static void replace_callbacks(sdc_problem *p, sdc_bounds *b) {
    p->user = b;
    p->f = f;
    p->g = g;
    p->jacobian = p->jacobian ? jacobian : NULL;
    p->solve_node = p->solve_node ? solve_node : NULL;
    p->solve_batch = p->solve_batch ? solve_batch : NULL;
    p->roots = p->roots ? roots : NULL;
    p->at_start = p->at_start ? at_start : NULL;
    p->at_event = p->at_event ? at_event : NULL;
    p->norm = p->norm ? norm : NULL;
}

sdc_bounds *sdc_impose_bounds(sdc_problem *problem, sdc_counters *counters, sdc_memory *memory) {
    size_t n = problem->ny + problem->nz;
    sdc_bounds *b = has_bounds(problem) ? sdc_allocate(memory, 1, sizeof *b) : NULL;
    if (!b)
        return NULL;
    *b = (sdc_bounds){*problem,
                      counters,
                      .direction = 1,
                      .ny = problem->ny,
                      .n = n,
                      .lower = sdc_doubles(memory, n),
                      .upper = sdc_doubles(memory, n),
                      .holds = sdc_allocate(memory, problem->ny, sizeof *b->holds),
                      .has_pole = sdc_allocate(memory, n, sizeof(bool)),
                      .peaks = sdc_doubles(memory, n),
                      .inside = sdc_doubles(memory, n),
                      .mirror = sdc_doubles(memory, n),
                      .values = sdc_doubles(memory, n)};
    for (size_t i = 0; !memory->failed && i < n; i++) {
        b->lower[i] = problem->lower ? problem->lower[i] : -HUGE_VAL;
        b->upper[i] = problem->upper ? problem->upper[i] : HUGE_VAL;
    }
    replace_callbacks(problem, b);
    return b;
}

void sdc_bounds_start_run(sdc_bounds *b, double direction) {
    memset(b->holds, 0, b->ny * sizeof *b->holds);
    memset(b->peaks, 0, b->n * sizeof *b->peaks);
    memset(b->has_pole, 0, b->n * sizeof(bool));
    b->any_was_moved = false;
    b->held = 0;
    b->size = 0;
    b->direction = direction;
}
