/* Multiplies a descriptor's lists out into cases. */
#include "formats/descriptor/descriptor.h"

#include "support/files.h"

#include <math.h>
#include <sdcdae/model.h>
#include <string.h>

enum { MAX_RANGE = 10000 };

/* One list: a setting's values, or a parameter's. */
typedef struct {
    setting_id id;
    const char *parameter;
    node values;
} axis;

typedef struct {
    LIST(axis) axes;
    const char **places;
    const char *part;
} product;

static void add_value(node *list, const node *like, const char *text) {
    if (list->children.count == MAX_CASES)
        refuse(like, "more than the limit of %d cases", MAX_CASES);
    PUSH(list->children, (node){.text = text, .place = like->place});
}

/* Whole numbers go up by one, and others by powers of ten in either direction. */
static void add_range(node *list, const node *range, const char *dots, bool whole) {
    double first, last;
    if (!parse_number(trimmed(copy_of(range->text, (size_t)(dots - range->text))), &first) ||
        !parse_number(trimmed(dots + 2), &last) || dots[2] == '.')
        refuse(range, "'%.60s' is not a range such as 2..8", range->text);
    double steps = whole ? last - first : log10(last / first), count = round(fabs(steps));
    if (!(count <= MAX_RANGE) || fabs(fabs(steps) - count) > 1e-9 || (whole && steps < 0))
        refuse(range, "the range '%.60s' must %s, in at most %d steps", range->text,
               whole ? "rise by whole numbers" : "span powers of ten", MAX_RANGE);
    for (int i = 0; i <= (int)count; i++)
        add_value(list, range,
                  textf("%.14g", whole ? first + i : first * pow(10, steps < 0 ? -i : i)));
}

node expanded_values(const node *n, setting_type type) {
    node given = as_list(n), list = {.type = NODE_LIST, .key = n->key, .place = n->place};
    EACH (item, given.children) {
        const char *dots = strstr(scalar_of(item), "..");
        if (dots && (type == TYPE_WHOLE || type == TYPE_REAL))
            add_range(&list, item, dots, type == TYPE_WHOLE);
        else
            add_value(&list, item, item->text);
    }
    if (list.children.count == 0)
        refuse(n, "the list of %s is empty", n->key);
    return list;
}

const node *setting_in(const node *map_node, setting_id id) {
    const node *found = child(map_node, setting_table[id].key);
    return found || !setting_table[id].plural ? found : child(map_node, setting_table[id].plural);
}

static void add_parameters(product *p, const node *params, const node *overriding) {
    if (!params)
        return;
    require_type(params, NODE_MAP);
    if (params->children.count > SDC_MAX_PARAMETERS)
        refuse(params, "a problem has at most %d parameters", SDC_MAX_PARAMETERS);
    EACH (item, params->children)
        if (!overriding || !child(overriding, item->key))
            PUSH(p->axes, (axis){SET_PARAMS, item->key, expanded_values(item, TYPE_TEXT)});
}

/* Speedups in a league are over the baseline, which is therefore always run. So is a Runge-Kutta
 * method that is named as one. Returns the list that must hold it, or SETTING_COUNT. */
static setting_id list_with_baseline(const descriptor *d) {
    return is_runge_kutta(&d->baseline) ? SET_METHOD
           : d->kind->is_league         ? SET_PRECONDITIONER
                                        : SETTING_COUNT;
}

static void add_baseline(const descriptor *d, node *list) {
    const char *name = setting_text(&d->baseline, list_with_baseline(d));
    const char *path = scheme_file_path(&d->baseline);
    EACH (value, list->children)
        if (path ? strcmp(file_name_of(value->text), name) == 0 : same_name(value->text, name))
            return;
    add_value(list, list, path ? path : name);
}

/* What the kind takes for a key that is missing; NULL for nothing. */
static const char *usual_value(const descriptor *d, setting_id id) {
    if (id == list_with_baseline(d))
        return id == SET_METHOD ? "sdc-c" : "LU";
    return id == SET_PROBLEM                                ? d->kind->usual_problem
           : id == SET_PRECONDITIONER && d->kind->is_league ? "LU"
                                                            : NULL;
}

static product product_of(const descriptor *d, const node *root, const node *group) {
    product p = {.places = NEW(const char *, SETTING_COUNT),
                 .part = child_text(group, "part", child_text(root, "part", NULL))};
    for (setting_id id = 0; id < SETTING_COUNT; id++) {
        const node *shared = setting_in(root, id), *own = setting_in(group, id);
        const node *given = own ? own : shared;
        const node usual = {.text = usual_value(d, id), .place = group->place};
        given = !given && usual.text ? &usual : given;
        p.places[id] = given ? given->place : NULL;
        if (id == SET_PARAMS) {
            add_parameters(&p, shared, own);
            add_parameters(&p, own, NULL);
        } else if (given) {
            PUSH(p.axes, (axis){id, NULL, expanded_values(given, setting_table[id].type)});
            if (id == list_with_baseline(d))
                add_baseline(d, &LAST(p.axes).values);
        }
    }
    if (!p.places[SET_PROBLEM])
        refuse(group, "the key 'problem' is missing");
    return p;
}

static size_t size_of(const product *p, size_t cases_so_far) {
    size_t size = 1;
    EACH (list, p->axes)
        if ((size *= list->values.children.count) > MAX_CASES - cases_so_far)
            refuse(&list->values, "the lists make more than the limit of %d cases", MAX_CASES);
    return size;
}

