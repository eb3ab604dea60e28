/* A YAML document as a tree whose nodes know where they came from. */
#ifndef TREE_H
#define TREE_H

#include "support/text.h"

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAP } node_type;

typedef struct node {
    node_type type;
    const char *key;   /* if its parent is a map */
    const char *text;  /* of a scalar */
    const char *place; /* "file:line" */
    LIST(struct node) children;
    size_t weight, height; /* with aliases expanded */
} node;

enum { MAX_YAML_BYTES = 1 << 20 };

/* `origin` names the text in messages. */
node parse_tree(const char *text, const char *origin);
node read_tree(const char *path);
const char *tree_as_yaml(const node *map_node);

PRINTF_LIKE(2, 3) __attribute__((noreturn)) void refuse(const node *at, const char *format, ...);

/* NULL if there is none. */
node *child(const node *map_node, const char *key);
void require_type(const node *n, node_type type);
/* Refuses keys that are not among `keys`, which ends in NULL. */
void require_known_keys(const node *map_node, const char *const *keys);
const node *required_child(const node *map_node, const char *key);
const char *scalar_of(const node *n);
double number_of(const node *n);
const char *child_text(const node *map_node, const char *key, const char *otherwise);
/* A single value stands for a list of one. */
node as_list(const node *n);

#endif
