/* The summary first, then each change, and then each machine's figures, folded. */
#include "stages/history/history.h"

#include "stages/report/html.h"
#include "support/files.h"
#include "support/scratch.h"

enum { CHANGES_DRAWN = 20 };

typedef struct {
    const history *history;
    buffer page;
    const char *scratch; /* where gnuplot draws */
} writer;

static void add_figure(writer *w, const figure *f, const char *description) {
    if (f->panels.count == 0)
        return;
    finish_drawing(begin_drawing(f, w->scratch, "figure", "svg"));
    appendf(&w->page,
            "<div class=\"scroll wide\" tabindex=\"0\"><img alt=\"%s\" src=\"%s\"></div>\n",
            escaped(description), svg_address(path_in(w->scratch, "figure.svg")));
}

static void add_summary(writer *w) {
    const history *h = w->history;
    appendf(&w->page, "<h1>History</h1>\n<p class=\"answer\"><b>%s</b></p>\n<ul>\n",
            escaped(history_summary(h)));
    for (size_t i = 0, count; i < h->changes.count; i += count) {
        const change *first = &h->changes.items[i];
        count = changes_alike(h, first);
        appendf(&w->page, "<li><a href=\"#c%zu\">%s</a></li>\n", i,
                escaped(describe_changes(first, count)));
    }
    EACH (each, h->skipped)
        appendf(&w->page, "<li class=\"alarm\">Skipped %s: %s</li>\n", escaped(each->folder),
                escaped(each->cause));
    append(
        &w->page,
        "</ul>\n<p class=\"run\">A change lasts if at least two runs in a row show it, so one that "
        "only the latest run has is not listed yet. Ratios of times allow for the machine's "
        "drift.</p>\n");
}

static void add_change(writer *w, const change *first, size_t count, bool is_drawn) {
    table *cases = new_table("experiment,case or group,ratio,detail");
    size_t earliest = first->run;
    for (const change *c = first; c < first + count; c++) {
        earliest = c->run_before < earliest ? c->run_before : earliest;
        ADD_ROW(cases, is_of_group(c) ? "" : c->course->experiment, c->course->id,
                short_number(c->ratio), c->detail);
    }
    const past_run *run = &first->track->runs.items[first->run];
    const past_run *before = &first->track->runs.items[earliest];
    appendf(&w->page, "<h3 id=\"c%td\">%s</h3>\n<p>%s. The last run without it is %s (%s).</p>\n",
            first - w->history->changes.items, escaped(describe_changes(first, count)),
            escaped(first->track->name), escaped(before->folder),
            escaped(origin_of(before->manifest)));
    difference_list differences = environment_differences(before->manifest, run->manifest);
    EACH (d, differences)
        appendf(&w->page, "<p class=\"run\">%s: %s &rarr; %s</p>\n", escaped(d->what),
                escaped(d->before), escaped(d->after));
    if (is_drawn)
        add_figure(w, figure_of_changes(first, count), "The changed cases against commit");
    appendf(&w->page, "<details><summary>The %s</summary>\n",
            is_of_group(first)               ? "groups"
            : is_of_group(&first[count - 1]) ? "cases and their groups"
                                             : "cases");
    append_html_table(&w->page, cases);
    append(&w->page, "</details>\n");
}

static void add_runs(writer *w, const track *t) {
    table *runs = new_table("run,folder,origin");
    EACH (run, t->runs)
        ADD_ROW(runs, textf("%td", run - t->runs.items + 1), run->folder, origin_of(run->manifest));
    appendf(&w->page, "<details class=\"experiment\"><summary>%s</summary>\n",
            number_and_noun(t->runs.count, "run"));
    append_html_table(&w->page, runs);
    append(&w->page, "</details>\n");
}

static void add_track(writer *w, const track *t) {
    grouping experiments = {0};
    appendf(&w->page, "<h2>%s</h2>\n", escaped(t->name));
    add_runs(w, t);
    EACH (course, t->cases)
        add_to_group(&experiments, (*course)->experiment, *course);
    EACH (g, experiments.groups) {
        appendf(&w->page,
                "<details class=\"experiment\"%s><summary><span class=\"id\">%s</span> %s against "
                "commit</summary>\n",
                g == experiments.groups.items ? " open" : "", escaped((*g)->name),
                t->is_of_counts ? "instructions" : "time and error");
        add_figure(w, figure_of_experiment(t, *g), (*g)->name);
        append(&w->page, "</details>\n");
    }
}

const char *history_html(const history *h) {
    writer w = {.history = h, .scratch = new_scratch_folder()};
    begin_page(&w.page, "history");
    add_summary(&w);
    if (h->changes.count > 0)
        append(&w.page, "<h2>Changes</h2>\n");
    for (size_t i = 0, drawn = 0, count; i < h->changes.count; i += count) {
        count = changes_alike(h, &h->changes.items[i]);
        add_change(&w, &h->changes.items[i], count, drawn++ < CHANGES_DRAWN);
    }
    EACH (t, h->tracks)
        if ((*t)->runs.count > 0)
            add_track(&w, *t);
    return end_page(&w.page);
}
