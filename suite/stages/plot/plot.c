#include "stages/plot/plot.h"

#include "formats/figure/bare.h"
#include "formats/results/paper_figures.h"
#include "machine/cores.h"
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/kinds/setting_columns.h"
#include "stages/plot/notes.h"
#include "stages/plot/overview.h"
#include "stages/plot/paper/layouts.h"
#include "support/files.h"
#include "support/latex.h"

#include <string.h>

static size_t papers_figures_in(const experiment *e) {
    return results_in_figure(e).count > 0;
}

text_list figure_names(const experiment *e) {
    text_list names = {0};
    PUSH(names, e->descriptor->name);
    if (papers_figures_in(e) > 0)
        PUSH(names, textf("%s" SUPPLEMENT_SUFFIX, e->descriptor->name));
    const presentation *shown = presentation_of(e->descriptor);
    text_list suffixes = shown->more_figures ? shown->more_figures(e) : (text_list){0};
    EACH (suffix, suffixes)
        PUSH(names, textf("%s%s", e->descriptor->name, *suffix));
    return names;
}

static void draw_papers_figure(const experiment *e, const paper_figure *paper, figure *f) {
    result_list drawn = results_in_figure(e);
    f->title = textf("Figure %d: %s", paper->number, f->title);
    draw_as_in_paper(e, &drawn, f);
    explain_interpreter(paper, drawn.items[0], f);
    if (e->descriptor->kind->timed == TIME_SHARES) /* a schematic has no times */
        return;
    explain_clocks(e, &drawn, f);
    explain_gaps(e, &drawn, f);
}

static void draw_whole_experiment(const experiment *e, size_t index, figure *f) {
    result_list drawn = present_results(e);
    if (index > 0)
        presentation_of(e->descriptor)->draw_more(e, index - 1, f);
    else
        presentation_of(e->descriptor)->draw(e, f);
    explain_clocks(e, &drawn, f);
    explain_gaps(e, &drawn, f);
}

figure *figure_of(const experiment *e, size_t index) {
    const paper_figure *paper = paper_figure_named(e->descriptor->name);
    size_t from_paper = papers_figures_in(e);
    figure *f = NEW(figure, 1);
    *f = (figure){.title = e->descriptor->title, .columns = 2};
    if (index < from_paper) {
        draw_papers_figure(e, paper, f);
        return f;
    }
    if (from_paper > 0)
        f->title = textf("Figure %d, supplement: %s", paper->number, f->title);
    draw_whole_experiment(e, index - from_paper, f);
    return f;
}

typedef LIST(drawing *) drawing_list;

/* A gnuplot for each core, and one more to bridge the gaps. */
static void queue(drawing_list *drawings, const char *folder, const char *name,
                  const char *formats) {
    size_t at_once = (size_t)usable_cores() + 1;
    if (drawings->count >= at_once)
        finish_drawing(drawings->items[drawings->count - at_once]);
    PUSH(*drawings, begin_drawing(NULL, folder, name, formats));
}

/* Most tables have a row for each case, and begin with its name. */
static table *table_of(const experiment *e) {
    table *t = presentation_of(e->descriptor)->tabulate(e);
    if (!same_name(t->columns.items[0], "case"))
        return t;
    map by_name = {0};
    result_list results = {0};
    EACH (r, e->results)
        map_put(&by_name, r->test->id, r);
    EACH (r, t->rows)
        PUSH(results, (const result *)map_get(&by_name, r->cells.items[0]));
    add_setting_columns(t, &results, ALL_SETTINGS);
    return t;
}

static void write_table(const table *t, const char *csv_path) {
    write_file(csv_path, table_as_csv(t));
    write_file(textf("%.*s.tex", (int)(strlen(csv_path) - strlen(".csv")), csv_path),
               table_as_latex(t));
}

static void write_tables(const experiment *e) {
    pool_mark mark = pool_now();
    const presentation *shown = presentation_of(e->descriptor);
    write_table(table_of(e), path_in(e->path, TABLE_FILE));
    if (shown->summarize)
        write_table(shown->summarize(e), path_in(e->path, shown->summary_file));
    pool_release(mark);
}

static void write_figure(figure *f, const char *folder, const char *name,
                         const plot_request *request) {
    if (request->is_bare)
        write_file(textf("%s/%s-caption.tex", folder, name), make_bare(f, request->width));
    write_script(f, folder, name);
}

void plot_results(const result_folder *folder, plot_request request) {
    drawing_list drawings = {0};
    EACH (e, folder->experiments) {
        write_tables(e);
        text_list names = figure_names(e);
        for (size_t i = 0; i < names.count; i++) {
            pool_mark mark = pool_now();
            write_figure(figure_of(e, i), e->path, names.items[i], &request);
            pool_release(mark);
            queue(&drawings, e->path, names.items[i], request.formats);
        }
    }
    figure *overview = overview_figure(folder);
    const table *speedups = overview_table(folder);
    if (overview) {
        write_figure(overview, folder->path, OVERVIEW_NAME, &request);
        queue(&drawings, folder->path, OVERVIEW_NAME, request.formats);
    }
    if (speedups->rows.count > 0)
        write_table(speedups, path_in(folder->path, OVERVIEW_NAME ".csv"));
    EACH (d, drawings)
        finish_drawing(*d);
}
