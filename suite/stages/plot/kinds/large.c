/* Time against error and against the number of unknowns, for problems that come in several sizes.
 */
#include "stages/plot/kinds/large.h"

#include <math.h>
#include <stdlib.h>

#define SOLVER (ALL_SETTINGS & ~PROBLEM & ~SCAN)

number_list large_targets(const experiment *e) {
    static const double usual[] = {1e-4, 1e-8};
    return targets_or(e->descriptor, usual, COUNT_OF(usual));
}

/* The last block of a final state ends at the last unknown. */
double unknowns_of(const result_list *results) {
    EACH (r, *results)
        if ((*r)->states.count > 0)
            return number_in(LAST((*r)->states), "last");
    return value_of(results->items[0], "ny");
}

static int smallest_first(const void *a, const void *b) {
    double x = unknowns_of(a), y = unknowns_of(b);
    return (x > y) - (x < y);
}

group_list sizes_of(const result_list *problem) {
    group_list sizes = group_by(problem, PROBLEM);
    qsort(sizes.items, sizes.count, sizeof *sizes.items, smallest_first);
    return sizes;
}

const char *solver_name(const result *r) {
    static const char *const algebra[] = {
        [SDC_DIRECT] = ", direct", [SDC_KRYLOV] = ", GMRES", [SDC_AUTOMATIC] = ", automatic"};
    const settings *s = r->given;
    return textf("%s%s%s%s", scheme_name(s),
                 is_given(s, SET_NODES) ? textf(", M = %d", s->nodes) : "",
                 algebra[s->linear_solver] ? algebra[s->linear_solver] : "",
                 value_of(r, "ranks") > 1 ? textf(", %s ranks", cell(r->row, "ranks")) : "");
}

static bool reaches(const result *r, double target) {
    return is_ok(r) && value_of(r, "error") <= target && calm_seconds(r).median > 0;
}

/* Read off the line from the looser run, on logarithmic axes. */
static double seconds_between(const result *looser, const result *run, double target) {
    double seconds = calm_seconds(run).median, error = value_of(run, "error");
    if (!looser || !reaches(looser, HUGE_VAL) || reaches(looser, target) || error == 0)
        return seconds;
    double part = log(target / error) / log(value_of(looser, "error") / error);
    return seconds * fmin(1, pow(calm_seconds(looser).median / seconds, part));
}

/* A lucky cancellation must not win, so every tighter run has to reach the error too. */
arrival arrival_at(const result_list *scan, double target) {
    arrival best = {NULL, HUGE_VAL};
    for (size_t i = scan->count; i-- > 0 && reaches(scan->items[i], target);) {
        double seconds = seconds_between(i > 0 ? scan->items[i - 1] : NULL, scan->items[i], target);
        if (seconds < best.seconds)
            best = (arrival){scan->items[i], seconds};
    }
    return best;
}

arrival first_arrival(const result_list *results, double target, bool (*counts)(const result *)) {
    arrival first = {NULL, HUGE_VAL};
    group_list scans = scans_of(results);
    EACH (scan, scans) {
        arrival own = arrival_at(scan, target);
        if (own.seconds < first.seconds && counts(own.run))
            first = own;
    }
    return first;
}

/* Each way to run SDC has a look of its own, whatever its linear solver. */
static style style_of_sdc(const experiment *e, const settings *s) {
    const setting_set way = SOLVER & ~ONLY(SET_LINEAR_SOLVER);
    map seen = {0};
    size_t place = 0;
    const char *own = settings_key(s, way);
    EACH (r, e->results) {
        const char *key = settings_key(r->given, way);
        if (same_name(key, own))
            break;
        place += !is_peer(r->given) && !map_get(&seen, key);
        map_put(&seen, key, r);
    }
    return place > 0 ? style_number(place - 1) : style_of_scheme(s);
}

static series *add_solver(const experiment *e, panel *p, const result *r) {
    style look = is_peer(r->given) ? style_of_scheme(r->given) : style_of_sdc(e, r->given);
    bool is_direct = r->given->linear_solver == SDC_DIRECT;
    look.shape = is_direct ? SHAPE_DOTTED : SHAPE_SOLID;
    if (is_direct) /* A single point has no line to tell it by. */
        look.marker = is_peer(r->given) ? PENTAGON : DIAMOND;
    return add_series(p, solver_name(r), look);
}

static void add_notes(const experiment *e, figure *f) {
    PUSH(f->notes,
         "Dotted lines have direct solves, which in SUNDIALS are by KLU where it has that. "
         "Set-up is excluded for all solvers.");
    if (sundials_caveat(e))
        PUSH(f->notes, textf("%s.", sundials_caveat(e)));
}

static void add_size(const experiment *e, figure *f, const result_list *size) {
    const result *first = size->items[0];
    panel *p =
        add_panel(f, textf("%s, %.0f unknowns", problem_title(e, first->given), unknowns_of(size)),
                  run_time_axis, error_axis_of(first));
    group_list scans = scans_of(size);
    EACH (scan, scans)
        add_scan_points(p, add_solver(e, p, scan->items[0]), scan);
}

void draw_large(const experiment *e, figure *f) {
    group_list problems = problems_of(e);
    EACH (problem, problems) {
        group_list sizes = sizes_of(problem);
        const result_list *fullest = sizes.items;
        EACH (size, sizes)
            fullest = scans_of(size).count >= scans_of(fullest).count ? size : fullest;
        if (fullest != &LAST(sizes))
            add_size(e, f, fullest);
        add_size(e, f, &LAST(sizes));
    }
    PUSH(f->notes, "A point for each tolerance, at the largest size, and at the largest that all "
                   "solvers ran.");
    add_notes(e, f);
}

text_list large_figures(const experiment *e) {
    (void)e;
    text_list suffixes = {0};
    PUSH(suffixes, "-size");
    return suffixes;
}

static void add_growth(const experiment *e, panel *p, const result_list *runs, double target) {
    series *s = add_solver(e, p, runs->items[0]);
    group_list sizes = sizes_of(runs);
    EACH (size, sizes) {
        arrival found = arrival_at(scans_of(size).items, target);
        if (found.run)
            add_point(p, s,
                      (point){exactly(unknowns_of(size)), exactly(found.seconds),
                              .projected = !is_measured(found.run)});
    }
}

void draw_large_sizes(const experiment *e, size_t index, figure *f) {
    (void)index;
    group_list problems = problems_of(e);
    number_list targets = large_targets(e);
    f->title = textf("%s: time against size", f->title);
    f->columns = targets.count < MAX_COLUMNS ? targets.count : MAX_COLUMNS;
    EACH (problem, problems) {
        group_list solvers = group_by(problem, SOLVER);
        EACH (target, targets) {
            panel *p = add_panel(f,
                                 textf("%s, error %s", problem_title(e, problem->items[0]->given),
                                       short_number(*target)),
                                 (axis_style){"unknowns", .logarithmic = true}, run_time_axis);
            EACH (runs, solvers)
                add_growth(e, p, runs, *target);
        }
    }
    add_notes(e, f);
}
