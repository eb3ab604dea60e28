/* The claims in the report: a line each, which unfolds to the evidence. */
#include "stages/report/html.h"
#include "stages/report/page.h"

#include <string.h>

const char *badge(claim_verdict verdict) {
    return textf("<span class=\"verdict v%d\">%s</span>", (int)verdict, verdict_names[verdict]);
}

static const char *claim_link(const claim *c) {
    return textf("<a class=\"id\" href=\"#%s\">%s</a>", escaped(c->id), escaped(c->id));
}

static const char *statement_of(const claim *c) {
    return textf("%s <small>(Section&#160;%s)</small>", escaped(c->says), escaped(c->section));
}

const char *claim_item(const claim *c) {
    return textf("<li>%s %s %s</li>\n", claim_link(c), badge(c->judged.verdict), escaped(c->says));
}

void add_totals(report *r) {
    append(&r->page, "<dl class=\"totals\">\n");
    for (claim_verdict verdict = 0; verdict < VERDICT_COUNT; verdict++) {
        buffer links = {0};
        size_t count = 0;
        EACH (c, *r->claims) {
            if (c->judged.verdict == verdict) {
                append_item(&links, " ", claim_link(c));
                count++;
            }
        }
        if (count > 0)
            appendf(&r->page, "<div><dt><b>%zu</b> %s</dt><dd>%s</dd></div>\n", count,
                    badge(verdict), contents(&links));
    }
    append(&r->page, "</dl>\n");
}

/* One line for each item of a list that is separated by semicolons. */
static const char *lines_of(const char *items) {
    buffer html = {0};
    text_list lines = split(items, ';');
    EACH (line, lines)
        append_item(&html, "<br>", escaped(trimmed(*line)));
    return contents(&html);
}

static void add_fact(report *r, const char *name, const char *html) {
    if (*html)
        appendf(&r->page, "<dt>%s</dt><dd>%s</dd>\n", name, html);
}

static void add_stored_text(report *r, const char *text) {
    add_fact(r, "Why", *text ? textf(STORED_MARK " %s", escaped(text)) : "");
}

static void add_tuned(report *r, const char *name, const finding *f) {
    add_fact(r, name,
             textf("%s %s<br>%s", badge(f->verdict), escaped(f->reason), lines_of(f->found)));
}

static bool falls_short(const finding *f) {
    return f->verdict == PARTLY || f->verdict == NOT_REPRODUCED;
}

/* One was written for the stored verdict, or else for one that falls short, or for a finding beside
 * it. */
static const char *explanation_of(const claim *c) {
    bool fits =
        c->has_stored ? c->judged.verdict == c->stored : falls_short(&c->judged) || *c->aside;
    return fits ? c->why : "";
}

const char *claim_beside_finding(const claim *c) {
    const finding *f = &c->judged;
    const char *why = *explanation_of(c) ? textf("<br><small>" STORED_MARK " %s</small>",
                                                 escaped(explanation_of(c)))
                                         : "";
    const char *reason =
        f->verdict >= WITHHELD ? textf("<br><small>%s</small>", escaped(f->reason)) : "";
    const char *in_seconds =
        *c->in_seconds ? textf("<br><small>In seconds, %s</small>", escaped(c->in_seconds)) : "";
    return textf("<tr><td>%s %s</td>\n<td>%s %s%s%s%s</td></tr>\n", claim_link(c), statement_of(c),
                 badge(f->verdict), lines_of(f->found), in_seconds, reason, why);
}

static void add_evidence(report *r, const claim *c) {
    claim_verdict verdict = c->judged.verdict;
    add_fact(r, "Paper", lines_of(c->paper));
    add_fact(r, "Rule", lines_of(c->rule));
    add_fact(r, "Found", lines_of(c->judged.found));
    add_fact(r, "Besides", lines_of(c->aside));
    add_fact(r, "In seconds", lines_of(c->in_seconds));
    add_fact(r, "Counted speedup", verdict == NOT_TESTABLE ? "" : lines_of(c->counted));
    add_fact(r, "Reason", escaped(c->judged.reason));
    add_stored_text(r, explanation_of(c));
    if (contradicts_stored(c))
        add_fact(r, "Expected",
                 textf("<span class=\"alarm\">%s, which this run contradicts</span>",
                       verdict_names[c->stored]));
    if (c->is_about_time) {
        add_tuned(r, "Tuned C on MPI ranks", &c->on_ranks);
        add_tuned(r, "Tuned C in SIMD lanes", &c->in_lanes);
        add_stored_text(r,
                        falls_short(&c->on_ranks) || falls_short(&c->in_lanes) ? c->why_in_c : "");
    }
    buffer links = {0};
    EACH (name, c->experiments)
        append_item(&links, " ", experiment_link(r, *name));
    add_fact(r, "See", contents(&links));
}

/* A link to an id inside the fold opens it. */
static void add_claim(report *r, const claim *c) {
    appendf(&r->page, "<article><details>\n<summary><span class=\"id\">%s</span> %s %s",
            escaped(c->id), badge(c->judged.verdict), statement_of(c));
    if (c->is_about_time)
        appendf(&r->page, " <small>In tuned C: %s on MPI ranks, and %s in SIMD lanes.</small>",
                verdict_names[c->on_ranks.verdict], verdict_names[c->in_lanes.verdict]);
    appendf(&r->page, "</summary>\n<dl id=\"%s\">\n", escaped(c->id));
    add_evidence(r, c);
    append(&r->page, "</dl>\n</details></article>\n");
}

void add_claims(report *r, const node *topics) {
    EACH (topic, topics->children) {
        appendf(&r->page, "<h3>%s</h3>\n", escaped(scalar_of(topic)));
        EACH (c, *r->claims)
            if (strncmp(c->id, topic->key, strlen(topic->key)) == 0)
                add_claim(r, c);
    }
}
