/* Reads the values of one mapping in a description. Every failure names the file and the line. */
#pragma once
#include "proxies/extension.h"
#include "proxies/reading/yaml_tree.h"

typedef struct {
    yaml_tree *tree;
    const yaml_node_t *node;
    size_t *budget; /* bytes of text left, which aliases could otherwise multiply */
    GError **error;
} mapping;

#define REFUSE(r, node, ...) YAML_FAIL((r)->tree, node, (r)->error, __VA_ARGS__)

/* NULL if the key is absent. */
yaml_node_t *value_at(const mapping *r, const char *key);

/* Puts the node's place before the error that has just been set, and is false. */
bool located(const mapping *r, const yaml_node_t *node);

bool require(const mapping *r, const char *key);

bool read_snippet_at(const mapping *r, const yaml_node_t *node, const char *key, snippet *into);

/* These leave `into` as it is if the key is absent. */
bool read_snippet(const mapping *r, const char *key, snippet *into);
bool read_name(const mapping *r, const char *key, char **into);
bool read_choice(const mapping *r, const char *key, const char *choices, const char **into);
bool read_number(const mapping *r, const char *key, double least, double most, double *into);
