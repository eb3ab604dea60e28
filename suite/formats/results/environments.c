#include "formats/results/results.h"

#include <string.h>

static const json_t *manifest_value(const json_t *manifest, const char *key) {
    const char *dot = strchr(key, '.');
    const json_t *parent =
        dot ? json_object_get(manifest, copy_of(key, (size_t)(dot - key))) : manifest;
    return json_object_get(parent, dot ? dot + 1 : key);
}

const char *manifest_text(const json_t *manifest, const char *key) {
    const json_t *value = manifest_value(manifest, key);
    buffer items = {0};
    for (size_t i = 0; i < json_array_size(value); i++)
        append_item(&items, ", ", json_as_text(json_array_get(value, i)));
    if (json_is_array(value))
        return items.length > 0 ? contents(&items) : "none";
    return !value || json_is_null(value) ? "none" : json_as_text(value);
}

bool is_quick_run(const json_t *manifest) {
    return json_is_true(json_object_get(manifest, "quick"));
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

/* Each run has its own jobs. A manifest that lacks an optional key does not know its value. */
static bool is_comparable(const char *name, const json_t *a, const json_t *b) {
    static const char *const optional[] = {"hosts",
                                           "shared_exchange",
                                           COUNTED_PATH,
                                           "vector_mathematics",
                                           "c_library",
                                           "machine.sockets",
                                           "machine.numa_nodes",
                                           "machine.cores",
                                           "placement.sockets",
                                           "placement.numa_nodes",
                                           NULL};
    if (find_name(name, optional) >= 0)
        return manifest_value(a, name) && manifest_value(b, name);
    return !same_name(name, "jobs");
}

difference_list environment_differences(const json_t *before, const json_t *after) {
    difference_list differences = {0};
    text_list names = names_in(before, after);
    EACH (name, names) {
        difference d = {*name, manifest_text(before, *name), manifest_text(after, *name)};
        if (strcmp(d.before, d.after) != 0 && is_comparable(*name, before, after))
            PUSH(differences, d);
    }
    return differences;
}

const char *hardware_of(const json_t *manifest) {
    const char *layout = manifest_text(manifest, "spread");
    return textf("%s, %s, %s threads, %s GiB%s", manifest_text(manifest, "machine.cpu"),
                 manifest_text(manifest, "machine.architecture"),
                 manifest_text(manifest, "machine.threads"),
                 manifest_text(manifest, "machine.memory_gib"),
                 same_name(layout, "none") ? "" : textf("; %s", layout));
}

bool same_hardware(const json_t *a, const json_t *b) {
    return strcmp(hardware_of(a), hardware_of(b)) == 0 &&
           !same_name(manifest_text(a, "machine.cpu"), "none");
}

const char *counting_of(const json_t *manifest) {
    if (!json_is_string(json_object_get(manifest, COUNTED_PATH)))
        return NULL;
    return textf("%s; %s; %s", manifest_text(manifest, "machine.architecture"),
                 manifest_text(manifest, "compiler"), manifest_text(manifest, COUNTED_PATH));
}

const char *origin_of(const json_t *manifest) {
    const char *jobs = manifest_text(manifest, "jobs");
    return textf(
        "commit %s on %s, %s%s", manifest_text(manifest, "commit"),
        manifest_text(manifest, json_object_get(manifest, "hosts") ? "hosts" : "machine.host"),
        manifest_text(manifest, "started"), same_name(jobs, "none") ? "" : textf(", job %s", jobs));
}
