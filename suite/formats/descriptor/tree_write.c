#include "formats/descriptor/tree.h"

#include <string.h>
#include <yaml.h>

static int collect(void *text, unsigned char *bytes, size_t length) {
    append_bytes(text, (const char *)bytes, length);
    return 1;
}

static int add_scalar(yaml_document_t *document, const char *text) {
    return yaml_document_add_scalar(document, NULL, (yaml_char_t *)text, (int)strlen(text),
                                    YAML_ANY_SCALAR_STYLE);
}

static int add_node(yaml_document_t *document, const node *n) {
    if (n->type == NODE_SCALAR)
        return add_scalar(document, n->text);
    bool flat = n->children.count == 0 || n->children.items[0].type == NODE_SCALAR;
    int index =
        n->type == NODE_MAP
            ? yaml_document_add_mapping(document, NULL, YAML_BLOCK_MAPPING_STYLE)
            : yaml_document_add_sequence(
                  document, NULL, flat ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE);
    EACH (item, n->children) {
        int key = n->type == NODE_MAP ? add_scalar(document, item->key) : -1;
        int value = add_node(document, item);
        if (!index || !key || !value)
            return 0;
        if (n->type == NODE_MAP)
            yaml_document_append_mapping_pair(document, index, key, value);
        else
            yaml_document_append_sequence_item(document, index, value);
    }
    return index;
}

const char *tree_as_yaml(const node *map_node) {
    buffer text = {0};
    yaml_document_t document;
    yaml_emitter_t emitter;
    if (!yaml_document_initialize(&document, NULL, NULL, NULL, 1, 1) ||
        !yaml_emitter_initialize(&emitter))
        fail(STATUS_ENVIRONMENT, "out of memory");
    yaml_emitter_set_output(&emitter, collect, &text);
    yaml_emitter_set_unicode(&emitter, 1);
    yaml_emitter_set_width(&emitter, 100);
    bool built = add_node(&document, map_node);
    bool written = built && yaml_emitter_dump(&emitter, &document) && yaml_emitter_flush(&emitter);
    if (!built)
        yaml_document_delete(&document);
    yaml_emitter_delete(&emitter);
    if (!written)
        refuse(map_node, "it cannot be written back as YAML");
    return contents(&text);
}
