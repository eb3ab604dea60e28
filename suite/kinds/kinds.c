#include "kinds/kinds.h"

#include <math.h>
#include <string.h>

static const kind kinds[] = {
    {"work-precision", "time of the run against its error", TIME_RUN, draw_work_precision,
     .tabulate = tabulate_cases},
    {"sweeps", "time against error after each sweep of one step", TIME_SWEEPS, draw_sweeps,
     tabulate_speedups, .fixed_steps = true, .adds_speedups = true},
    {"speedup", "speedup and efficiency over a serial baseline", TIME_RUN, draw_speedup,
     tabulate_speedups, .needs = "a parallel preconditioner and, at the same M, the baseline"},
    {"steps", "the solution, and the time of each step", TIME_EVERY_STEP, draw_steps,
     tabulate_steps, .fixed_steps = true},
    {"timeline", "one step as a timeline of each rank", TIME_SHARES, draw_timeline,
     tabulate_speedups, .fixed_steps = true},
    {"order", "error against dt, with fitted slopes", TIME_NOTHING, draw_order, tabulate_orders,
     .fixed_steps = true},
    {"accuracy", "error and sweeps against M, untimed", TIME_NOTHING, draw_accuracy,
     .tabulate = tabulate_cases},
    {"stability", "growth of a perturbation against M", TIME_NOTHING, draw_stability,
     tabulate_stability, .fixed_steps = true, .amplification = true},
    {"break-even", "speedup over one rank against the cost of a node solve", TIME_RUN,
     draw_break_even, tabulate_break_even,
     .needs = "the same scheme on one rank and on several, as in ranks: [1, 2]"},
    {"peers", "time to given errors, beside other solvers", TIME_RUN, draw_peers, tabulate_peers,
     .compares_solvers = true},
};

const char *const *kind_names(void) {
    const char **names = NEW(const char *, COUNT_OF(kinds) + 1);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        names[i] = kinds[i].name;
    return names;
}

const kind *find_kind(const char *name) {
    int index = find_name(name, kind_names());
    return index < 0 ? NULL : &kinds[index];
}

objection check_kind(const kind *k, const instance *inst, const settings *s) {
    if (k->fixed_steps && is_adaptive(s))
        return (objection){textf("the kind %s needs SDC with fixed steps; give dt, and no rtol or "
                                 "atol",
                                 k->name),
                           SET_RTOL};
    if (k->timed > TIME_RUN && s->start == SDC_START_EXTRAPOLATE)
        return (objection){textf("the kind %s replays single steps, which have no step before them "
                                 "to extrapolate from; set start: slope",
                                 k->name),
                           SET_START};
    if (k->timed > TIME_RUN && (has_discontinuities(inst) || s->t_end < inst->model.t_start))
        return (objection){
            textf("the kind %s replays single steps, which must go forwards and have "
                  "no events or breakpoints",
                  k->name),
            has_discontinuities(inst) ? SET_PROBLEM : SET_T_END};
    if (k->timed == TIME_EVERY_STEP && (s->t_end - inst->model.t_start) / s->dt >= MAX_KEPT_STEPS)
        return (objection){textf("the kind %s times each step, and is limited to fewer than %d",
                                 k->name, MAX_KEPT_STEPS),
                           SET_DT};
    return (objection){0};
}

steps_to_keep steps_needed(const descriptor *d) {
    if (times_one_step(d->kind))
        return d->last_step ? KEEP_LAST_STEP : KEEP_FIRST_STEP;
    return d->kind->timed == TIME_EVERY_STEP ? KEEP_EVERY_STEP : KEEP_NO_STEP;
}

bool is_drawn(const descriptor *d, int nodes) {
    return d->draw.count == 0 || has_number(&d->draw, nodes);
}

group_list variants_of(const experiment *e, setting_set within) {
    result_list present = present_results(e);
    return group_by(&present, ALL_SETTINGS & ~within);
}

const char *conditions_name(int conditions) {
    static const char *const names[] = {[CONDITIONS_RANKS] = "C on ranks",
                                        [CONDITIONS_LANES] = "C in SIMD lanes",
                                        [CONDITIONS_AUTHORS] = "Authors' conditions"};
    return names[conditions];
}

/* Lanes need a batched solver, without which the schemes just share a core. */
static const char *conditions_title(const experiment *e, const result *r) {
    if (r->given->conditions != CONDITIONS_LANES)
        return conditions_name(r->given->conditions);
    const setting_set variant = ALL_SETTINGS & ~SCHEME;
    const char *key = settings_key(r->given, variant);
    EACH (other, e->results)
        if (is_in_lanes(other) && strcmp(settings_key(other->given, variant), key) == 0)
            return conditions_name(CONDITIONS_LANES);
    return "C on one core";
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
    group_list curves = group_by(results, SCHEME);
    EACH (curve, curves) {
        const settings *scheme = curve->items[0]->given;
        series *s = add_series(p, scheme_name(scheme), style_of_scheme(scheme));
        EACH (r, *curve)
            plot(e, *r, p, s);
    }
}

const char *short_value(const result *r, const char *column) {
    return short_number(value_of(r, column));
}

static bool any_has(const result_list *results, const char *column) {
    EACH (r, *results)
        if (!isnan(value_of(*r, column)))
            return true;
    return false;
}

table *tabulate_cases(const experiment *e) {
    static const char *const candidates[] = {"steps", "sweeps", "steps_at_k_max",
                                             "error", "digits", "reference_uncertainty",
                                             "ranks", "seconds"};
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
