/* Applies --all, --quick and --set to a descriptor's tree. Aliases share their children, so every
 * change makes a new list. */
#include "formats/descriptor/descriptor.h"

#include "support/files.h"

#include <string.h>

static bool same_key(const char *a, const char *b) {
    return same_name(a, b) ||
           (find_setting(a) < SETTING_COUNT && find_setting(a) == find_setting(b));
}

static node *entry(const node *map_node, const char *key) {
    EACH (item, map_node->children)
        if (same_key(item->key, key))
            return item;
    return NULL;
}

/* Replaces the entry in its place, or adds it; with no value, removes it. */
static void put(node *map_node, const char *key, const node *value) {
    require_type(map_node, NODE_MAP);
    node changed = *map_node;
    memset(&changed.children, 0, sizeof changed.children);
    const node *old = entry(map_node, key);
    EACH (item, map_node->children) {
        const node *kept = item == old ? value : item;
        if (kept)
            PUSH(changed.children, *kept);
    }
    if (!old && value)
        PUSH(changed.children, *value);
    *map_node = changed;
}

static void apply_variant(node *map_node, const char *name, bool is_chosen) {
    require_type(map_node, NODE_MAP);
    const node *found = child(map_node, name);
    if (!found)
        return;
    node changes = *found;
    require_type(&changes, NODE_MAP);
    if (changes.children.count > SETTING_COUNT)
        refuse(&changes, "%s has more keys than there are settings", name);
    put(map_node, name, NULL);
    EACH (item, changes.children) {
        if (find_setting(item->key) == SETTING_COUNT && !same_name(item->key, "groups") &&
            !same_name(item->key, "draw"))
            refuse(item, "unknown key '%.60s'; %s takes settings, groups and draw", item->key,
                   name);
        if (is_chosen)
            put(map_node, item->key, item);
    }
}

/* The descriptor's groups, in a list that may be changed. */
static node *own_groups(node *root) {
    if (!child(root, "groups"))
        return NULL;
    node groups = *child(root, "groups"), copy = groups;
    require_type(&groups, NODE_LIST);
    memset(&copy.children, 0, sizeof copy.children);
    EACH (group, groups.children)
        PUSH(copy.children, *group);
    put(root, "groups", &copy);
    return child(root, "groups");
}

static void put_parameter(node *map_node, const char *name, const node *value) {
    const node *old = entry(map_node, "params");
    if (!old && !value)
        return;
    node params = old ? *old : (node){.type = NODE_MAP, .key = "params", .place = value->place};
    put(&params, name, value);
    put(map_node, "params", &params);
}

static node parse_value(const char *key, const char *text, const char *origin) {
    if (valid_utf8_length(text, strlen(text)) < strlen(text))
        fail(STATUS_BAD_INPUT, "%s: the value is not UTF-8 text", origin);
    node value = {.text = text};
    if (*text == '[' || *text == '{')
        value = parse_tree(text, origin);
    else if (strchr(text, ',') && find_setting(key) < SETTING_COUNT &&
             setting_table[find_setting(key)].type != TYPE_REAL)
        value = parse_tree(textf("[%s]", text), origin);
    value.key = key;
    value.place = origin;
    return value;
}

/* Groups that vary the authors' node solves are the same as the others without those. */
static bool rules_out_authors(const node *value) {
    setting_id id = find_setting(value->key);
    node values = as_list(value);
    EACH (each, values.children)
        if (each->type != NODE_SCALAR || same_name(trimmed(each->text), "authors"))
            return false;
    return id == SET_CONDITIONS || id == SET_NODE_SOLVER;
}

static void drop_variants_of_authors(node *group) {
    const node *conditions = entry(group, setting_table[SET_CONDITIONS].key);
    put(group, setting_table[SET_NEWTON_TOL].key, NULL);
    if (conditions && conditions->type == NODE_SCALAR && same_name(conditions->text, "authors"))
        put(group, setting_table[SET_NODE_SOLVER].key, NULL);
}

