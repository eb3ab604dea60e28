/* The answer first, then departures, and then the details, folded. */
#include "stages/report/report.h"

#include "formats/results/readings.h"
#include "stages/plot/overview.h"
#include "stages/report/html.h"
#include "stages/report/page.h"
#include "stages/report/summary.h"
#include "support/files.h"

static const char *calm_sentence(const result_folder *folder) {
    size_t samples = 0, calm = 0, cases = 0, lacking = 0;
    EACH (e, folder->experiments) {
        EACH (r, e->results) {
            if (r->samples.count == 0 || !has_column(r->samples.items[0]->owner, "calm"))
                continue;
            reading_list all = main_readings(r);
            size_t before = calm;
            EACH (each, all)
                calm += each->is_calm;
            samples += all.count;
            cases++;
            lacking += calm - before < LEAST_READINGS;
        }
    }
    return samples == 0 ? ""
                        : textf(" The machine was calm for %zu of %zu timing samples, and %zu of "
                                "the %zu timed cases have fewer than three calm ones.",
                                calm, samples, lacking, cases);
}

static void add_check_summary(report *r) {
    check_outcome total = total_of(r->folder, r->checks);
    bool quick = json_is_true(json_object_get(r->folder->manifest, "quick"));
    appendf(&r->page, "<p class=\"%s\">%s of %s on %s, with %s rank(s). %s%s</p>\n",
            total.missed > 0 || total.passed == 0 ? "alarm" : "run",
            quick ? "A quick run, with fewer cases," : "Run",
            escaped(manifest_text(r->folder->manifest, "started")),
            escaped(manifest_text(r->folder->manifest, "machine.cpu")),
            escaped(manifest_text(r->folder->manifest, "ranks")),
            totals_in_words(r->folder, r->checks), calm_sentence(r->folder));
}

static void add_unchecked(report *r) {
    const table *all = checks_table(r->folder, r->checks);
    table *skipped = new_table("experiment,case,reason");
    EACH (c, all->rows)
        if (same_name(cell(c, "outcome"), "skipped"))
            ADD_ROW(skipped, cell(c, "experiment"), cell(c, "case"), cell(c, "reason"));
    if (skipped->rows.count == 0)
        return;
    appendf(&r->page, "<details id=\"unchecked\"><summary>Why %s could not be checked</summary>\n",
            number_and_noun(skipped->rows.count, "case"));
    append_html_table(&r->page, skipped);
    append(&r->page, "</details>\n");
}

/* A phone gets the panels one below the other, which are drawn for the page alone. */
static void add_overview(report *r) {
    figure *f = overview_figure(r->folder);
    if (!f)
        return;
    const char *folder = r->folder->path, *name = "." OVERVIEW_NAME "-narrow";
    f->columns = 1;
    f->width = 3.9;
    f->panel_height = 2.2;
    finish_drawing(begin_drawing(f, folder, name, "svg"));
    appendf(
        &r->page,
        "<picture><source media=\"(max-width: 40rem)\" srcset=\"%s\">\n<img alt=\"Speedup against "
        "M: the paper's values, the authors' conditions and tuned C\" src=\"%s\"></picture>\n",
        svg_address(textf("%s/%s.svg", folder, name)),
        svg_address(path_in(folder, OVERVIEW_NAME ".svg")));
    remove_file(textf("%s/%s.svg", folder, name));
    remove_file(textf("%s/%s.gp", folder, name));
}

static void add_answer(report *r) {
    text_list sentences = summary_sentences(r->claims);
    appendf(&r->page, "<p class=\"answer\"><b>%s</b>", escaped(short_answer(r->claims)));
    EACH (sentence, sentences)
        appendf(&r->page, " %s", escaped(*sentence));
    append(&r->page, "</p>\n");
    add_overview(r);
    add_check_summary(r);
    add_unchecked(r);
}

static void add_departures(report *r, const node *stored) {
    buffer items = {0};
    for (claim_verdict verdict = NOT_REPRODUCED; verdict >= PARTLY; verdict--)
        EACH (c, *r->claims)
            if (c->judged.verdict == verdict)
                append(&items, claim_item(c));
    append(&r->page, "<h2 id=\"departures\">Departures</h2>\n");
    if (items.length > 0)
        appendf(
            &r->page,
            "<h3>Where the results differ from the paper</h3>\n<ul class=\"claims\">\n%s</ul>\n",
            contents(&items));
    append(&r->page, "<h3>Where the trial differs from the authors' " STORED_MARK "</h3>\n<ul>\n");
    EACH (departure, stored->children)
        appendf(&r->page, "<li>%s</li>\n", escaped(scalar_of(departure)));
    append(&r->page, "</ul>\n");
}

static void add_verdicts(report *r, const node *topics) {
    append(&r->page, "<h2 id=\"verdicts\">Verdicts</h2>\n");
    add_totals(r);
    append(&r->page, template_text("report-key.html"));
    const table *speedups = overview_table(r->folder);
    if (speedups->rows.count > 0) {
        append(&r->page, "<details><summary>Each of the paper's speedups beside ours</summary>\n");
        append_html_table(&r->page, speedups);
        append(&r->page, "</details>\n");
    }
    add_claims(r, topics);
}

const char *report_html(const result_folder *folder, const check_outcome *checks,
                        const claim_list *claims) {
    report r = {.folder = folder, .claims = claims, .checks = checks};
    node stored = read_claims_file();
    begin_page(&r.page, "reproduction report");
    append(&r.page, template_text("report-head.html"));
    add_answer(&r);
    append(&r.page,
           "<nav><a href=\"#departures\">Departures</a> <a href=\"#verdicts\">Verdicts</a> "
           "<a href=\"#experiments\">Figures and experiments</a></nav>\n");
    add_departures(&r, required_child(&stored, "departures"));
    add_verdicts(&r, required_child(&stored, "topics"));
    append(&r.page, "<h2 id=\"experiments\">Figures and experiments</h2>\n");
    EACH (e, folder->experiments)
        add_experiment(&r, e);
    append(&r.page,
           "<details class=\"experiment\" id=\"machine\"><summary>Machine and build</summary>\n");
    append_html_table(&r.page, environment_table(folder->manifest));
    appendf(&r.page, "<p>The command that began the run:</p><pre>%s</pre>\n</details>\n",
            escaped(manifest_text(folder->manifest, "command")));
    return end_page(&r.page);
}
