/* The experiments in the report: a line each, which unfolds to its figures and its table. */
#include "stages/plot/kinds/kinds.h"
#include "stages/plot/plot.h"
#include "stages/report/html.h"
#include "stages/report/page.h"

#include <string.h>

enum { MAX_MISSES_SHOWN = 50, MAX_OPEN_ROWS = 12 };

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
    bool quick = json_is_true(json_object_get(e->manifest, "quick"));
    return textf("%ssdcdae run %s%s --out NEW_FOLDER",
                 ranks > 1 ? textf("mpiexec -n %lld ", (long long)ranks) : "",
                 shell_word(textf("./%s/descriptor.yaml", e->descriptor->name)),
                 quick ? " --quick" : "");
}

static void add_figures(report *r, const experiment *e) {
    const descriptor *d = e->descriptor;
    text_list names = figure_names(e);
    append(&r->page, "<figure>\n");
    EACH (name, names)
        appendf(&r->page,
                "<div class=\"scroll wide\" tabindex=\"0\"><img alt=\"%s\" src=\"%s\"></div>\n",
                escaped(d->title), svg_address(textf("%s/%s.svg", e->path, *name)));
    appendf(&r->page, "<figcaption>%s%s</figcaption>\n</figure>\n",
            *d->caption ? STORED_MARK " " : "", escaped(d->caption));
}

static void add_summary(report *r, const experiment *e) {
    const presentation *shown = presentation_of(e->descriptor);
    if (!shown->summarize)
        return;
    appendf(&r->page, "<p>%s</p>\n", escaped(shown->about_summary));
    append_html_table(&r->page, shown->summarize(e));
}

void add_experiment(report *r, const experiment *e) {
    const descriptor *d = e->descriptor;
    const check_outcome *check = &r->checks[number_of_experiment(r, e) - 1];
    const table *numbers = presentation_of(d)->tabulate(e);
    appendf(&r->page,
            "<details class=\"experiment\"%s><summary><span class=\"id\">%s</span> %s</summary>\n"
            "<section id=\"e%zu\">\n",
            check->missed > 0 || r->folder->experiments.count == 1 ? " open" : "", escaped(d->name),
            escaped(d->title), number_of_experiment(r, e));
    add_figures(r, e);
    add_summary(r, e);
    add_claims_of(r, e);
    appendf(&r->page, "<p>Against the references: %zu agree, %zu miss, %zu unchecked.%s</p>\n",
            check->passed, check->missed, check->unchecked,
            e->finished ? "" : " The run is unfinished.");
    text_list misses = misses_in_words(e, check);
    for (size_t i = 0; i < misses.count && i < MAX_MISSES_SHOWN; i++)
        appendf(&r->page, "<p class=\"alarm\">%s</p>\n", escaped(misses.items[i]));
    appendf(&r->page, "<details%s><summary>Table, %s</summary>\n",
            numbers->rows.count <= MAX_OPEN_ROWS ? " open" : "",
            number_and_noun(numbers->rows.count, "row"));
    append_html_table(&r->page, numbers);
    appendf(&r->page,
            "</details>\n<details><summary>Descriptor</summary><pre>%s</pre></details>\n"
            "<p>To run it again, from this folder:</p><pre>%s</pre>\n</section></details>\n",
            escaped(d->as_run), escaped(command_for(e)));
}
