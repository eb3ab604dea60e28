#include "results/results.h"

#include <string.h>

const char *manifest_text(const json_t *manifest, const char *key) {
    const char *dot = strchr(key, '.');
    const json_t *parent =
        dot ? json_object_get(manifest, copy_of(key, (size_t)(dot - key))) : manifest;
    const json_t *value = json_object_get(parent, dot ? dot + 1 : key);
    return !value || json_is_null(value) ? "none" : json_as_text(value);
}

bool has_exchange_cost(const json_t *manifest) {
    return strcmp(manifest_text(manifest, "exchange_cost"), EXCHANGE_COST_MEASURED) == 0;
}

static void add_names(text_list *names, map *seen, const json_t *object, const char *prefix) {
    static const char *const of_the_run[] = {"experiments", "command", "started", NULL};
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)object, key, value) {
        const char *name = textf("%s%s", prefix, key);
        if (find_name(name, of_the_run) >= 0 || map_get(seen, name))
            continue;
        if (json_is_object(value) && !*prefix) {
            add_names(names, seen, value, textf("%s.", key));
        } else {
            PUSH(*names, name);
            map_put(seen, name, name);
        }
    }
}

static text_list names_in(const json_t *a, const json_t *b) {
    text_list names = {0};
    map seen = {0};
    add_names(&names, &seen, a, "");
    add_names(&names, &seen, b, "");
    return names;
}

table *environment_table(const json_t *manifest) {
    table *t = new_table("item,value");
    text_list names = names_in(manifest, NULL);
    EACH (name, names)
        ADD_ROW(t, *name, manifest_text(manifest, *name));
    return t;
}

difference_list environment_differences(const json_t *before, const json_t *after) {
    difference_list differences = {0};
    text_list names = names_in(before, after);
    EACH (name, names) {
        difference d = {*name, manifest_text(before, *name), manifest_text(after, *name)};
        if (strcmp(d.before, d.after) != 0)
            PUSH(differences, d);
    }
    return differences;
}

bool same_hardware(const json_t *a, const json_t *b) {
    static const char *const keys[] = {"machine.cpu", "machine.architecture", "machine.threads",
                                       "machine.memory_gib"};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcmp(manifest_text(a, keys[i]), manifest_text(b, keys[i])) != 0 ||
            same_name(manifest_text(a, keys[i]), "none"))
            return false;
    return true;
}
