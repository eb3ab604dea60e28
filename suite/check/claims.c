/* A claim is judged on the very cases of the shipped descriptors. A run with other settings, or
 * with fewer cases, therefore leaves it untested and cannot overturn it. */
#include "check/claims.h"

#include "support/files.h"

#include <string.h>

const char *const verdict_names[] = {"reproduced", "partly", "not reproduced", "not testable here",
                                     NULL};

typedef struct {
    const result_folder *folder;
    map shipped;
} court;

static const descriptor *shipped_in(court *c, const char *name) {
    const descriptor *d = map_get(&c->shipped, name);
    if (!d) {
        d = read_descriptor(data_file(textf("experiments/%s.yaml", name)), NULL);
        map_put(&c->shipped, name, d);
    }
    return d;
}

static settings with_value(settings s, const node *entry, const node *value) {
    setting_id id = find_setting(entry->key);
    const char *wrong = id == SETTING_COUNT ? set_parameter(&s, entry->key, value->text)
                                            : set_setting(&s, id, value->text);
    if (wrong)
        refuse(value, "%s", wrong);
    return s;
}

/* A key that is no setting names a parameter. */
static node values_of(const node *entry) {
    setting_id id = find_setting(entry->key);
    return expanded_values(entry, id == SETTING_COUNT ? TYPE_TEXT : setting_table[id].type);
}

static bool has_one_of(const settings *s, const node *entry) {
    setting_id id = find_setting(entry->key);
    id = id == SETTING_COUNT ? SET_PARAMS : id;
    node values = values_of(entry);
    EACH (value, values.children) {
        settings changed = with_value(*s, entry, value);
        if (strcmp(setting_text(&changed, id), setting_text(s, id)) == 0)
            return true;
    }
    return false;
}

static bool is_selected(const settings *s, const node *selection) {
    require_type(selection, NODE_MAP);
    EACH (entry, selection->children)
        if (!has_one_of(s, entry))
            return false;
    return true;
}

static settings_list varied(const settings_list *from, const node *entry) {
    settings_list partners = {0};
    bool next = entry->type == NODE_SCALAR && same_name(entry->text, "next");
    node values = values_of(entry);
    EACH (s, *from) {
        EACH (value, values.children) {
            node following = {.text = textf("%d", s->nodes + 1), .place = value->place};
            PUSH(partners, with_value(*s, entry, next ? &following : value));
        }
    }
    return partners;
}

settings_list partners_of(const evidence *e, const result *r) {
    settings_list partners = {0};
    const node *against = child(e->test, "against");
    if (!against)
        return partners;
    require_type(against, NODE_MAP);
    PUSH(partners, *r->given);
    EACH (entry, against->children)
        partners = varied(&partners, entry);
    return partners;
}

static bool has_partners(const evidence *e, const result *r) {
    settings_list partners = partners_of(e, r);
    EACH (partner, partners)
        if (!find_result(e->experiment, partner))
            return false;
    return true;
}

/* Returns NULL, or why this experiment cannot decide the test. */
static const char *collect(court *c, const char *name, evidence *e) {
    if (!(e->experiment = find_experiment(c->folder, name)))
        return textf("%s was not run", name);
    e->shipped = shipped_in(c, name);
    e->cases = (result_list){0};
    size_t wanted = 0;
    EACH (test, e->shipped->cases) {
        if (!is_selected(&test->settings, required_child(e->test, "of")))
            continue;
        const result *r = find_result(e->experiment, &test->settings);
        wanted++;
        if (r && has_partners(e, r))
            PUSH(e->cases, r);
    }
    if (wanted == 0)
        refuse(e->test, "the test selects no case of %s", name);
    if (e->cases.count == wanted && e->experiment->descriptor->kind == e->shipped->kind &&
        e->experiment->descriptor->last_step == e->shipped->last_step)
        return NULL;
    return textf("%s was not run in full: %zu of the %zu cases needed are there, with the shipped "
                 "settings",
                 name, e->cases.count, wanted);
}

static void note_experiment(claim *verdict, const char *name) {
    EACH (known, verdict->experiments)
        if (strcmp(*known, name) == 0)
            return;
    PUSH(verdict->experiments, name);
}

