#include "stages/plot/kinds/setting_columns.h"

#include <string.h>

/* As it was used. Empty where the method has no such setting, or the problem no such parameter. */
static const char *text_of(const result *r, setting_id id, const char *parameter) {
    const char *key = setting_table[id].key;
    if (parameter) {
        const char *value = parameter_value(&(settings){.params = cell(r->row, key)}, parameter);
        return value ? value : "";
    }
    if (settings_passed_over(r->given) & ONLY(id))
        return "";
    return !is_given(r->given, id) && has_column(r->row->owner, key) ? cell(r->row, key)
                                                                     : setting_text(r->given, id);
}

static bool differ_in(const result_list *results, setting_id id, const char *parameter) {
    const char *first = "";
    EACH (r, *results) {
        const char *text = text_of(*r, id, parameter);
        if (*first && *text && strcmp(text, first) != 0)
            return true;
        first = *first ? first : text;
    }
    return false;
}

static void add_column(table *t, const result_list *results, setting_id id, const char *parameter) {
    const char *name = parameter ? parameter : setting_table[id].key;
    if (parameter && (has_column(t, name) || find_setting(name) < SETTING_COUNT))
        name = textf("params.%s", name);
    if (has_column(t, name) || !differ_in(results, id, parameter))
        return;
    PUSH(t->columns, name);
    t->key_columns++;
    for (size_t i = 0; i < results->count; i++)
        PUSH(t->rows.items[i].cells, text_of(results->items[i], id, parameter));
}

static void add_parameter_columns(table *t, const result_list *results) {
    map seen = {0};
    EACH (r, *results) {
        text_list pairs = split((*r)->given->params, ';');
        EACH (pair, pairs) {
            const char *key = copy_of(*pair, strcspn(*pair, "="));
            if (*key && !map_get(&seen, key))
                add_column(t, results, SET_PARAMS, key);
            map_put(&seen, key, key);
        }
    }
}

/* A default that follows from the problem does not count as varied. */
static bool is_chosen_differently(const result_list *results, setting_id id) {
    EACH (r, *results)
        if (strcmp(settings_key((*r)->given, ONLY(id)),
                   settings_key(results->items[0]->given, ONLY(id))) != 0)
            return true;
    return false;
}

void add_setting_columns(table *t, const result_list *results, setting_set among) {
    for (setting_id id = 0; id < SET_SAMPLES; id++) {
        if (id == SET_PARAMS)
            add_parameter_columns(t, results);
        else if ((among & ONLY(id)) && is_chosen_differently(results, id))
            add_column(t, results, id, NULL);
    }
}
