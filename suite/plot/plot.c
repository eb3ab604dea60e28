#include "plot/plot.h"

#include "kinds/kinds.h"
#include "run/cores.h"
#include "support/files.h"

#include <string.h>

static bool has_clock(const experiment *e, const char *clock) {
    EACH (r, e->results)
        if (r->row && same_name(cell(r->row, "clock"), clock))
            return true;
    return false;
}

static void explain_clocks(const experiment *e, figure *f) {
    bool has_markers = e->descriptor->kind->timed != TIME_SHARES;
    if (has_markers && has_clock(e, "measured"))
        PUSH(f->notes, "Filled markers: measured, each rank on a core of its own. Medians; bars "
                       "span the quartiles.");
    if (has_markers && has_clock(e, "projected"))
        PUSH(f->notes, "Hollow markers and dashed lines: PROJECTED, not measured, from the slowest "
                       "rank's work and the cost of an exchange.");
    if (has_clock(e, "shared"))
        PUSH(f->notes, textf("Hollow markers: NOT MEASURED, because %s.",
                             manifest_text(e->manifest, "shared_cores")));
    if (has_clock(e, "projected") &&
        strcmp(manifest_text(e->manifest, "exchange_cost"), EXCHANGE_COST_MEASURED) != 0)
        PUSH(f->notes, "No second rank had a core of its own, so projections count exchanges as "
                       "free and are too favourable.");
}

static bool is_blank(const figure *f) {
    EACH (p, f->panels)
        EACH (s, (*p)->series)
            if ((*s)->points.count > 0 && (*s)->style.shape != SHAPE_LINE)
                return false;
    return true;
}

static void explain_gaps(const experiment *e, figure *f) {
    size_t diverged = 0, missing = 0;
    EACH (r, e->results) {
        missing += !r->row;
        diverged += r->row && !is_ok(r);
    }
    if (diverged + missing > 0)
        PUSH(f->notes, textf("Not drawn: %zu cases that diverged or gave up%s.", diverged,
                             missing > 0 ? textf(", and %zu that are missing", missing) : ""));
    if (f->panels.count > MAX_PANELS) {
        PUSH(f->notes, textf("The first %d of %zu panels are shown.", MAX_PANELS, f->panels.count));
        f->panels.count = MAX_PANELS;
    }
    const kind *k = e->descriptor->kind;
    if (is_blank(f)) {
        PUSH(f->notes,
             k->needs ? textf("There is nothing to draw: the kind %s needs %s.", k->name, k->needs)
                      : "There is nothing to draw: no case has a known error.");
        warn("%s: %s", e->path, LAST(f->notes));
    }
    if (f->panels.count == 0)
        add_panel(f, "", (axis_style){.label = ""}, (axis_style){.label = ""});
}

figure *figure_of(const experiment *e) {
    figure *f = NEW(figure, 1);
    *f = (figure){.title = e->descriptor->title, .columns = 2};
    e->descriptor->kind->draw(e, f);
    explain_clocks(e, f);
    explain_gaps(e, f);
    return f;
}

void plot_results(const result_folder *folder, const char *formats) {
    size_t count = folder->experiments.count, at_once = (size_t)usable_cores();
    drawing **drawings = NEW(drawing *, count);
    for (size_t i = 0; i < count + at_once; i++) {
        if (i >= at_once)
            finish_drawing(drawings[i - at_once]);
        if (i >= count)
            continue;
        const experiment *e = &folder->experiments.items[i];
        write_file(path_in(e->path, "table.csv"), table_as_csv(e->descriptor->kind->tabulate(e)));
        drawings[i] = begin_drawing(figure_of(e), e->path, e->descriptor->name, formats);
    }
}