static void assign(node *root, const char *assignment) {
    const char *equals = strchr(assignment, '='), *origin = textf("--set %s", assignment);
    if (!equals || equals == assignment)
        fail(STATUS_BAD_INPUT, "%s: expected KEY=VALUE", origin);
    const char *key = trimmed(copy_of(assignment, (size_t)(equals - assignment)));
    const char *dot = strchr(key, '.');
    bool is_parameter = dot && find_setting(copy_of(key, (size_t)(dot - key))) == SET_PARAMS;
    void (*change)(node *, const char *, const node *) = is_parameter ? put_parameter : put;
    node value = parse_value(is_parameter ? dot + 1 : key, trimmed(equals + 1), origin);
    change(root, value.key, &value);
    node *groups = own_groups(root);
    if (!groups)
        return;
    EACH (group, groups->children) {
        if (!is_parameter && rules_out_authors(&value))
            drop_variants_of_authors(group);
        change(group, value.key, NULL);
    }
}

typedef const char *(*relocation)(const char *text, const char *folder);

static void relocate(node *map_node, const char *key, relocation move, const char *folder) {
    const node *given = entry(map_node, key);
    if (!given || given->type == NODE_MAP)
        return;
    node list = as_list(given),
         moved = {.type = NODE_LIST, .key = given->key, .place = given->place};
    EACH (item, list.children) {
        PUSH(moved.children, *item);
        LAST(moved.children).text = move(trimmed(scalar_of(item)), folder);
    }
    put(map_node, key, given->type == NODE_LIST ? &moved : moved.children.items);
}

static const char *anchored(const char *file, const char *folder) {
    return *file == '/' ? file : path_in(absolute_path(folder), file);
}

/* So that the descriptor as run finds its models and methods from the result folder too. */
static const char *anchored_object(const char *text, const char *folder) {
    return is_code_file(text) ? anchored(text, folder) : text;
}

static const char *anchored_scheme(const char *text, const char *folder) {
    return is_scheme_file(text) ? anchored(text, folder) : text;
}

static const char *copied_scheme(const char *text, const char *folder) {
    return is_scheme_file(text) ? path_in(folder, file_name_of(text)) : text;
}

static const char *anchored_table(const char *text, const char *folder) {
    return is_table_file(text) ? anchored(text, folder) : text;
}

static const char *copied_table(const char *text, const char *folder) {
    return is_table_file(text) ? path_in(folder, file_name_of(text)) : text;
}

static void anchor_files(node *map_node, const char *folder, const overrides *changes) {
    relocate(map_node, "method", anchored_table, folder);
    relocate(map_node, "preconditioner", anchored_scheme, folder);
    relocate(map_node, "baseline", anchored_scheme, folder);
    if (!changes)
        return;
    relocate(map_node, "problem", anchored_object, folder);
    relocate(map_node, "method", anchored_object, folder);
}

static void point_map_to_copies(node *map_node) {
    relocate(map_node, "method", copied_table, COPIES_FOLDER);
    relocate(map_node, "preconditioner", copied_scheme, COPIES_FOLDER);
    relocate(map_node, "baseline", copied_scheme, COPIES_FOLDER);
}

void point_to_copies(node *root) {
    point_map_to_copies(root);
    node *groups = own_groups(root);
    if (groups)
        EACH (group, groups->children)
            point_map_to_copies(group);
}

static void prepare(node *map_node, const char *path, const overrides *changes) {
    apply_variant(map_node, "all", changes && changes->all);
    apply_variant(map_node, "quick", changes && changes->quick);
    anchor_files(map_node, folder_of(path), changes);
}

/* Takes the key out. */
static bool is_wanted(node *group, const overrides *changes) {
    require_type(group, NODE_MAP);
    bool needs_all = child_like(group, "only_with_all", SET_BATCH);
    put(group, "only_with_all", NULL);
    const node *conditions = entry(group, "conditions");
    if (changes && changes->ranks_only && conditions && conditions->type == NODE_SCALAR &&
        !same_name(conditions->text, "ranks"))
        return false;
    return !needs_all || (changes && changes->all);
}

static void prepare_groups(node *groups, const char *path, const overrides *changes) {
    size_t kept = 0;
    EACH (group, groups->children) {
        prepare(group, path, changes);
        if (is_wanted(group, changes))
            groups->children.items[kept++] = *group;
    }
    groups->children.count = kept;
}

void apply_overrides(node *root, const char *path, const overrides *changes) {
    prepare(root, path, changes);
    node *groups = own_groups(root);
    if (groups)
        prepare_groups(groups, path, changes);
    if (!changes)
        return;
    EACH (assignment, changes->assignments)
        assign(root, *assignment);
    anchor_files(root, ".", changes);
}
