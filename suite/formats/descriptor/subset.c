/* Writes some of an experiment's cases as a descriptor of their own, for another program to run.
 * It has only the keys that those cases need, so that an older program can read it. */
#include "formats/descriptor/descriptor.h"

#include <string.h>

static void add_scalar(node *map_node, const char *key, const char *text) {
    PUSH(map_node->children, (node){.key = key, .text = text});
}

static node parameters_of(const settings *s) {
    node params = {.type = NODE_MAP, .key = setting_table[SET_PARAMS].key};
    text_list pairs = split(s->params, ';');
    EACH (pair, pairs)
        add_scalar(&params, copy_of(*pair, strcspn(*pair, "=")), strchr(*pair, '=') + 1);
    return params;
}

/* Files keep their whole paths. */
static const char *whole_text(const settings *s, setting_id id) {
    if (id == SET_METHOD && s->method >= METHOD_FILE)
        return s->method_file;
    if (id == SET_PRECONDITIONER && s->preconditioner == SDC_CUSTOM)
        return s->preconditioner_file;
    return id == SET_PROBLEM ? s->problem : setting_text(s, id);
}

static node group_of(const settings *s) {
    node group = {.type = NODE_MAP};
    for (setting_id id = 0; id < SETTING_COUNT; id++) {
        if (!is_given(s, id) || id == SET_SAMPLES)
            continue;
        if (id == SET_PARAMS)
            PUSH(group.children, parameters_of(s));
        else
            add_scalar(&group, setting_table[id].key, whole_text(s, id));
    }
    return group;
}

const char *subset_as_yaml(const descriptor *d, const case_list *cases, int samples) {
    node root = {.type = NODE_MAP, .place = d->path}, groups = {.type = NODE_LIST, .key = "groups"};
    add_scalar(&root, "format", textf("%d", DESCRIPTOR_FORMAT));
    add_scalar(&root, "name", SUBSET_NAME);
    add_scalar(&root, "kind", times_one_step(d->kind) ? "sweeps" : "work-precision");
    add_scalar(&root, "samples", textf("%d", samples));
    if (d->last_step)
        add_scalar(&root, "step", "last");
    EACH (c, *cases)
        PUSH(groups.children, group_of(&c->settings));
    PUSH(root.children, groups);
    return tree_as_yaml(&root);
}
