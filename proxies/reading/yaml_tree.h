/* A YAML document as a tree, within the limits on nesting and aliases. Every error names file and line. */
#pragma once
#include "base/support/error.h"
#include <yaml.h>

typedef struct {
    const char *path;
    yaml_document_t document;
} yaml_tree;

yaml_tree *yaml_tree_parse(const char *path, const char *text, GError **error);
void yaml_tree_free(yaml_tree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(yaml_tree, yaml_tree_free)

/* The line on which the node's content starts. */
int yaml_line(const yaml_node_t *node);

/* Puts "file:line: " before the error's message. Always false. */
bool yaml_locate(const yaml_tree *tree, int line, GError **error);
#define YAML_FAIL(tree, node, error, ...)                                                                    \
    (error_set(error, STATUS_INPUT, __VA_ARGS__), yaml_locate(tree, yaml_line(node), error), false)

/* The node's text, or an error that says `key` takes text. */
const char *yaml_text(const yaml_tree *tree, const yaml_node_t *node, const char *key, GError **error);

/* The nodes of a sequence. A scalar counts as a sequence of one. */
GPtrArray *yaml_items(yaml_tree *tree, yaml_node_t *node, const char *key, GError **error);

/* The keys of a mapping, which must differ and, if `allowed` is given, be among its words. */
GPtrArray *yaml_keys(yaml_tree *tree, const yaml_node_t *node, const char *what, const char *allowed,
                     GError **error);

/* The value at `key` of a mapping that yaml_keys has accepted, or NULL. */
yaml_node_t *yaml_value(yaml_tree *tree, const yaml_node_t *mapping, const char *key);
