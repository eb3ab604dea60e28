#include "stages/plot/overview.h"

#include "stages/plot/kinds/kinds.h"
#include <sdcdae/sdcdae.h>

#include <math.h>

static const style looks[CONDITIONS_COUNT] = {
    [CONDITIONS_AUTHORS] = {SHAPE_SOLID, 0x0060A8, CIRCLE},
    [CONDITIONS_RANKS] = {SHAPE_SOLID, 0xD55E00, SQUARE},
    [CONDITIONS_LANES] = {SHAPE_SOLID, 0x009E73, TRIANGLE}};

static result_list curve_of(const experiment *e, const descriptor *shipped, const settings *scheme,
                            int conditions) {
    result_list curve = {0};
    for (settings at = *scheme; at.nodes <= SDC_MAX_NODES; at.nodes++)
        if (shipped_case(e, shipped, &at, conditions))
            PUSH(curve, shipped_case(e, shipped, &at, conditions));
    return curve;
}

/* Of the scheme that the paper names first. */
static void add_problem(figure *f, const experiment *e, const paper_speedup_list *paper) {
    const settings *scheme = &paper->items[0].scheme;
    const descriptor *shipped = shipped_descriptor(e->descriptor->name);
    panel *p = add_panel(
        f, textf("%s, %s", shipped->cases.items[0].settings.problem, scheme_name(scheme)),
        nodes_axis, (axis_style){textf("speedup over %s", baseline_name(e)), .from_zero = true});
    for (int i = 0; i < CONDITIONS_COUNT; i++) {
        int conditions = (CONDITIONS_AUTHORS + i) % CONDITIONS_COUNT;
        result_list curve = curve_of(e, shipped, scheme, conditions);
        series *timed = add_series(p, conditions_name(conditions), looks[conditions]);
        series *counted = conditions == CONDITIONS_RANKS
                              ? add_series(p, "counted speedup", (style){SHAPE_DOTTED, grey, 0})
                              : NULL;
        add_speedups(e, &curve, p, timed, counted, false);
    }
    add_papers_speedups(paper, scheme, p, 0x000000, false);
    add_level(p, "as fast as the serial scheme", 1);
}

figure *overview_figure(const result_folder *folder) {
    figure *f = NEW(figure, 1);
    *f = (figure){.title = "Speedup in one step", .columns = MAX_COLUMNS, .panel_height = 2.6};
    EACH (e, folder->experiments) {
        paper_speedup_list paper = papers_speedups_in(e);
        if (paper.count > 0 && times_one_step(e->descriptor->kind))
            add_problem(f, e, &paper);
    }
    PUSH(f->notes, "In NumPy, as the authors have it, a node solve of the linear problem costs far "
                   "more than a message. In C it costs far less.");
    return f->panels.count > 0 ? f : NULL;
}

static void add_value(table *t, const experiment *e, const descriptor *shipped,
                      const paper_speedup *value) {
    speedup ours[CONDITIONS_COUNT];
    for (int conditions = 0; conditions < CONDITIONS_COUNT; conditions++) {
        const result *r = shipped_case(e, shipped, &value->scheme, conditions);
        ours[conditions] = speedup_over(r ? baseline_of(e, r, 0) : NULL, r);
    }
    const speedup *authors = &ours[CONDITIONS_AUTHORS], *ranks = &ours[CONDITIONS_RANKS];
    ADD_ROW(t, value->claim, value->experiment, scheme_name(&value->scheme),
            textf("%d%s", value->scheme.nodes, value->nodes_are_stated ? "" : " (assumed)"),
            exact_number(value->speedup), short_number(authors->timed.median), authors->clock,
            short_number(authors->timed.median / value->speedup), short_number(ranks->counted),
            short_number(ranks->timed.median), ranks->clock,
            short_number(ours[CONDITIONS_LANES].timed.median));
}

table *overview_table(const result_folder *folder) {
    table *t = new_table("claim,experiment,scheme,M,paper,authors' conditions,their clock,over the "
                         "paper's,counted,C on ranks,its clock,C in lanes");
    EACH (e, folder->experiments) {
        paper_speedup_list paper = papers_speedups_in(e);
        const descriptor *shipped =
            paper.count > 0 ? shipped_descriptor(e->descriptor->name) : NULL;
        EACH (value, paper)
            add_value(t, e, shipped, value);
    }
    return t;
}
