#include "stages/plot/kinds/kinds.h"

#include <math.h>
#include <string.h>

static const presentation presentations[] = {
    {"work-precision", draw_work_precision, tabulate_cases, .more_figures = work_precision_figures,
     .draw_more = draw_time_along_parameter},
    {"sweeps", draw_sweeps, tabulate_speedups, .more_figures = speedup_figures,
     .draw_more = draw_step_speedup},
    {"speedup", draw_speedup, tabulate_speedups,
     .needs = "a parallel preconditioner and, at the same M, the baseline"},
    {"steps", draw_steps, .tabulate = tabulate_steps},
    {"timeline", draw_timeline, .tabulate = tabulate_speedups},
    {"order", draw_order, .tabulate = tabulate_orders},
    {"accuracy", draw_accuracy, .tabulate = tabulate_cases},
    {"stability", draw_stability, .tabulate = tabulate_stability},
    {"break-even", draw_break_even, tabulate_break_even,
     .needs = "the same scheme on one rank and on several, as in ranks: [1, 2]"},
    {"peers", draw_peers, .tabulate = tabulate_peers},
    {"large", draw_large, tabulate_large, .more_figures = large_figures, draw_large_sizes,
     .summarize = tabulate_contests, "parallel.csv",
     "Whether the best parallel scheme reaches each error sooner than the best serial solver, SDC "
     "included. "
     "A win counts from the size at which it begins to hold for all larger ones.",
     large_finding},
    {"contraction", draw_contraction, tabulate_contraction, .needs = "a case of SDC",
     contraction_maps, draw_contraction_map, .draws_diverged = true},
    {"stack", draw_stack, .tabulate = tabulate_cases},
    {"league", draw_league, tabulate_league, .draws_diverged = true},
    {"grid", draw_grid, tabulate_cases, .more_figures = grid_figures, draw_grid_work,
     .draws_diverged = true, tabulate_fastest, FASTEST_FILE,
     "The fastest scheme that reaches each L∞ error, with the next best beside it. Where the "
     "fastest time is projected, the last columns give the fastest that was measured. Times within "
     "a few per cent of each other are a tie."},
};

const presentation *presentation_of(const descriptor *d) {
    for (size_t i = 0; i < COUNT_OF(presentations); i++)
        if (same_name(presentations[i].name, d->kind->name))
            return &presentations[i];
    fail(STATUS_ENVIRONMENT, "the kind %s has no figure", d->kind->name);
}

group_list variants_of(const experiment *e, setting_set within) {
    result_list present = present_results(e);
    return panels_of(&present, (freedom){within, NULL});
}

setting_set choices_of_schemes(const experiment *e) {
    static const setting_id candidates[] = {SET_NODES, SET_E_TOL, SET_K_MAX,
                                            SET_STOP,  SET_START, SET_MODE};
    result_list present = present_results(e), distinct = without_repeats(&present);
    size_t schemes = group_by(&distinct, SCHEME).count;
    setting_set choices = 0;
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (group_by(&distinct, SCHEME | ONLY(candidates[i])).count == schemes)
            choices |= ONLY(candidates[i]);
    return choices;
}

const char *conditions_name(int conditions) {
    static const char *const names[] = {[CONDITIONS_RANKS] = "Tuned C on MPI ranks",
                                        [CONDITIONS_LANES] = "Tuned C in SIMD lanes",
                                        [CONDITIONS_AUTHORS] = "Authors' conditions"};
    return names[conditions];
}

/* Lanes need a batched solver, without which the schemes just share a core. */
static const char *conditions_title(const experiment *e, const result *r) {
    if (r->given->conditions == CONDITIONS_AUTHORS && is_given(r->given, SET_NODE_SOLVER) &&
        r->given->node_solver != SOLVER_AUTHORS)
        return "Authors' messages";
    if (r->given->conditions != CONDITIONS_LANES)
        return conditions_name(r->given->conditions);
    const setting_set variant = ALL_SETTINGS & ~SCHEME;
    const char *key = settings_key(r->given, variant);
    EACH (other, e->results)
        if (is_in_lanes(other) && strcmp(settings_key(other->given, variant), key) == 0)
            return conditions_name(CONDITIONS_LANES);
    return "Tuned C on one core";
}

const char *variant_title(const experiment *e, const result *r, setting_set within,
                          const char *first) {
    setting_set varying = e->descriptor->varying & ~within;
    const char *rest = settings_label(r->given, varying & ~ONLY(SET_CONDITIONS), ", ");
    if (varying & ONLY(SET_CONDITIONS))
        first = textf("%s%s%s", conditions_title(e, r), *first ? ", " : "", first);
    return textf("%s%s%s", first, *first && *rest ? ": " : "", rest);
}

void draw_in_rows(const experiment *e, figure *f, const group_list *variants, size_t rows,
                  panel_drawer draw) {
    size_t count = variants->count;
    bool side_by_side = count > 1 && count <= MAX_COLUMNS;
    f->columns = side_by_side ? count : rows > 1 ? rows : 2;
    for (size_t i = 0; i < count * rows; i++)
        draw(e, f, &variants->items[side_by_side ? i % count : i / rows],
             side_by_side ? i / count : i % rows);
}

void add_scheme_curves(const experiment *e, const result_list *results, panel *p,
                       result_plotter plot) {
    add_curves(e, results, ALL_SETTINGS & ~SCHEME, p, plot);
}

const char *short_value(const result *r, const char *column) {
    return short_number(value_of(r, column));
}

static bool any_has(const result_list *results, const char *column) {
    EACH (r, *results)
        if (!isnan(newer_value_of(*r, column)))
            return true;
    return false;
}

table *tabulate_cases(const experiment *e) {
    static const char *const candidates[] = {
        "steps",      "sweeps", "steps_at_k_max",        "error", "lte",
        "linf_error", "digits", "reference_uncertainty", "ranks", "seconds"};
    result_list present = present_results(e);
    table *t = new_table("case,status");
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (any_has(&present, candidates[i]))
            PUSH(t->columns, candidates[i]);
    size_t numbers = t->columns.count;
    PUSH(t->columns, "clock");
    EACH (r, present) {
        const char *cells[COUNT_OF(candidates) + 3] = {(*r)->test->id, cell((*r)->row, "status")};
        for (size_t i = 2; i < numbers; i++)
            cells[i] = short_value(*r, t->columns.items[i]);
        cells[numbers] = cell((*r)->row, "clock");
        add_row(t, cells);
    }
    return t;
}
