/* The spectral radius over the left half plane, with the region in which steps are stable. */
#include "stages/plot/kinds/kinds.h"

#include "formats/figure/field.h"

#include <math.h>

/* Eigenvalues cost ten times as much as a step does, and vary more smoothly. */
enum { RADIUS_GRID = 29, STABILITY_GRID = 57 };
static const double nearest = 0.1, furthest = 1e6;

static const double radius_bounds[] = {0.1, 0.25, 0.5, 0.75, 1};
enum { BOUNDS = COUNT_OF(radius_bounds) };
/* Blues for convergence, the paler the faster. */
static const unsigned band_colours[BOUNDS + 1] = {0xF2F7FC, 0xD3E5F4, 0xA8CDE8,
                                                  0x74ADD9, 0x4689C4, 0xF6B58B};

static double finite_logarithm(double value) {
    return isnan(value) ? 0 : fmax(-5, fmin(log(value), 5));
}

static double log_radius(double x, double y, const void *it) {
    return finite_logarithm(spectral_radius(it, -x + y * I));
}

static double log_amplification(double x, double y, const void *it) {
    return finite_logarithm(step_amplification(it, -x + y * I));
}

static void add_radius_bands(panel *p, const iteration *it) {
    series *bands[BOUNDS + 1];
    double bounds[BOUNDS];
    for (size_t i = 0; i <= BOUNDS; i++) {
        style look = {SHAPE_CELLS, band_colours[i], 0};
        bands[i] = add_series(p, NULL, look);
        add_key(p, i < BOUNDS ? textf("radius below %g", radius_bounds[i]) : "sweeps diverge",
                look);
        if (i < BOUNDS)
            bounds[i] = log(radius_bounds[i]);
    }
    field radii = sample_field(p, RADIUS_GRID, log_radius, it);
    add_bands(&radii, bounds, BOUNDS, bands);
}

/* Dots fill the area where steps are unstable, each variant's between those of the others. */
static void add_unstable_area(panel *p, const result *r, const char *name, size_t variant) {
    enum { SPACING = 4 };
    static const unsigned colours[] = {0x000000, 0xB2182B, 0x1B7837, 0x762A83};
    unsigned colour = colours[variant % COUNT_OF(colours)];
    iteration it = iteration_in(r);
    field growth = sample_field(p, STABILITY_GRID, log_amplification, &it);
    add_contour(&growth, add_series(p, NULL, (style){SHAPE_SOLID, colour, 0}));
    series *dots = add_series(p, NULL, (style){SHAPE_MARKS, colour, CIRCLE});
    for (size_t row = 1 + variant % 2 * 2; row + 1 < STABILITY_GRID; row += SPACING)
        for (size_t column = 1 + (variant + variant / 2) % 2 * 2; column + 1 < STABILITY_GRID;
             column += SPACING)
            if (growth.values[row * STABILITY_GRID + column] > 0)
                add_point(p, dots,
                          (point){exactly(nearest * pow(furthest / nearest,
                                                        (double)column / (STABILITY_GRID - 1))),
                                  exactly(nearest * pow(furthest / nearest,
                                                        (double)row / (STABILITY_GRID - 1))),
                                  .is_minor = true});
    add_key(p, name, (style){SHAPE_SOLID, colour, 0});
}

static void draw_map(const experiment *e, figure *f, const result_list *results) {
    panel *p =
        add_panel(f, preconditioner_name(results->items[0]->given),
                  (axis_style){"−Re hλ", .logarithmic = true, .least = nearest, .most = furthest},
                  (axis_style){"Im hλ", .logarithmic = true, .least = nearest, .most = furthest});
    iteration it = iteration_in(results->items[0]);
    add_radius_bands(p, &it);
    for (size_t i = 0; i < results->count; i++) {
        const result *r = results->items[i];
        const char *name =
            textf("%s unstable after %d sweeps", method_name(r->given), iteration_in(r).sweeps);
        add_unstable_area(p, r,
                          variant_title(e, r, SCHEME | ONLY(SET_NODES) | ONLY(SET_K_MAX), name), i);
    }
}

text_list contraction_maps(const experiment *e) {
    group_list counts = drawn_node_counts(e);
    text_list suffixes = {0};
    EACH (results, counts)
        PUSH(suffixes, textf(MAP_SUFFIX, results->items[0]->given->nodes));
    return suffixes;
}

void draw_contraction_map(const experiment *e, size_t index, figure *f) {
    const result_list *results = &drawn_node_counts(e).items[index];
    group_list preconditioners = group_by(results, SCHEME & ~ONLY(SET_METHOD));
    f->title = textf("Contraction and stability in the left half plane, M = %d",
                     results->items[0]->given->nodes);
    f->columns = preconditioners.count > 4 ? MAX_COLUMNS : 2;
    f->panel_height = 3;
    EACH (own, preconditioners)
        draw_map(e, f, own);
    PUSH(f->notes, "On y' = λy; the lower half mirrors the upper. Colours give the spectral radius "
                   "of a sweep, the last where they differ. "
                   "A step amplifies y in the dotted areas, and is stable outside them.");
}
