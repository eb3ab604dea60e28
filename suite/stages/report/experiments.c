/* The experiments in the report. The paper's figures are open, and each other one is a line that
 * unfolds. */
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/plot.h"
#include "stages/report/html.h"
#include "stages/report/page.h"

#include <string.h>

enum { MAX_MISSES_SHOWN = 50, MAX_OPEN_ROWS = 12, MAX_FOLDED_ROWS = 100 };

static size_t number_of_experiment(const report *r, const experiment *e) {
    return (size_t)(e - r->folder->experiments.items) + 1;
}

const char *experiment_link(const report *r, const char *name) {
    const experiment *e = find_experiment(r->folder, name);
    return e ? textf("<a href=\"#e%zu\">%s</a>", number_of_experiment(r, e), escaped(name))
             : escaped(name);
}

static void add_claims_of(report *r, const experiment *e) {
    buffer items = {0};
    EACH (c, *r->claims)
        EACH (name, c->experiments)
            if (strcmp(*name, e->descriptor->name) == 0)
                append(&items, claim_item(c));
    if (items.length > 0)
        appendf(&r->page, "<ul class=\"claims\">\n%s</ul>\n", contents(&items));
}

static const char *command_for(const experiment *e) {
    json_int_t ranks = json_integer_value(json_object_get(e->manifest, "ranks"));
    bool quick = is_quick_run(e->manifest);
    return textf("%ssdcdae run %s%s --out NEW_FOLDER",
                 ranks > 1 ? textf("mpiexec -n %lld ", (long long)ranks) : "",
                 shell_word(textf("./%s/descriptor.yaml", e->descriptor->name)),
                 quick ? " --quick" : "");
}

static const char *caption_of(const descriptor *d) {
    return textf("<figcaption>%s%s</figcaption>\n", escaped(d->caption),
                 *d->caption ? " " STORED_MARK : "");
}

static void add_pictures_from(report *r, const experiment *e, size_t first) {
    text_list names = figure_names(e);
    for (size_t i = first; i < names.count; i++)
        add_picture(r, e, names.items[i]);
}

static void add_summary(report *r, const experiment *e) {
    const presentation *shown = presentation_of(e->descriptor);
    if (!shown->summarize)
        return;
    appendf(&r->page, "<p>%s</p>\n", escaped(shown->about_summary));
    append_html_table(&r->page, shown->summarize(e));
}

static const check_outcome *check_of(const report *r, const experiment *e) {
    return &r->checks[number_of_experiment(r, e) - 1];
}

static void add_numbers(report *r, const experiment *e) {
    const table *numbers = presentation_of(e->descriptor)->tabulate(e);
    const char *rows = number_and_noun(numbers->rows.count, "row");
    if (numbers->rows.count > MAX_FOLDED_ROWS) {
        appendf(&r->page, "<p>The table of %s is in <a href=\"%s\">" TABLE_FILE "</a>.</p>\n", rows,
                address_of(e->descriptor->name, TABLE_FILE));
        return;
    }
    appendf(&r->page, "<details%s><summary>Table, %s</summary>\n",
            numbers->rows.count <= MAX_OPEN_ROWS ? " open" : "", rows);
    append_html_table(&r->page, numbers);
    append(&r->page, "</details>\n");
}

static void add_particulars(report *r, const experiment *e) {
    const check_outcome *check = check_of(r, e);
    appendf(&r->page,
            "<p>Against the reference values: %zu agree, %zu miss, %zu unchecked.%s</p>\n",
            check->passed, check->missed, check->unchecked,
            e->finished ? "" : " The run is unfinished.");
    text_list misses = misses_in_words(e, check);
    for (size_t i = 0; i < misses.count && i < MAX_MISSES_SHOWN; i++)
        appendf(&r->page, "<p class=\"alarm\">%s</p>\n", escaped(misses.items[i]));
    add_numbers(r, e);
    appendf(&r->page,
            "<details><summary>Descriptor</summary><pre>%s</pre></details>\n"
            "<p>To run it again, from this folder:</p><pre>%s</pre>\n",
            escaped(e->descriptor->as_run), escaped(command_for(e)));
}

void add_further_findings(report *r) {
    EACH (e, r->folder->experiments) {
        const presentation *shown = presentation_of(e->descriptor);
        const char *finding = shown->finding ? shown->finding(e) : NULL;
        if (finding)
            appendf(&r->page, "<p>%s See %s.</p>\n", escaped(finding),
                    experiment_link(r, e->descriptor->name));
    }
}

void add_experiment(report *r, const experiment *e) {
    const descriptor *d = e->descriptor;
    appendf(&r->page,
            "<details class=\"experiment\"%s><summary><span class=\"id\">%s</span> %s</summary>\n"
            "<section id=\"e%zu\"><figure>\n",
            check_of(r, e)->missed > 0 || r->folder->experiments.count == 1 ? " open" : "",
            escaped(d->name), escaped(d->title), number_of_experiment(r, e));
    add_pictures_from(r, e, 0);
    appendf(&r->page, "%s</figure>\n", caption_of(d));
    add_summary(r, e);
    add_claims_of(r, e);
    add_particulars(r, e);
    append(&r->page, "</section></details>\n");
}

void add_study(report *r, const experiment *e) {
    const descriptor *d = e->descriptor;
    appendf(&r->page, "<section id=\"e%zu\">\n", number_of_experiment(r, e));
    if (r->folder->experiments.count > 1)
        appendf(&r->page, "<h2>%s</h2>\n", escaped(d->title));
    append(&r->page, "<figure>\n");
    add_pictures_from(r, e, 0);
    appendf(&r->page, "<figcaption>%s</figcaption></figure>\n", escaped(d->caption));
    add_summary(r, e);
    add_particulars(r, e);
    append(&r->page, "</section>\n");
}

static void add_findings(report *r, const paper_figure *paper) {
    if (paper->claims.count == 0)
        return;
    append(&r->page, "<table class=\"findings\">\n<thead><tr><th>The paper says</th><th>This run "
                     "found</th></tr></thead>\n<tbody>\n");
    EACH (id, paper->claims)
        EACH (c, *r->claims)
            if (strcmp(c->id, *id) == 0)
                append(&r->page, claim_beside_finding(c));
    append(&r->page, "</tbody></table>\n");
}

void add_papers_figure(report *r, const paper_figure *paper) {
    const experiment *e = find_experiment(r->folder, paper->experiment);
    const descriptor *d = e->descriptor;
    bool is_as_in_paper = results_in_figure(e).count > 0;
    appendf(&r->page, "<section class=\"figure\" id=\"e%zu\"><h3>Figure %d. %s</h3>\n<figure>\n",
            number_of_experiment(r, e), paper->number, escaped(d->title));
    if (is_as_in_paper) {
        add_fitting_picture(r, figure_of(e, 0), e->path, d->name);
    } else {
        append(&r->page, "<p>This run lacks the cases of the paper's figure. It has these in their "
                         "place.</p>\n");
        add_picture(r, e, d->name);
    }
    appendf(&r->page, "%s</figure>\n", caption_of(d));
    add_findings(r, paper);
    appendf(&r->page, "<details%s><summary>Supplement, numbers and settings</summary>\n",
            check_of(r, e)->missed > 0 ? " open" : "");
    add_pictures_from(r, e, 1);
    add_particulars(r, e);
    append(&r->page, "</details></section>\n");
}