/* A test names experiments in order of preference. */
static const char *gather(court *c, claim *verdict, evidence *e) {
    static const char *const keys[] = {"in",    "of",  "value", "is",    "against", "than",
                                       "times", "tie", "total", "paper", "called",  NULL};
    require_known_keys(e->test, keys);
    node names = as_list(required_child(e->test, "in"));
    const char *first_obstacle = NULL;
    EACH (name, names.children) {
        const char *obstacle = collect(c, scalar_of(name), e);
        if (!obstacle) {
            note_experiment(verdict, name->text);
            return NULL;
        }
        first_obstacle = first_obstacle ? first_obstacle : obstacle;
    }
    if (!first_obstacle)
        refuse(e->test, "the test names no experiment");
    note_experiment(verdict, names.children.items[0].text);
    return first_obstacle;
}

static claim read_claim(const node *entry) {
    static const char *const keys[] = {"id", "says", "paper", "stored", "why", "tests", NULL};
    require_known_keys(entry, keys);
    const node *stored = child(entry, "stored");
    int index = stored ? find_name(scalar_of(stored), verdict_names) : NOT_TESTABLE;
    if (index < 0)
        refuse(stored, "%s", unknown_name("verdict", stored->text, verdict_names));
    return (claim){.id = scalar_of(required_child(entry, "id")),
                   .says = trimmed(scalar_of(required_child(entry, "says"))),
                   .paper = child_text(entry, "paper", ""),
                   .why = child_text(entry, "why", ""),
                   .is_speedup = !stored,
                   .verdict = NOT_TESTABLE,
                   .stored = (claim_verdict)index,
                   .found = "",
                   .counted = "",
                   .projected = "",
                   .measured = ""};
}

static claim judge(court *c, const node *entry, double margin) {
    claim verdict = read_claim(entry);
    evidence_list tests = {0};
    buffer paper = {0};
    EACH (test, required_child(entry, "tests")->children) {
        evidence e = {.test = test};
        const char *obstacle = gather(c, &verdict, &e);
        if (obstacle && !verdict.reason)
            verdict.reason = textf("not run: %s", obstacle);
        if (verdict.is_speedup)
            append_item(&paper, "; ", papers_speedup(test));
        PUSH(tests, e);
    }
    if (verdict.is_speedup)
        verdict.paper = contents(&paper);
    if (!verdict.reason && verdict.is_speedup)
        judge_speedups(&verdict, &tests, margin);
    else if (!verdict.reason)
        judge_comparisons(&verdict, &tests);
    return verdict;
}

claim_list judge_claims(const result_folder *folder) {
    node file = read_tree(data_file("reference-data/claims.yaml"));
    double margin = number_of(required_child(&file, "speedup_margin"));
    court c = {.folder = folder};
    claim_list claims = {0};
    EACH (entry, required_child(&file, "claims")->children)
        PUSH(claims, judge(&c, entry, margin));
    return claims;
}

bool contradicts_stored(const claim *c) {
    return !c->is_speedup && c->verdict != NOT_TESTABLE && c->verdict != c->stored;
}

const char *claims_as_csv(const claim_list *claims) {
    table *t = new_table("id,verdict,paper,found,reason,counted,projected,measured,stored,claim");
    EACH (c, *claims)
        ADD_ROW(t, c->id, verdict_names[c->verdict], c->paper, c->found, c->reason, c->counted,
                c->projected, c->measured, c->is_speedup ? "" : verdict_names[c->stored], c->says);
    return table_as_csv(t);
}

void print_claims(const claim_list *claims) {
    buffer ids[VERDICT_COUNT + 1] = {{0}};
    size_t counts[VERDICT_COUNT + 1] = {0};
    EACH (c, *claims) {
        size_t line = strncmp(c->reason, "not run", 7) == 0 ? VERDICT_COUNT : c->verdict;
        append_item(&ids[line], " ", c->id);
        counts[line]++;
    }
    printf("The paper's %zu claims:\n", claims->count);
    for (size_t line = 0; line <= VERDICT_COUNT; line++)
        if (counts[line] > 0)
            printf("  %2zu %-18s %s\n", counts[line],
                   line < VERDICT_COUNT ? verdict_names[line] : "not run", contents(&ids[line]));
}
