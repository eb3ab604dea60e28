#include "stages/plot/plot.h"

#include "formats/results/paper_figures.h"
#include "machine/cores.h"
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/notes.h"
#include "stages/plot/overview.h"
#include "stages/plot/paper/layouts.h"
#include "support/files.h"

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
static void queue(drawing_list *drawings, const figure *f, const char *folder, const char *name,
                  const char *formats) {
    size_t at_once = (size_t)usable_cores() + 1;
    if (drawings->count >= at_once)
        finish_drawing(drawings->items[drawings->count - at_once]);
    PUSH(*drawings, begin_drawing(f, folder, name, formats));
}

static void write_tables(const experiment *e) {
    pool_mark mark = pool_now();
    const presentation *shown = presentation_of(e->descriptor);
    write_file(path_in(e->path, TABLE_FILE), table_as_csv(shown->tabulate(e)));
    if (shown->summarize)
        write_file(path_in(e->path, shown->summary_file), table_as_csv(shown->summarize(e)));
    pool_release(mark);
}

void plot_results(const result_folder *folder, const char *formats) {
    drawing_list drawings = {0};
    EACH (e, folder->experiments) {
        write_tables(e);
        text_list names = figure_names(e);
        for (size_t i = 0; i < names.count; i++) {
            pool_mark mark = pool_now();
            write_script(figure_of(e, i), e->path, names.items[i]);
            pool_release(mark);
            queue(&drawings, NULL, e->path, names.items[i], formats);
        }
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
