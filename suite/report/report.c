/* Verdicts first, then each experiment, then the machine and build. */
#include "report/report.h"

#include "check/check.h"
#include "kinds/kinds.h"
#include "report/html.h"
#include "support/files.h"

#include <string.h>

typedef struct {
    buffer page;
    const result_folder *folder;
    const claim_list *claims;
    const check_outcome *checks;
} report;

static const char *badge(claim_verdict verdict) {
    return textf("<span class=\"verdict v%d\">%s</span>", (int)verdict, verdict_names[verdict]);
}

static size_t number_of_experiment(const report *r, const experiment *e) {
    return (size_t)(e - r->folder->experiments.items) + 1;
}

static const char *experiment_link(const report *r, const char *name) {
    const experiment *e = find_experiment(r->folder, name);
    return e ? textf("<a href=\"#e%zu\">%s</a>", number_of_experiment(r, e), escaped(name))
             : escaped(name);
}

static void add_totals(report *r) {
    append(&r->page, "<h2 id=\"verdicts\">Verdicts</h2>\n<dl class=\"totals\">\n");
    for (claim_verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        buffer links = {0};
        size_t count = 0;
        EACH (c, *r->claims) {
            if (c->verdict == verdict) {
                appendf(&links, "<a href=\"#%s\">%s</a> ", escaped(c->id), escaped(c->id));
                count++;
            }
        }
        appendf(&r->page, "<div><dt><b>%zu</b> %s</dt><dd>%s</dd></div>\n", count, badge(verdict),
                contents(&links));
    }
    append(&r->page, "</dl>\n");
}

static void add_check_summary(report *r) {
    check_outcome total = {0};
    for (size_t i = 0; i < r->folder->experiments.count; i++) {
        total.passed += r->checks[i].passed;
        total.missed += r->checks[i].missed;
        total.unchecked += r->checks[i].unchecked;
    }
    appendf(
        &r->page,
        "<p%s>Against the stored references, %zu cases agree and %zu miss. %zu have no reference "
        "and are unchecked.%s</p>\n",
        total.missed > 0 ? " class=\"alarm\"" : "", total.passed, total.missed, total.unchecked,
        json_is_true(json_object_get(r->folder->manifest, "quick"))
            ? " This is a quick run, with short timings and fewer cases."
            : "");
}

/* One line for each item of a list that is separated by semicolons. */
static void add_fact(report *r, const char *name, const char *items) {
    if (!*items)
        return;
    appendf(&r->page, "<dt>%s</dt><dd>", name);
    text_list lines = split(items, ';');
    EACH (line, lines)
        appendf(&r->page, "%s%s", line == lines.items ? "" : "<br>", escaped(trimmed(*line)));
    append(&r->page, "</dd>\n");
}

static void add_claim(report *r, const claim *c) {
    appendf(&r->page,
            "<article id=\"%s\">\n<h4><span class=\"id\">%s</span> %s</h4>\n<p>%s</p>\n<dl>\n",
            escaped(c->id), escaped(c->id), badge(c->verdict), escaped(c->says));
    add_fact(r, "Paper", c->paper);
    add_fact(r, "Found", c->is_speedup ? "" : c->found);
    add_fact(r, "Measured", c->measured);
    add_fact(r, "Projected", c->projected);
    add_fact(r, "Counted", c->counted);
    add_fact(r, "Reason", c->reason);
    /* The explanation was written for the stored verdict. */
    if (*c->why && (c->is_speedup ? c->verdict == NOT_REPRODUCED : c->verdict == c->stored))
        appendf(&r->page, "<dt>Why</dt><dd>%s</dd>\n", escaped(c->why));
    if (contradicts_stored(c))
        appendf(&r->page,
                "<dt>Stored</dt><dd class=\"alarm\">%s, which this run contradicts</dd>\n",
                verdict_names[c->stored]);
    append(&r->page, "<dt>See</dt><dd>");
    EACH (name, c->experiments)
        appendf(&r->page, "%s ", experiment_link(r, *name));
    append(&r->page, "</dd>\n</dl>\n</article>\n");
}

