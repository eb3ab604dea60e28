#include "formats/descriptor/tree.h"

#include "support/files.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 16, MAX_WEIGHT = 200000, MAX_ALIASES = 1000, BYTES_A_WEIGHT = 64 };

typedef struct {
    yaml_parser_t yaml;
    yaml_event_t event;
    const char *origin;
    map anchors;
    size_t aliases;
} parser;

void refuse(const node *at, const char *format, ...) {
    char cause[1500];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    fail(STATUS_BAD_INPUT, "%s: %s", at->place, cause);
}

static void close_parser(void *object) {
    parser *p = object;
    yaml_event_delete(&p->event);
    yaml_parser_delete(&p->yaml);
}

static yaml_event_type_t advance(parser *p) {
    yaml_event_delete(&p->event);
    if (yaml_parser_parse(&p->yaml, &p->event))
        return p->event.type;
    const char *context =
        p->yaml.context ? textf(" %s from line %zu", p->yaml.context, p->yaml.context_mark.line + 1)
                        : "";
    fail(STATUS_BAD_INPUT, "%s:%zu: this is not valid YAML: %s%s", p->origin,
         p->yaml.problem_mark.line + 1, p->yaml.problem ? p->yaml.problem : "no memory", context);
}

static node resolve_alias(parser *p, const node *here) {
    const char *name = (const char *)p->event.data.alias.anchor;
    const node *target = map_get(&p->anchors, name);
    if (!target)
        refuse(here, "the alias *%.60s has no complete anchor before it", name);
    if (++p->aliases > MAX_ALIASES)
        refuse(here, "more than the limit of %d aliases", MAX_ALIASES);
    return *target;
}

static void adopt(node *parent, node item) {
    parent->weight += item.weight;
    if (item.height >= parent->height)
        parent->height = item.height + 1;
    if (parent->weight > MAX_WEIGHT)
        refuse(&item, "more than the limit of %d values, counting aliases in full", MAX_WEIGHT);
    if (parent->height > MAX_DEPTH)
        refuse(&item, "nesting is deeper than the limit of %d", MAX_DEPTH);
    PUSH(parent->children, item);
}

static node parse_node(parser *p, size_t depth);

static void parse_entries(parser *p, node *parent, size_t depth) {
    map seen = {0};
    while (advance(p) != YAML_MAPPING_END_EVENT) {
        node key = parse_node(p, depth + 1);
        const char *name = normal_name(scalar_of(&key)), *first = map_get(&seen, name);
        if (first)
            refuse(&key, "duplicate key '%.60s', first given at %s", key.text, first);
        map_put(&seen, name, key.place);
        advance(p);
        node value = parse_node(p, depth + 1);
        value.key = trimmed(key.text);
        value.place = key.place;
        value.weight += key.weight - 1;
        adopt(parent, value);
    }
}

static void parse_scalar(const parser *p, node *n) {
    size_t length = p->event.data.scalar.length;
    n->text = copy_of((const char *)p->event.data.scalar.value, length);
    n->weight += length / BYTES_A_WEIGHT;
    if (strlen(n->text) != length)
        refuse(n, "a value holds a NUL character");
}

static node parse_node(parser *p, size_t depth) {
    const yaml_event_t *event = &p->event;
    node n = {.place = textf("%s:%zu", p->origin, event->start_mark.line + 1), .weight = 1};
    if (depth > MAX_DEPTH)
        refuse(&n, "nesting is deeper than the limit of %d", MAX_DEPTH);
    if (event->type == YAML_ALIAS_EVENT)
        return resolve_alias(p, &n);
    n.type = event->type == YAML_SCALAR_EVENT           ? NODE_SCALAR
             : event->type == YAML_SEQUENCE_START_EVENT ? NODE_LIST
                                                        : NODE_MAP;
    const yaml_char_t *named = n.type == NODE_SCALAR ? event->data.scalar.anchor
                               : n.type == NODE_LIST ? event->data.sequence_start.anchor
                                                     : event->data.mapping_start.anchor;
    const char *anchor = named ? textf("%s", named) : NULL;
    if (n.type == NODE_SCALAR)
        parse_scalar(p, &n);
    else if (n.type == NODE_MAP)
        parse_entries(p, &n, depth);
    else
        while (advance(p) != YAML_SEQUENCE_END_EVENT)
            adopt(&n, parse_node(p, depth + 1));
    if (anchor)
        map_put(&p->anchors, anchor, memcpy(NEW(node, 1), &n, sizeof n));
    return n;
}

node parse_tree(const char *text, const char *origin) {
    parser *p = NEW(parser, 1);
    p->origin = origin;
    if (!yaml_parser_initialize(&p->yaml))
        fail(STATUS_ENVIRONMENT, "out of memory");
    pool_defer(close_parser, p);
    yaml_parser_set_input_string(&p->yaml, (const unsigned char *)text, strlen(text));
    advance(p);
    if (advance(p) != YAML_DOCUMENT_START_EVENT)
        fail(STATUS_BAD_INPUT, "%s:1: it is empty", origin);
    advance(p);
    node root = parse_node(p, 0);
    advance(p);
    if (advance(p) != YAML_STREAM_END_EVENT)
        fail(STATUS_BAD_INPUT, "%s:%zu: a second YAML document begins; use a file for each", origin,
             p->event.start_mark.line + 1);
    return root;
}

node read_tree(const char *path) {
    return parse_tree(read_text(path, MAX_YAML_BYTES), path);
}

node *child(const node *map_node, const char *key) {
    EACH (item, map_node->children)
        if (item->key && same_name(item->key, key))
            return item;
    return NULL;
}

void require_type(const node *n, node_type type) {
    static const char *const shapes[] = {"a single value", "a list", "keys with values"};
    if (n->type != type)
        refuse(n, "%s%sexpected %s, but found %s", n->key ? n->key : "", n->key ? ": " : "",
               shapes[type], shapes[n->type]);
}

void require_known_keys(const node *map_node, const char *const *keys) {
    require_type(map_node, NODE_MAP);
    EACH (item, map_node->children)
        if (find_name(item->key, keys) < 0)
            refuse(item, "%s", unknown_name("key", item->key, keys));
}

const node *required_child(const node *map_node, const char *key) {
    const node *found = child(map_node, key);
    if (!found)
        refuse(map_node, "the key '%s' is missing", key);
    return found;
}

const char *scalar_of(const node *n) {
    require_type(n, NODE_SCALAR);
    return n->text;
}

double number_of(const node *n) {
    double value;
    if (!parse_number(trimmed(scalar_of(n)), &value) || !isfinite(value))
        refuse(n, "'%.60s' is not a finite number", n->text);
    return value;
}

const char *child_text(const node *map_node, const char *key, const char *otherwise) {
    const node *found = child(map_node, key);
    return found ? trimmed(scalar_of(found)) : otherwise;
}

node as_list(const node *n) {
    if (n->type == NODE_LIST)
        return *n;
    node list = {.type = NODE_LIST, .key = n->key, .place = n->place};
    PUSH(list.children, *n);
    return list;
}