static void set_value(settings *s, const axis *list, const node *value) {
    const char *wrong = list->parameter ? set_parameter(s, list->parameter, value->text)
                                        : set_setting(s, list->id, value->text);
    if (wrong)
        refuse(value, "%s", wrong);
}

static void multiply(descriptor *d, const product *p, size_t depth, settings s) {
    if (depth == p->axes.count) {
        s = without_idle_settings(&s);
        PUSH(d->cases, (test_case){s, NULL, settings_key(&s, ALL_SETTINGS), p->places, p->part});
        return;
    }
    const axis *list = &p->axes.items[depth];
    EACH (value, list->values.children) {
        settings next = s;
        set_value(&next, list, value);
        multiply(d, p, depth + 1, next);
    }
}

/* Results know a file by its name alone, so two files must not share one. */
static const scheme_file *scheme_file_of(descriptor *d, const settings *s, const char *place,
                                         file_source source) {
    const char *path = scheme_file_path(s);
    bool is_table = s->method == METHOD_TABLE;
    const scheme_file *namesake = NULL;
    EACH (file, d->scheme_files) {
        if (strcmp((*file)->path, path) == 0)
            return *file;
        namesake = same_name(file_name_of((*file)->path), file_name_of(path)) ? *file : namesake;
    }
    const char *text = source(path);
    if (!text)
        fail(STATUS_BAD_INPUT, "%s: there is no %s file %s", place,
             is_table ? "Butcher table" : "preconditioner", path);
    if (namesake && (strcmp(namesake->text, text) != 0 ||
                     strcmp(file_name_of(namesake->path), file_name_of(path)) != 0))
        fail(STATUS_BAD_INPUT, "%s: %s and %s have the same name; rename one", place,
             namesake->path, path);
    if (namesake)
        return namesake;
    scheme_file *file = is_table ? parse_table_file(text, path) : parse_scheme_file(text, path);
    file->number = (int)d->scheme_files.count;
    PUSH(d->scheme_files, file);
    return file;
}

static void attach_matrices(descriptor *d, size_t first, file_source source) {
    for (test_case *c = d->cases.items + first; c < d->cases.items + d->cases.count; c++) {
        if (!scheme_file_path(&c->settings))
            continue;
        const char *place =
            c->places[is_runge_kutta(&c->settings) ? SET_METHOD : SET_PRECONDITIONER];
        const char *wrong =
            use_scheme_file(&c->settings, scheme_file_of(d, &c->settings, place, source));
        if (wrong)
            fail(STATUS_BAD_INPUT, "%s: %s",
                 is_given(&c->settings, SET_NODES) ? c->places[SET_NODES] : place, wrong);
    }
}

static bool differ(const settings *a, const settings *b, setting_id id) {
    if (is_given(a, id) != is_given(b, id))
        return true;
    if (setting_table[id].type == TYPE_TEXT || (SCHEME & ONLY(id)))
        return strcmp(setting_text(a, id), setting_text(b, id)) != 0;
    return setting_number(a, id) != setting_number(b, id);
}

static bool varies(const descriptor *d, setting_id id) {
    const settings *first = NULL;
    EACH (c, d->cases) {
        if (is_runge_kutta(&c->settings) && (settings_passed_over(&c->settings) & ONLY(id)))
            continue;
        first = first ? first : &c->settings;
        if (differ(&c->settings, first, id))
            return true;
    }
    return false;
}

static void name_cases(descriptor *d, const node *root) {
    for (setting_id id = 0; id < SET_SAMPLES; id++)
        d->varying |= varies(d, id) ? ONLY(id) : 0;
    setting_set named = d->varying | ONLY(SET_PROBLEM) | SCHEME | ONLY(SET_NODES) | ONLY(SET_DT);
    map seen = {0};
    EACH (c, d->cases) {
        c->id = settings_label(&c->settings, named, "/");
        if (map_get(&seen, normal_name(c->id)))
            refuse(root, "the case %s appears twice; look for a repeated value", c->id);
        map_put(&seen, normal_name(c->id), c);
    }
}

/* Groups may overlap, above all once --set has replaced what set them apart. And a Runge-Kutta
 * method comes once for each value of the settings that it passes over. */
static void drop_known_cases(descriptor *d, size_t first, map *seen) {
    size_t kept = first;
    for (size_t i = first; i < d->cases.count; i++) {
        test_case c = d->cases.items[i];
        if (!map_get(seen, c.key))
            d->cases.items[kept++] = c;
        if (is_runge_kutta(&c.settings))
            map_put(seen, c.key, d);
    }
    d->cases.count = kept;
    for (size_t i = first; i < kept; i++)
        map_put(seen, d->cases.items[i].key, d);
}

void expand_cases(descriptor *d, const node *root, file_source source) {
    const node whole = {.type = NODE_MAP, .place = root->place};
    node groups = as_list(child(root, "groups") ? child(root, "groups") : &whole);
    if (groups.children.count == 0)
        refuse(&groups, "the list of groups is empty");
    map seen = {0};
    size_t multiplied = 0;
    EACH (group, groups.children) {
        product p = product_of(d, root, group);
        size_t first = d->cases.count;
        multiplied += size_of(&p, multiplied);
        multiply(d, &p, 0, default_settings());
        attach_matrices(d, first, source);
        drop_known_cases(d, first, &seen);
    }
    if (scheme_file_path(&d->baseline)) /* it must not be another file of a case's name */
        scheme_file_of(d, &d->baseline, child(root, "baseline")->place, source);
    name_cases(d, root);
}
