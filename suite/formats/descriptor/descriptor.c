#include "formats/descriptor/descriptor.h"

#include "support/files.h"
#include "support/statistics.h"

#include <math.h>
#include <string.h>

enum { MAX_NAME_BYTES = 100 };

static const char *const own_keys[] = {
    "format",         "name",    "title",      "caption",     "kind",  "groups",
    "quick",          "step",    "draw",       "watch",       "along", "baseline",
    "baseline_nodes", "targets", "time_label", "value_label", "all",   "may_diverge",
    "only_with_all",  "turns",   NULL};

static void check_keys(const node *map_node, bool top_level) {
    text_list keys = {0};
    for (size_t i = 0; top_level && own_keys[i]; i++)
        PUSH(keys, own_keys[i]);
    PUSH(keys, "part");
    for (setting_id id = 0; id < SETTING_COUNT; id++) {
        PUSH(keys, setting_table[id].key);
        if (setting_table[id].plural)
            PUSH(keys, setting_table[id].plural);
    }
    PUSH(keys, NULL);
    require_known_keys(map_node, keys.items);
    setting_set seen = 0;
    EACH (item, map_node->children) {
        setting_id id = find_setting(item->key);
        if (id < SETTING_COUNT && (seen & ONLY(id)))
            refuse(item, "duplicate key '%s': it is the same as '%s' and '%s'", item->key,
                   setting_table[id].key, setting_table[id].plural);
        seen |= ONLY(id);
    }
}

static void check_all_keys(const node *root) {
    check_keys(root, true);
    const node *groups = child(root, "groups");
    if (!groups)
        return;
    require_type(groups, NODE_LIST);
    EACH (group, groups->children)
        check_keys(group, false);
}

static void check_format(const node *root) {
    require_type(root, NODE_MAP);
    if (!child(root, "format"))
        check_keys(root, true); /* it may be misspelt */
    const node *format = required_child(root, "format");
    if (number_of(format) != DESCRIPTOR_FORMAT)
        refuse(format, "format is %s, and this version of sdcdae reads format %d", format->text,
               DESCRIPTOR_FORMAT);
}

const char *check_experiment_name(const char *name) {
    static const char *const taken[] = {"manifest.json", "claims.csv", "report.html", NULL};
    if (!*name || *name == '.' || strpbrk(name, "/\\") || has_control_characters(name) ||
        strlen(name) > MAX_NAME_BYTES || find_name(name, taken) >= 0)
        return textf("the name '%.100s' cannot be a folder inside the results: it must be one line "
                     "of at most %d bytes, without slashes or a leading dot",
                     name, MAX_NAME_BYTES);
    return NULL;
}

static void read_identity(descriptor *d, const node *root) {
    const node *name = required_child(root, "name"), *kind_node = required_child(root, "kind");
    d->name = trimmed(scalar_of(name));
    if (check_experiment_name(d->name))
        refuse(name, "%s", check_experiment_name(d->name));
    d->title = child_text(root, "title", d->name);
    d->caption = child_text(root, "caption", "");
    const char *kind_name = trimmed(scalar_of(kind_node));
    if (!(d->kind = find_kind(kind_name)))
        refuse(kind_node, "%s", unknown_name("kind", kind_name, kind_names()));
}

/* Reads a value with the rules of the setting `like`. */
static settings settings_like(const node *n, setting_id like) {
    settings scratch = default_settings();
    const char *wrong = set_setting(&scratch, like, scalar_of(n));
    if (wrong)
        refuse(n, "%s",
               n->key && !(SCHEME & ONLY(like)) ? replaced(wrong, setting_table[like].key, n->key)
                                                : wrong);
    return scratch;
}

static double value_like(const node *n, setting_id like) {
    settings scratch = settings_like(n, like);
    return setting_number(&scratch, like);
}

int child_like(const node *map_node, const char *key, setting_id like) {
    return child(map_node, key) ? (int)value_like(child(map_node, key), like) : 0;
}

static number_list list_like(const node *root, const char *key, setting_id like) {
    number_list numbers = {0};
    if (!child(root, key))
        return numbers;
    node values = expanded_values(child(root, key), setting_table[like].type);
    EACH (value, values.children) {
        value->key = key;
        PUSH(numbers, value_like(value, like));
    }
    return numbers;
}

/* Whether the key has the second of its two values, and not the first, which is its default. */
static bool is_second(const node *root, const char *key, const char *first, const char *second) {
    const char *names[] = {first, second, NULL}, *text = child_text(root, key, first);
    if (find_name(text, names) < 0)
        refuse(child(root, key), "%s", unknown_name(key, text, names));
    return same_name(text, second);
}

static bool lists_method(const node *map_node, const char *file) {
    const node *given = setting_in(map_node, SET_METHOD);
    node methods = given ? as_list(given) : (node){0};
    EACH (method, methods.children)
        if (strcmp(file_name_of(scalar_of(method)), file_name_of(file)) == 0)
            return true;
    return false;
}

/* A file is a Butcher table if it is among the methods, and otherwise a preconditioner. */
static settings baseline_in(const node *root) {
    const node *given = child(root, "baseline") ? child(root, "baseline") : &(node){.text = "IE"};
    settings method = default_settings();
    if (set_setting(&method, SET_METHOD, scalar_of(given)) || !is_runge_kutta(&method))
        return settings_like(given, SET_PRECONDITIONER);
    bool is_method = method.method != METHOD_TABLE || lists_method(root, given->text);
    if (child(root, "groups"))
        EACH (group, child(root, "groups")->children)
            is_method |= lists_method(group, given->text);
    return is_method ? method : settings_like(given, SET_PRECONDITIONER);
}

