#include "stages/check/claims_file.h"

#include "stages/check/rules.h"
#include "support/files.h"

#include <string.h>

node read_claims_file(void) {
    return read_tree(data_file("reference-data/claims.yaml"));
}

claim_standards standards_in(const node *file) {
    return (claim_standards){number_of(required_child(file, "speedup_band")),
                             required_child(file, "interpreted"), papers_speedups()};
}

bool is_speedup_test(const node *test) {
    return !child(test, "value");
}

static settings scheme_of(const node *test) {
    settings s = default_settings();
    const node *of = required_child(test, "of");
    set_setting(&s, SET_METHOD, scalar_of(required_child(of, "method")));
    set_setting(&s, SET_PRECONDITIONER, scalar_of(required_child(of, "preconditioner")));
    return s;
}

paper_speedup_list papers_values_for(const claim_standards *c, const char *id, const node *test) {
    settings scheme = scheme_of(test);
    paper_speedup_list values = {0};
    EACH (value, c->paper)
        if (strcmp(value->claim, id) == 0 && same_scheme(&value->scheme, &scheme))
            PUSH(values, *value);
    if (values.count == 0)
        refuse(test, "paper-speedups.csv has no value for this test");
    return values;
}

bool needs_interpreter(const claim_standards *c, const node *test) {
    node names = as_list(required_child(test, "in"));
    EACH (name, c->interpreted->children)
        if (names.children.count > 0 && same_name(name->text, names.children.items[0].text))
            return true;
    return false;
}

static const char *papers_values(const claim_standards *c, const node *entry, const char *id) {
    static const char *const keys[] = {"in",     "of",     "value", "is",   "against",
                                       "than",   "times",  "tie",   "pool", "bounded",
                                       "called", "unless", "aside", NULL};
    buffer text = {0};
    EACH (test, required_child(entry, "tests")->children) {
        require_known_keys(test, keys);
        if (!is_speedup_test(test))
            continue;
        settings scheme = scheme_of(test);
        paper_speedup_list values = papers_values_for(c, id, test);
        extent papers = no_extent;
        EACH (value, values)
            extend(&papers, value->speedup);
        append_item(&text, "; ",
                    textf("%s %s", scheme_name(&scheme), extent_text(papers, exact_number)));
    }
    return child_text(entry, "paper", contents(&text));
}

static const char *rules_of(const claim_standards *c, const node *entry, const char *id) {
    buffer text = {0};
    EACH (test, required_child(entry, "tests")->children) {
        if (is_speedup_test(test)) {
            paper_speedup_list values = papers_values_for(c, id, test);
            append_item(&text, "; ", speedups_rule(&values, c->band));
        } else {
            append_item(&text, "; ", comparisons_rule(test));
        }
    }
    return contents(&text);
}

claim read_claim(const claim_standards *c, const node *entry) {
    static const char *const keys[] = {"id",      "says",  "paper",    "stored",
                                       "by",      "why",   "why_in_c", "conclusion_on",
                                       "section", "tests", NULL};
    require_known_keys(entry, keys);
    const node *stored = child(entry, "stored");
    int index = stored ? find_name(scalar_of(stored), verdict_names) : NOT_RUN;
    if (index < 0)
        refuse(stored, "%s", unknown_name("verdict", stored->text, verdict_names));
    const char *id = scalar_of(required_child(entry, "id"));
    claim made = {.id = id,
                  .says = trimmed(scalar_of(required_child(entry, "says"))),
                  .section = scalar_of(required_child(entry, "section")),
                  .paper = papers_values(c, entry, id),
                  .rule = rules_of(c, entry, id),
                  .why = child_text(entry, "why", ""),
                  .why_in_c = child_text(entry, "why_in_c", ""),
                  .conclusion_on = child_text(entry, "conclusion_on", NULL),
                  .has_stored = stored,
                  .stored = (claim_verdict)index,
                  .in_seconds = "",
                  .counted = "",
                  .projected = "",
                  .measured = ""};
    EACH (test, required_child(entry, "tests")->children)
        made.is_about_time |= is_about_time(value_name(test));
    return made;
}
