#include "proxies/reading/yaml_tree.h"
#include "base/support/limits.h"
#include "base/support/text.h"

static bool syntax_error(const char *path, const char *text, const yaml_parser_t *parser, GError **error)
{
    size_t line = parser->problem_mark.line;
    if (parser->error == YAML_READER_ERROR)
        for (size_t i = 0; i < parser->problem_offset && text[i]; i++)
            line += text[i] == '\n';
    g_autoptr(GPtrArray) lines = text_lines(text);
    const char *source = line < lines->len ? lines->pdata[line] : "";
    if (source[strspn(source, " -")] == '\t')
        return FAIL(error, STATUS_INPUT, "%s:%zu: a tab indents this line. YAML takes only spaces.", path,
                    line + 1);
    return FAIL(error, STATUS_INPUT,
                "%s:%zu: not valid YAML: %s. Check the indentation, and put code that holds ': ' under '|'.",
                path, line + 1, parser->problem ? parser->problem : "unreadable");
}

/* libyaml's time grows with the square of the nesting, so the limits apply before the tree is built. */
static bool check_limits(const char *path, const char *text, GError **error)
{
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    int depth = 0, aliases = 0, documents = 0;
    bool ok = true;
    for (yaml_event_type_t type = YAML_NO_EVENT; ok && type != YAML_STREAM_END_EVENT;) {
        yaml_event_t event;
        if (!yaml_parser_parse(&parser, &event)) {
            ok = syntax_error(path, text, &parser, error);
            break;
        }
        type = event.type;
        size_t line = event.start_mark.line + 1;
        depth += type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT;
        depth -= type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT;
        aliases += type == YAML_ALIAS_EVENT || (type == YAML_SCALAR_EVENT && event.data.scalar.anchor);
        documents += type == YAML_DOCUMENT_START_EVENT;
        yaml_event_delete(&event);
        if (depth > LIMIT_YAML_DEPTH)
            ok = FAIL(error, STATUS_INPUT, "%s:%zu: nested deeper than the limit of %d. Flatten it.", path,
                      line, LIMIT_YAML_DEPTH);
        else if (aliases > LIMIT_YAML_ALIASES)
            ok = FAIL(error, STATUS_INPUT, "%s:%zu: more than the limit of %d aliases. Write them out.", path,
                      line, LIMIT_YAML_ALIASES);
        else if (documents > 1)
            ok = FAIL(error, STATUS_INPUT, "%s:%zu: a second document. Give each extension its own file.",
                      path, line);
    }
    yaml_parser_delete(&parser);
    return ok;
}

yaml_tree *yaml_tree_parse(const char *path, const char *text, GError **error)
{
    if (!check_limits(path, text, error))
        return NULL;
    g_autofree yaml_tree *tree = g_new0(yaml_tree, 1);
    tree->path = path;
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
    bool ok = yaml_parser_load(&parser, &tree->document) || syntax_error(path, text, &parser, error);
    yaml_parser_delete(&parser);
    return ok ? g_steal_pointer(&tree) : NULL;
}

void yaml_tree_free(yaml_tree *tree)
{
    yaml_document_delete(&tree->document);
    g_free(tree);
}

int yaml_line(const yaml_node_t *node)
{
    bool block = node->type == YAML_SCALAR_NODE && (node->data.scalar.style == YAML_LITERAL_SCALAR_STYLE ||
                                                    node->data.scalar.style == YAML_FOLDED_SCALAR_STYLE);
    return (int)node->start_mark.line + 1 + block;
}

bool yaml_locate(const yaml_tree *tree, int line, GError **error)
{
    g_prefix_error(error, "%s:%d: ", tree->path, line);
    return false;
}

const char *yaml_text(const yaml_tree *tree, const yaml_node_t *node, const char *key, GError **error)
{
    if (node->type == YAML_SCALAR_NODE && node->data.scalar.length > 0)
        return (const char *)node->data.scalar.value;
    (void)YAML_FAIL(tree, node, error,
                    "'%s' takes text. Give it a value, in quotes if it starts with { or [.", key);
    return NULL;
}

GPtrArray *yaml_items(yaml_tree *tree, yaml_node_t *node, const char *key, GError **error)
{
    if (node->type == YAML_MAPPING_NODE) {
        (void)YAML_FAIL(tree, node, error, "'%s' takes a list. Start each entry with '- '.", key);
        return NULL;
    }
    GPtrArray *items = g_ptr_array_new();
    if (node->type == YAML_SEQUENCE_NODE)
        for (yaml_node_item_t *at = node->data.sequence.items.start; at < node->data.sequence.items.top; at++)
            g_ptr_array_add(items, yaml_document_get_node(&tree->document, *at));
    else if (node->data.scalar.length > 0)
        g_ptr_array_add(items, node);
    return items;
}

static bool add_key(yaml_tree *tree, const yaml_node_t *node, const char *allowed, GPtrArray *keys,
                    GError **error)
{
    const char *key = yaml_text(tree, node, "a key", error);
    if (!key)
        return false;
    if (strings_have(keys, key))
        return YAML_FAIL(tree, node, error, "duplicate key '%s'. Keep one.", key);
    if (allowed && (strchr(key, ' ') || !text_among(key, allowed))) {
        g_autoptr(GPtrArray) names = strings_split(allowed, " ");
        return YAML_FAIL(tree, node, error, "unknown key '%s'. %s", key, text_suggest(key, names));
    }
    if (keys->len >= LIMIT_OPERANDS)
        return YAML_FAIL(tree, node, error, "more than the limit of %d keys. Remove some.", LIMIT_OPERANDS);
    strings_add(keys, key);
    return true;
}

GPtrArray *yaml_keys(yaml_tree *tree, const yaml_node_t *node, const char *what, const char *allowed,
                     GError **error)
{
    if (node->type != YAML_MAPPING_NODE) {
        (void)YAML_FAIL(tree, node, error, "%s must be a mapping. Write it as 'key: value' pairs.", what);
        return NULL;
    }
    g_autoptr(GPtrArray) keys = strings_new();
    for (yaml_node_pair_t *at = node->data.mapping.pairs.start; at < node->data.mapping.pairs.top; at++)
        if (!add_key(tree, yaml_document_get_node(&tree->document, at->key), allowed, keys, error))
            return NULL;
    return g_steal_pointer(&keys);
}

yaml_node_t *yaml_value(yaml_tree *tree, const yaml_node_t *mapping, const char *key)
{
    for (yaml_node_pair_t *at = mapping->data.mapping.pairs.start; at < mapping->data.mapping.pairs.top; at++)
        if (g_str_equal((char *)yaml_document_get_node(&tree->document, at->key)->data.scalar.value, key))
            return yaml_document_get_node(&tree->document, at->value);
    return NULL;
}
