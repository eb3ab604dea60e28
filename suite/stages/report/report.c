/* The answer first, then the paper's figures, and then the details. A folder that has nothing on
 * the paper gets a page about its own experiments. */
#include "stages/report/report.h"

#include "formats/results/readings.h"
#include "stages/plot/overview.h"
#include "stages/report/fastest.h"
#include "stages/report/html.h"
#include "stages/report/page.h"
#include "stages/report/summary.h"
#include "support/files.h"

#include <string.h>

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
    return samples == 0
               ? ""
               : textf(" The processor ran undisturbed for %zu of %zu timing samples, and %zu of "
                       "the %zu timed cases have fewer than three such samples.",
                       calm, samples, lacking, cases);
}

static void add_origin(report *r) {
    bool quick = is_quick_run(r->folder->manifest);
    appendf(&r->page, "<p class=\"run\">%s of %s on %s, with %s MPI rank(s).</p>\n",
            quick ? "A quick run, with fewer cases," : "Run",
            escaped(manifest_text(r->folder->manifest, "started")),
            escaped(manifest_text(r->folder->manifest, "machine.cpu")),
            escaped(manifest_text(r->folder->manifest, "ranks")));
}

static void add_paragraph(report *r, const char *text) {
    if (text)
        appendf(&r->page, "<p>%s</p>\n", escaped(text));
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

static void end_paragraph(report *r, const text_list *sentences) {
    EACH (sentence, *sentences)
        appendf(&r->page, " %s", escaped(*sentence));
    append(&r->page, "</p>\n");
}

/* Wrong numbers would void the answer, so they are named beside it. */
static void add_alarm(report *r) {
    check_outcome total = total_of(r->folder, r->checks);
    if (total.missed > 0 || total.passed == 0)
        appendf(&r->page, "<p class=\"alarm\">%s</p>\n", totals_in_words(r->folder, r->checks));
}

static void add_answer(report *r) {
    const char *answer = short_answer(r->claims);
    text_list sentences = answer_sentences(r->folder, r->claims);
    text_list evidence = evidence_sentences(r->folder, r->claims);
    appendf(&r->page, "<p class=\"answer\"><b>%s:</b>",
            escaped(copy_of(answer, strlen(answer) - strlen("."))));
    end_paragraph(r, &sentences);
    append(&r->page, "<p>");
    end_paragraph(r, &evidence);
    add_further_findings(r);
    add_alarm(r);
    add_origin(r);
}

/* Writing a section takes far more memory than its text, so each gives that back. */
static void add_section_of(report *r, const experiment *e, const paper_figure *paper) {
    report section = *r;
    section.page = (buffer){0};
    pool_mark before = pool_now();
    if (paper)
        add_papers_figure(&section, paper);
    else if (r->is_own_study)
        add_study(&section, e);
    else
        add_experiment(&section, e);
    pool_mark after = pool_now();
    append(&r->page, contents(&section.page));
    pool_release_between(before, after);
}

static void add_papers_figures(report *r) {
    paper_figure_list figures = paper_figures();
    buffer absent = {0};
    append(&r->page, "<h2 id=\"figures\">The paper's figures</h2>\n");
    append(&r->page, template_text("report-key.html"));
    EACH (paper, figures) {
        if (find_experiment(r->folder, paper->experiment))
            add_section_of(r, NULL, paper);
        else
            append_item(&absent, ", ", paper->experiment);
    }
    add_paragraph(r, absent.length > 0 ? textf("Not in this run: %s.", contents(&absent)) : NULL);
}

static void add_speedups(report *r) {
    figure *f = overview_figure(r->folder);
    const table *speedups = overview_table(r->folder);
    fastest_list fastest = find_fastest_cases(r->folder, r->claims);
    append(&r->page, "<h2 id=\"speedups\">The paper's speedups, and tuned C</h2>\n");
    add_paragraph(r, "The paper makes no claim about tuned C, whose node solves are far cheaper "
                     "than the authors'.");
    add_paragraph(r, tuned_sentence(r->claims));
    if (f)
        add_fitting_picture(r, f, r->folder->path, OVERVIEW_NAME);
    if (fastest.count > 0) {
        add_paragraph(r, "The paper compares schemes with the same M. These are the fastest cases "
                         "with any M, at the accuracy that it aims at or reaches.");
        append_html_table(&r->page, fastest_table(&fastest));
    }
    if (speedups->rows.count > 0) {
        append(&r->page, "<details><summary>Each of the paper's speedups beside ours</summary>\n");
        append_html_table(&r->page, speedups);
        append(&r->page, "</details>\n");
    }
}

static void add_stored_list(report *r, const node *stored, const char *key, const char *heading) {
    appendf(&r->page, "<h2 id=\"%s\">%s</h2>\n<p>" STORED_MARK "</p>\n<ul>\n", key, heading);
    EACH (item, required_child(stored, key)->children)
        appendf(&r->page, "<li>%s</li>\n", escaped(scalar_of(item)));
    append(&r->page, "</ul>\n");
}

static void add_verdicts(report *r, const node *topics) {
    append(&r->page, "<h2 id=\"verdicts\">All claims and their verdicts</h2>\n");
    add_totals(r);
    add_paragraph(r, noise_sentence(r->claims));
    add_claims(r, topics);
}

static void add_further_experiments(report *r) {
    const char *heading = "<h2 id=\"experiments\">Further experiments</h2>\n";
    EACH (e, r->folder->experiments) {
        if (paper_figure_named(e->descriptor->name))
            continue;
        append(&r->page, heading);
        heading = "";
        add_section_of(r, e, NULL);
    }
}

static void add_machine(report *r) {
    appendf(&r->page, "<h2 id=\"machine\">Checks and machine</h2>\n<p>%s%s</p>\n",
            totals_in_words(r->folder, r->checks), calm_sentence(r->folder));
    add_unchecked(r);
    append(&r->page, "<details><summary>Machine and build</summary>\n");
    append_html_table(&r->page, environment_table(r->folder->manifest));
    appendf(&r->page, "<p>The command that began the run:</p><pre>%s</pre>\n</details>\n",
            escaped(manifest_text(r->folder->manifest, "command")));
}

static void add_reproduction(report *r) {
    node stored = read_claims_file();
    begin_page(&r->page, "reproduction report");
    append(&r->page, template_text("report-head.html"));
    add_answer(r);
    append(&r->page, "<nav><a href=\"#figures\">Figures</a> <a href=\"#speedups\">Speedups</a> <a "
                     "href=\"#verdicts\">All claims</a> "
                     "<a href=\"#departures\">Differences</a> <a href=\"#machine\">Checks and "
                     "machine</a></nav>\n");
    add_papers_figures(r);
    add_speedups(r);
    add_verdicts(r, required_child(&stored, "topics"));
    add_stored_list(r, &stored, "untested", "What the paper says and this suite does not test");
    add_stored_list(r, &stored, "departures", "Where this experiment differs from the authors'");
    add_further_experiments(r);
}

static void add_own_study(report *r) {
    size_t count = r->folder->experiments.count;
    const char *title = count == 1 ? r->folder->experiments.items[0].descriptor->title
                                   : textf("Results of %zu experiments", count);
    begin_page(&r->page, title);
    appendf(&r->page, "<h1>%s</h1>\n", escaped(title));
    add_origin(r);
    add_alarm(r);
    add_further_findings(r);
    EACH (e, r->folder->experiments)
        add_section_of(r, e, NULL);
}

const char *report_html(const result_folder *folder, const check_outcome *checks,
                        const claim_list *claims) {
    report r = {.folder = folder,
                .claims = claims,
                .checks = checks,
                .is_own_study = !is_about_paper(folder, claims),
                .links_pictures = has_too_many_pictures(folder)};
    if (r.is_own_study)
        add_own_study(&r);
    else
        add_reproduction(&r);
    add_machine(&r);
    return end_page(&r.page);
}