static setting_id setting_along(const descriptor *d, const node *along) {
    if (!along || d->kind->along == ALONG_NOTHING)
        return SETTING_COUNT;
    EACH (c, d->cases)
        if (parameter_value(&c->settings, d->along))
            return SET_PARAMS;
    setting_id id = find_setting(d->along);
    bool is_number = id < SET_SAMPLES && setting_table[id].type >= TYPE_WHOLE;
    return is_number && d->kind->along == ALONG_ANY_NUMBER ? id : SETTING_COUNT;
}

/* Kinds that only look for a parameter may have it in some of their variants alone. */
static void warn_of_idle_along(const descriptor *d, const node *along) {
    if (along && d->kind->along == ALONG_NOTHING)
        warn("%s: along has no effect, as the kind %s has axes of its own", along->place,
             d->kind->name);
    else if (along && d->kind->along == ALONG_ANY_NUMBER && d->along_setting == SETTING_COUNT)
        warn("%s: along has no effect, as '%.60s' is neither among the params nor a setting with "
             "numbers",
             along->place, d->along);
}

static void read_kind_options(descriptor *d, const node *root) {
    d->last_step = is_second(root, "step", "first", "last");
    d->wraps = is_second(root, "turns", "reversals", "wraps");
    d->may_diverge = child_like(root, "may_diverge", SET_BATCH);
    d->only_with_all = child_like(root, "only_with_all", SET_BATCH);
    d->draw = list_like(root, "draw", SET_NODES);
    d->baseline = baseline_in(root);
    d->baseline_nodes = child_like(root, "baseline_nodes", SET_NODES);
    d->along = child_text(root, "along", "work");
    d->time_label = child_text(root, "time_label", "t");
    d->value_label = child_text(root, "value_label", "value");
    d->targets = list_like(root, "targets", SET_E_TOL);
    const node *watch = child(root, "watch");
    double unknown = watch ? number_of(watch) : 1;
    if (watch && (unknown < 1 || unknown > MAX_DRAWN || unknown != floor(unknown)))
        refuse(watch, "watch is %s; it must be a whole number from 1 to %d", watch->text,
               MAX_DRAWN);
    d->watch = (int)unknown;
}

static descriptor *descriptor_from_tree(node root, const char *path, const overrides *changes,
                                        file_source source) {
    descriptor *d = NEW(descriptor, 1);
    d->path = path;
    check_format(&root);
    apply_overrides(&root, path, changes);
    check_format(&root);
    check_all_keys(&root);
    read_identity(d, &root);
    read_kind_options(d, &root);
    expand_cases(d, &root, source);
    d->along_setting = setting_along(d, child(&root, "along"));
    if (changes)
        warn_of_idle_along(d, child(&root, "along"));
    point_to_copies(&root);
    d->as_run = tree_as_yaml(&root);
    return d;
}

typedef struct {
    const char *text, *path;
    const overrides *changes;
    file_source source;
    descriptor *made;
} parsing;

static void parse(void *context) {
    parsing *p = context;
    p->made = descriptor_from_tree(parse_tree(p->text, p->path), p->path, p->changes, p->source);
}

static const char *from_disk(const char *path) {
    return exists(path) ? read_text(path, MAX_SCHEME_BYTES) : NULL;
}

/* Text pasted from a page may have no-break spaces, which YAML takes for letters. They stay
 * wherever that does no harm. */
descriptor *parse_descriptor(const char *text, const char *path, const overrides *changes,
                             file_source source) {
    parsing p = {text, path, changes, source ? source : from_disk, NULL};
    failure ignored;
    if (!strstr(text, NO_BREAK_SPACE) || !attempt(parse, &p, &ignored)) {
        p.text = replaced(text, NO_BREAK_SPACE, " ");
        parse(&p);
    }
    return p.made;
}

descriptor *read_descriptor(const char *path, const overrides *changes) {
    return parse_descriptor(read_text(path, MAX_YAML_BYTES), path, changes, NULL);
}

text_list shipped_experiments(void) {
    text_list files = list_folder(data_file("experiments")), names = {0};
    EACH (file, files)
        if (ends_with(*file, ".yaml"))
            PUSH(names, copy_of(*file, strlen(*file) - strlen(".yaml")));
    return names;
}

const descriptor *shipped_descriptor(const char *name) {
    return read_descriptor(data_file(textf("experiments/%s.yaml", name)), NULL);
}

descriptor_list shipped_variants(const char *name) {
    descriptor_list variants = {0};
    const char *path = textf("%s/%s.yaml", data_file("experiments"), name);
    for (int flags = 0; flags < 4 && exists(path); flags++)
        PUSH(variants, read_descriptor(path, &(overrides){.all = flags & 1, .quick = flags & 2}));
    return variants;
}

const char *locate_descriptor(const char *name) {
    if (exists(name) && !is_folder(name))
        return name;
    const char *file = ends_with(name, ".yaml") ? name : textf("%s.yaml", normal_name(name));
    const char *shipped = path_in(data_file("experiments"), file);
    if (exists(shipped))
        return shipped;
    if (strchr(name, '/') || strchr(name, '.'))
        return name;
    text_list names = shipped_experiments();
    PUSH(names, NULL);
    fail(STATUS_BAD_INPUT, "%s", unknown_name("experiment", name, names.items));
}

settings baseline_for(const descriptor *d, const settings *s) {
    settings wanted = *s;
    if (is_runge_kutta(&d->baseline)) {
        wanted.method = d->baseline.method;
        wanted.method_file = d->baseline.method_file;
        return without_idle_settings(&wanted);
    }
    wanted.preconditioner = d->baseline.preconditioner;
    wanted.preconditioner_file = d->baseline.preconditioner_file;
    return wanted;
}

bool is_drawn(const descriptor *d, int nodes) {
    return d->draw.count == 0 || has_number(&d->draw, nodes);
}
