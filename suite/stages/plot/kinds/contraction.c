/* Why a preconditioner wins or loses, along the negative real axis. All of it is worked out from
 * the matrices; the cases' own runs give the measured amplification in the table. */
#include "stages/plot/kinds/kinds.h"

#include <math.h>

enum { FIRST_DECADE = -2, LAST_DECADE = 6, POINTS_A_DECADE = 24 };
enum { POINTS = (LAST_DECADE - FIRST_DECADE) * POINTS_A_DECADE + 1 };

typedef double (*measure)(const iteration *it, double complex z);

static double place_of(double i) {
    return pow(10, FIRST_DECADE + i / POINTS_A_DECADE);
}

iteration iteration_in(const result *r) {
    return iteration_of(r->given,
                        (int)fmin(fmax(value_of(r, "k_max"), 0), setting_table[SET_K_MAX].most));
}

group_list drawn_node_counts(const experiment *e) {
    result_list all = {0}, drawn = {0};
    EACH (r, e->results) {
        if (!r->row || is_peer(r->given))
            continue;
        PUSH(all, r);
        if (is_drawn(e->descriptor, r->given->nodes) || is_runge_kutta(r->given))
            PUSH(drawn, r);
    }
    return panels_of(drawn.count > 0 ? &drawn : &all,
                     (freedom){ALL_SETTINGS & ~ONLY(SET_NODES), NULL});
}

/* Markers would hide so fine a curve, so it gets two, at places of its own. */
static void add_curve(panel *p, const result *r, measure of, shape line, size_t number) {
    const double far_outside = 1e6;
    style look = style_of_scheme(r->given);
    look.shape = SHAPE_SOLID;
    iteration it = iteration_in(r);
    series *curve = add_series(p, NULL, (style){line, look.colour, 0});
    series *marks = add_series(p, NULL, (style){SHAPE_MARKS, look.colour, look.marker});
    for (int i = 0; i < POINTS; i++) {
        double value =
            fmin(fmax(of(&it, -place_of(i)), p->y.least / far_outside), p->y.most * far_outside);
        point at = {.x = exactly(place_of(i)), .y = exactly(value)};
        add_point(p, curve, at);
        if (line == SHAPE_SOLID && (size_t)i % (POINTS / 3) == (7 * number + 20) % (POINTS / 3))
            add_point(p, marks, at);
    }
    add_key(p, preconditioner_name(r->given), look);
}

static panel *add_axis_panel(figure *f, const char *title, axis_style y) {
    return add_panel(f, title,
                     (axis_style){"−hλ", .logarithmic = true, .least = place_of(0),
                                  .most = place_of(POINTS - 1)},
                     y);
}

static void draw_radii(figure *f, const result_list *results) {
    panel *p = add_axis_panel(
        f, textf("M = %d", results->items[0]->given->nodes),
        (axis_style){"spectral radius of a sweep", .logarithmic = true, .least = 1e-3, .most = 10});
    group_list preconditioners = group_by(results, SCHEME & ~ONLY(SET_METHOD));
    for (size_t i = 0; i < preconditioners.count; i++) {
        const result *r = preconditioners.items[i].items[0];
        add_curve(p, r, spectral_radius, SHAPE_SOLID, i);
        if (coefficients_of(r->given).count > 1) {
            add_curve(p, r, mean_spectral_radius, SHAPE_DOTTED, i);
            add_key(p, "mean of the first sweeps", (style){SHAPE_DOTTED, grey, 0});
        }
    }
    add_level(p, "limit of convergence or stability", 1);
}

static void draw_amplifications(const experiment *e, figure *f, const result_list *results) {
    const result *first = results->items[0];
    const char *title = textf("M = %d, %s, %d sweeps", first->given->nodes,
                              method_name(first->given), iteration_in(first).sweeps);
    panel *p = add_axis_panel(
        f, variant_title(e, first, SCHEME | ONLY(SET_NODES) | ONLY(SET_K_MAX), title),
        (axis_style){"amplification |R(hλ)| of a step", .logarithmic = true, .least = 1e-4,
                     .most = 1e3});
    for (size_t i = 0; i < results->count; i++)
        add_curve(p, results->items[i], step_amplification, SHAPE_SOLID, i);
    add_level(p, "limit of convergence or stability", 1);
}

void draw_contraction(const experiment *e, figure *f) {
    group_list rows = drawn_node_counts(e);
    EACH (results, rows) {
        group_list variants = panels_of(results, (freedom){SCHEME & ~ONLY(SET_METHOD), NULL});
        f->columns = variants.count > 1 ? MAX_COLUMNS : 2;
        draw_radii(f, results);
        EACH (variant, variants)
            draw_amplifications(e, f, variant);
    }
    PUSH(f->notes, "On y' = λy. Sweeps converge where the radius is below 1, and steps are stable "
                   "where the amplification is. "
                   "Where the matrix changes from sweep to sweep, the solid radius is that of the "
                   "last. FULL's is 0.");
}

typedef struct {
    double value, place;
} peak;

/* The grid's highest point, and then ever closer looks around it. */
static peak peak_of(const iteration *it, measure of) {
    enum { HALVINGS = 8 };
    double best = NAN, highest = 0;
    for (int look = 0; look < POINTS + 2 * HALVINGS; look++) {
        int closer = look - POINTS;
        double at = closer < 0 ? look : best + ldexp(closer % 2 ? 1 : -1, -1 - closer / 2);
        double value = at >= 0 && at <= POINTS - 1 ? of(it, -place_of(at)) : 0;
        best = value > highest ? at : best;
        highest = fmax(highest, value);
    }
    return (peak){highest, -place_of(best)};
}

table *tabulate_contraction(const experiment *e) {
    table *t =
        new_table("case,non-stiff limit,stiff limit,stiff growth,largest radius,radius at,sweeps,"
                  "largest amplification,amplification at,stable,measured amplification");
    EACH (r, e->results) {
        if (!r->row || is_peer(r->given))
            continue;
        iteration it = iteration_in(r);
        peak radius = peak_of(&it, spectral_radius), step = peak_of(&it, step_amplification);
        ADD_ROW(t, r->test->id, short_number(nonstiff_limit(&it)), short_number(stiff_limit(&it)),
                short_number(stiff_growth(&it)), short_number(radius.value),
                short_number(radius.place), textf("%d", it.sweeps), short_number(step.value),
                short_number(step.place), step.value <= 1 ? "yes" : "no",
                short_value(r, "amplification"));
    }
    return t;
}
