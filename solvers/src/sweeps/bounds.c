#include "sweeps/bounds.h"

#include "sweeps/margins.h"

/* A Jacobian may be infinite on the bound, as that of a square root is. So it is taken this part of
 * the unknown's scale inside, about where differences would take it. Fixed steps know only the
 * largest unknown, and take it no nearer than the round-off of that. A pinned unknown's row is
 * dropped, so it stays where it is: its rates would otherwise upset the conserved sums. */
static const double jacobian_distance = 1e-10;

size_t sdc_first_outside(const sdc_bounds *b, const double *u) {
    size_t i = 0;
    while (i < b->n && !(u[i] < b->lower[i] || u[i] > b->upper[i]))
        i++;
    return i;
}

const double *sdc_nearest_inside(const sdc_bounds *b, const double *u) {
    for (size_t i = 0; i < b->n; i++)
        b->inside[i] = sdc_clamped(b, i, u[i]);
    return b->inside;
}

/* `value` lies on a bound. */
static double moved_inwards(const sdc_bounds *b, size_t i, double value, double distance) {
    distance = larger(distance, DBL_EPSILON * fabs(value));
    return sdc_clamped(b, i, value - sdc_side_of(b, i, value) * distance);
}

/* The centre lies just inside, so that a rate which drops to zero on the bound has no jump. */
double sdc_reflect(const sdc_bounds *b, const double *u) {
    double part = 1;
    bool is_outside = false;
    for (size_t i = 0; i < b->n; i++) {
        double value = b->held > 0 && sdc_is_pinned(b, i) ? sdc_held_value(b, i) : u[i];
        b->inside[i] = b->mirror[i] = value;
        if (value < b->lower[i] || value > b->upper[i]) {
            double width = b->upper[i] - b->lower[i];
            b->inside[i] = moved_inwards(b, i, sdc_clamped(b, i, value), sdc_tiny);
            part = width > 0 ? smaller(part, width / fabs(value - b->inside[i])) : part;
            is_outside = true;
        }
    }
    for (size_t i = 0; is_outside && i < b->n; i++)
        b->mirror[i] = sdc_clamped(b, i, b->inside[i] + part * (b->inside[i] - b->mirror[i]));
    return is_outside ? part : 0;
}

const double *sdc_point_for_jacobian(const sdc_bounds *b, const double *u) {
    double margin = b->scale ? 0 : sdc_round_off_of_terms * (b->size > 0 ? b->size : 1);
    bool is_well_inside = b->held == 0;
    for (size_t i = 0; i < b->n; i++)
        is_well_inside &= smaller(u[i] - b->lower[i], b->upper[i] - u[i]) > margin;
    if (is_well_inside)
        return u;
    sdc_reflect(b, u);
    for (size_t i = 0; i < b->n; i++) {
        double bound = b->mirror[i] - b->lower[i] <= margin ? b->lower[i] : b->upper[i];
        double distance = b->scale ? jacobian_distance * b->scale[i] : margin;
        if (fabs(b->mirror[i] - bound) <= margin)
            b->mirror[i] =
                moved_inwards(b, i, bound, (sdc_is_pinned(b, i) ? 0 : distance) + sdc_tiny);
    }
    return b->mirror;
}

static bool has_bounds(const sdc_problem *p) {
    for (size_t i = 0; (p->lower || p->upper) && i < p->ny + p->nz; i++)
        if ((p->lower && isfinite(p->lower[i])) || (p->upper && isfinite(p->upper[i])))
            return true;
    return false;
}

sdc_bounds *sdc_new_bounds(const sdc_problem *problem, sdc_memory *memory) {
    size_t n = problem->ny + problem->nz;
    sdc_bounds *b = has_bounds(problem) ? sdc_allocate(memory, 1, sizeof *b) : NULL;
    if (!b)
        return NULL;
    *b = (sdc_bounds){.direction = 1,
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
