#include "stages/check/evidence.h"

#include "formats/results/analysis.h"
#include "formats/results/paper_figures.h"
#include "stages/check/quantity.h"

#include <string.h>

typedef LIST(settings) settings_list;

const descriptor *shipped_in(archive *a, const char *name) {
    const descriptor *d = map_get(&a->shipped, name);
    if (!d)
        map_put(&a->shipped, name, d = shipped_descriptor(name));
    return d;
}

const char *value_name(const node *test) {
    return child_text(test, "value", "speedup");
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

result_list partners_of(const evidence *e, const result *r) {
    settings_list wanted = {0};
    result_list partners = {0};
    const node *against = child(e->test, "against");
    if (!against)
        return partners;
    require_type(against, NODE_MAP);
    PUSH(wanted, *r->given);
    EACH (entry, against->children)
        wanted = varied(&wanted, entry);
    EACH (s, wanted)
        PUSH(partners, find_result(e->experiment, s));
    return partners;
}

/* An order is fitted along a curve over dt, and its rule is made for the whole shipped curve. */
static bool has_whole_curve(const descriptor *shipped, const evidence *e, const result *r) {
    const setting_set others = ALL_SETTINGS - ONLY(SET_DT);
    const char *key = settings_key(r->given, others);
    EACH (c, shipped->cases)
        if (strcmp(settings_key(&c->settings, others), key) == 0 &&
            !find_result(e->experiment, &c->settings))
            return false;
    return true;
}

static bool is_complete(const descriptor *shipped, const evidence *e, const result *r) {
    const char *name = value_name(e->test);
    bool needs_baseline = same_name(name, "speedup") || same_name(name, "efficiency");
    result_list needed = partners_of(e, r);
    PUSH(needed, r);
    EACH (each, needed)
        if (!*each || !has_samples_for(*each, name) ||
            (needs_baseline && !baseline_of(e->experiment, *each, 0)))
            return false;
    return strncmp(name, "order_", strlen("order_")) != 0 || has_whole_curve(shipped, e, r);
}

/* Those of the paper's figure if `in_figure`, and else the others. Returns how many there should
 * be. */
static size_t collect_among(const descriptor *shipped, int conditions, bool in_figure,
                            evidence *e) {
    const paper_figure *figure = paper_figure_named(e->name);
    const node *selection = required_child(e->test, "of");
    size_t wanted = 0;
    e->cases = (result_list){0};
    EACH (c, shipped->cases) {
        if ((c->settings.conditions != conditions && !child(selection, "conditions")) ||
            !is_selected(&c->settings, selection) ||
            (figure && is_in_figure(figure, &c->settings)) != in_figure)
            continue;
        const result *r = find_result(e->experiment, &c->settings);
        wanted++;
        if (r && is_complete(shipped, e, r))
            PUSH(e->cases, r);
    }
    return wanted;
}

/* A folder without the cases of the paper's figure may have them as the authors' code runs them. */
static const char *collect(archive *a, int conditions, evidence *e) {
    if (!(e->experiment = find_experiment(a->folder, e->name)))
        return textf("%s was not run", e->name);
    const descriptor *shipped = shipped_in(a, e->name);
    size_t wanted = collect_among(shipped, conditions, true, e);
    if (e->cases.count == 0) {
        size_t others = collect_among(shipped, conditions, false, e);
        e->stands_in = wanted > 0;
        wanted = others > 0 ? others : wanted;
    }
    if (wanted == 0)
        refuse(e->test, "the test selects no case of %s", e->name);
    if (e->cases.count == wanted && is_run_as(e->experiment, shipped))
        return NULL;
    return textf("%s was not run in full: %zu of the %zu cases needed are there, with the shipped "
                 "settings",
                 e->name, e->cases.count, wanted);
}

/* A test names experiments in order of preference. */
const char *gather_evidence(archive *a, const node *test, int conditions, evidence *e) {
    node names = as_list(required_child(test, "in"));
    const char *first_obstacle = NULL;
    EACH (name, names.children) {
        *e = (evidence){.test = test, .name = scalar_of(name)};
        const char *obstacle = collect(a, conditions, e);
        if (!obstacle)
            return NULL;
        first_obstacle = first_obstacle ? first_obstacle : obstacle;
    }
    if (!first_obstacle)
        refuse(test, "the test names no experiment");
    e->name = names.children.items[0].text;
    return first_obstacle;
}
