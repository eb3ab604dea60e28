#include "stages/plot/plot.h"

#include "machine/cores.h"
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/overview.h"
#include "support/files.h"

static bool has_clock(const experiment *e, const char *clock) {
    EACH (r, e->results)
        if (r->row && same_name(cell(r->row, "clock"), clock))
            return true;
    return false;
}

static bool has_iteration_projections(const experiment *e) {
    EACH (r, e->results)
        if (is_ok(r) && e->descriptor->kind->timed != TIME_NOTHING &&
            same_name(cell(r->row, "node_solver"), "authors") &&
            value_of(r, "nodes") > r->given->timed_nodes)
            return true;
    return false;
}

static void explain_clocks(const experiment *e, figure *f) {
    bool has_markers = e->descriptor->kind->timed != TIME_SHARES;
    if (has_markers && has_clock(e, "measured"))
        PUSH(f->notes, textf("Measured times are medians from %s, with a core for each process.",
                             manifest_text(e->manifest, "machine.cpu")));
    if (has_markers && has_clock(e, "projected"))
        PUSH(f->notes, "Projected times are estimates for more processes than there were cores: "
                       "the slowest process's work plus modelled messages.");
    if (has_iteration_projections(e))
        PUSH(f->notes, "With the authors' node solves, larger M are projected for serial schemes "
                       "too: Newton iterations times the cost of one.");
    if (has_clock(e, "shared"))
        PUSH(f->notes,
             textf("NOT MEASURED, because %s.", manifest_text(e->manifest, "shared_cores")));
    if (has_clock(e, "projected") && !has_exchange_cost(e->manifest))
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
static void explain_divergence(const experiment *e, figure *f) {
    result_list present = present_results(e);
    group_list schemes = group_by(&present, SCHEME);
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

static void explain_gaps(const experiment *e, figure *f) {
    size_t missing = 0;
    EACH (r, e->results)
        missing += !r->row;
    if (!presentation_of(e->descriptor)->draws_diverged)
        explain_divergence(e, f);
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

text_list figure_names(const experiment *e) {
    text_list names = {0};
    PUSH(names, e->descriptor->name);
    const presentation *shown = presentation_of(e->descriptor);
    text_list suffixes = shown->more_figures ? shown->more_figures(e) : (text_list){0};
    EACH (suffix, suffixes)
        PUSH(names, textf("%s%s", e->descriptor->name, *suffix));
    return names;
}

figure *figure_of(const experiment *e, size_t index) {
    const descriptor *d = e->descriptor;
    figure *f = NEW(figure, 1);
    *f = (figure){.title = d->title, .columns = 2};
    if (index > 0)
        presentation_of(d)->draw_more(e, index - 1, f);
    else
        presentation_of(d)->draw(e, f);
    explain_clocks(e, f);
    explain_gaps(e, f);
    return f;
}

typedef LIST(drawing *) drawing_list;

/* A gnuplot for each core, and one more to bridge the gaps. */
static void queue(drawing_list *drawings, const figure *f, const char *folder, const char *name,
                  const char *formats) {
    size_t at_once = (size_t)usable_cores() + 1;
    if (drawings->count >= at_once)
        finish_drawing(drawings->items[drawings->count - at_once]);
    PUSH(*drawings, begin_drawing(f, folder, name, formats));
}

void plot_results(const result_folder *folder, const char *formats) {
    drawing_list drawings = {0};
    EACH (e, folder->experiments) {
        const presentation *shown = presentation_of(e->descriptor);
        write_file(path_in(e->path, "table.csv"), table_as_csv(shown->tabulate(e)));
        if (shown->summarize)
            write_file(path_in(e->path, shown->summary_file), table_as_csv(shown->summarize(e)));
        text_list names = figure_names(e);
        for (size_t i = 0; i < names.count; i++)
            queue(&drawings, figure_of(e, i), e->path, names.items[i], formats);
    }
    const figure *overview = overview_figure(folder);
    const table *speedups = overview_table(folder);
    if (overview)
        queue(&drawings, overview, folder->path, OVERVIEW_NAME, formats);
    if (speedups->rows.count > 0)
        write_file(path_in(folder->path, OVERVIEW_NAME ".csv"), table_as_csv(speedups));
    EACH (d, drawings)
        finish_drawing(*d);
}