static void add_claims(report *r, bool speedups, const char *heading, const char *introduction) {
    appendf(&r->page, "<h3>%s</h3>\n<p>%s</p>\n", heading, introduction);
    EACH (c, *r->claims)
        if (c->is_speedup == speedups)
            add_claim(r, c);
}

static void add_claims_of(report *r, const experiment *e) {
    buffer items = {0};
    EACH (c, *r->claims)
        EACH (name, c->experiments)
            if (strcmp(*name, e->descriptor->name) == 0)
                appendf(&items, "<li><a href=\"#%s\">%s</a> %s %s</li>\n", escaped(c->id),
                        escaped(c->id), badge(c->verdict), escaped(c->says));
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

static void add_experiment(report *r, const experiment *e) {
    const descriptor *d = e->descriptor;
    const check_outcome *check = &r->checks[number_of_experiment(r, e) - 1];
    const table *numbers = d->kind->tabulate(e);
    appendf(&r->page, "<section id=\"e%zu\">\n<h3><span class=\"id\">%s</span> %s</h3>\n<figure>\n",
            number_of_experiment(r, e), escaped(d->name), escaped(d->title));
    append_svg(&r->page, textf("%s/%s.svg", e->path, d->name), d->title);
    appendf(&r->page, "<figcaption>%s</figcaption>\n</figure>\n", escaped(d->caption));
    add_claims_of(r, e);
    appendf(&r->page,
            "<p>%zu cases agree with the references, %zu miss and %zu are unchecked.%s</p>\n",
            check->passed, check->missed, check->unchecked,
            e->finished ? "" : " The run is unfinished.");
    for (size_t i = 0; i < check->misses.count && i < 50; i++)
        appendf(&r->page, "<p class=\"alarm\">%s</p>\n", escaped(check->misses.items[i]));
    appendf(&r->page, "<details%s><summary>Table, %zu rows</summary>\n",
            numbers->rows.count <= 12 ? " open" : "", numbers->rows.count);
    append_html_table(&r->page, numbers);
    appendf(&r->page,
            "</details>\n<details><summary>Descriptor</summary><pre>%s</pre></details>\n"
            "<p>To run it again, from this folder:</p><pre>%s</pre>\n</section>\n",
            escaped(d->as_run), escaped(command_for(e)));
}

const char *report_html(const result_folder *folder, const claim_list *claims) {
    report r = {.folder = folder, .claims = claims, .checks = check_results(folder)};
    append(&r.page, read_text(data_file("scripts/templates/report-head.html"), 1 << 20));
    appendf(&r.page, "<p class=\"run\">Run of %s on %s, with %s rank(s).</p>\n",
            escaped(manifest_text(folder->manifest, "started")),
            escaped(manifest_text(folder->manifest, "machine.cpu")),
            escaped(manifest_text(folder->manifest, "ranks")));
    add_totals(&r);
    add_check_summary(&r);
    add_claims(
        &r, false, "Accuracy and sweeps",
        "Each claim is a set of comparisons between results. It is reproduced if all hold, and "
        "partly if some do. Differences that round-off can cause are ties.");
    add_claims(
        &r, true, "Speedup",
        "<b>Measured</b> is wall time with each rank on a core of its own, and only that can "
        "reproduce a claim. <b>Projected</b> is the slowest rank's measured work plus a modelled "
        "exchange. <b>Counted</b> is node solves on the critical path, with free exchanges.");
    append(&r.page, "<h2 id=\"experiments\">Experiments</h2>\n<p>");
    EACH (e, folder->experiments)
        appendf(&r.page, "%s ", experiment_link(&r, e->descriptor->name));
    append(&r.page, "</p>\n");
    EACH (e, folder->experiments)
        add_experiment(&r, e);
    append(&r.page, "<h2 id=\"machine\">Machine and build</h2>\n");
    append_html_table(&r.page, environment_table(folder->manifest));
    appendf(&r.page,
            "<p>The command that began the run:</p><pre>%s</pre>\n</main>\n</body>\n</html>\n",
            escaped(manifest_text(folder->manifest, "command")));
    return contents(&r.page);
}
