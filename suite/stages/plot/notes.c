#include "stages/plot/notes.h"

#include "stages/plot/kinds/kinds.h"

static bool has_clock(const result_list *drawn, const char *clock) {
    EACH (r, *drawn)
        if (same_name(cell((*r)->row, "clock"), clock))
            return true;
    return false;
}

static bool exceeds_timed_nodes(const result *r) {
    return same_name(cell(r->row, "node_solver"), "authors") &&
           value_of(r, "nodes") > r->given->timed_nodes;
}

/* A case is projected either because it exceeds `timed_nodes`, or for lack of cores. */
static bool has_projection(const result_list *drawn, bool by_timed_nodes) {
    EACH (r, *drawn)
        if (is_ok(*r) && same_name(cell((*r)->row, "clock"), "projected") &&
            exceeds_timed_nodes(*r) == by_timed_nodes)
            return true;
    return false;
}

void explain_interpreter(const paper_figure *paper, const result *r, figure *f) {
    if (is_interpreted(r))
        PUSH(f->notes, textf("The node solves run in %s, and the sweeps and messages in C.",
                             cell(r->row, "interpreter")));
    else if (paper->without_python)
        PUSH(f->notes, paper->without_python);
}

void explain_clocks(const experiment *e, const result_list *drawn, figure *f) {
    bool shows_times = f->panels.count == 0;
    EACH (p, f->panels)
        shows_times |= !(*p)->is_untimed;
    if (!shows_times)
        return;
    bool has_markers = e->descriptor->kind->timed != TIME_SHARES;
    if (has_markers && has_clock(drawn, "measured"))
        PUSH(f->notes, textf("Measured times are medians from %s, with a core for each process.",
                             manifest_text(e->manifest, "machine.cpu")));
    if (has_markers && has_projection(drawn, false))
        PUSH(f->notes, "Projected times are estimates for more processes than there were cores: "
                       "the slowest process's work plus modelled messages.");
    if (has_projection(drawn, true))
        PUSH(f->notes,
             "To save time, the authors' node solves are projected for larger M (the "
             "setting timed_nodes), in serial schemes too: Newton iterations times the cost of "
             "one, plus modelled messages.");
    if (has_clock(drawn, "shared"))
        PUSH(f->notes,
             textf("NOT MEASURED, because %s.", manifest_text(e->manifest, "shared_cores")));
    if (has_clock(drawn, "projected") && !has_exchange_cost(e->manifest))
        PUSH(f->notes, "No second process had a core of its own, so projections count messages as "
                       "free and are too favourable.");
}

static bool is_blank(const figure *f) {
    EACH (p, f->panels)
        EACH (s, (*p)->series)
            if ((*s)->points.count > 0 && (*s)->style.shape != SHAPE_THIN)
                return false;
    return true;
}

/* A scheme with no point left keeps its place in the legend. */
static void explain_divergence(const result_list *drawn, figure *f) {
    group_list schemes = group_by(drawn, SCHEME);
    buffer names = {0};
    size_t diverged = 0;
    EACH (scheme, schemes) {
        size_t count = 0;
        EACH (r, *scheme)
            count += !is_ok(*r);
        const settings *given = scheme->items[0]->given;
        if (count > 0)
            append_item(&names, ", ", textf("%zu of %s", count, scheme_name(given)));
        if (count == scheme->count && f->panels.count > 0)
            add_key(f->panels.items[0], textf("%s: diverged", scheme_name(given)),
                    (style){SHAPE_MARKS, style_of_scheme(given).colour, CROSS});
        diverged += count;
    }
    if (diverged > 0)
        PUSH(f->notes, textf("Not drawn: %s that diverged or gave up (%s).",
                             number_and_noun(diverged, "case"), contents(&names)));
}

void explain_gaps(const experiment *e, const result_list *drawn, figure *f) {
    size_t missing = 0;
    EACH (r, e->results)
        missing += !r->row;
    if (!presentation_of(e->descriptor)->draws_diverged)
        explain_divergence(drawn, f);
    if (missing > 0)
        PUSH(f->notes, textf("Missing: %s.", number_and_noun(missing, "case")));
    if (f->panels.count > MAX_PANELS) {
        PUSH(f->notes, textf("The first %d of %zu panels are shown.", MAX_PANELS, f->panels.count));
        f->panels.count = MAX_PANELS;
    }
    const kind *k = e->descriptor->kind;
    const char *needs = presentation_of(e->descriptor)->needs;
    if (is_blank(f)) {
        PUSH(f->notes,
             needs ? textf("There is nothing to draw: the kind %s needs %s.", k->name, needs)
                   : "There is nothing to draw: no case has a known error.");
        warn("%s: %s", e->path, LAST(f->notes));
    }
    if (f->panels.count == 0)
        add_panel(f, "", (axis_style){.label = ""}, (axis_style){.label = ""});
}
