#include "proxies/reading/mapping.h"
#include "base/support/text.h"

yaml_node_t *value_at(const mapping *r, const char *key)
{
    return yaml_value(r->tree, r->node, key);
}

bool located(const mapping *r, const yaml_node_t *node)
{
    return yaml_locate(r->tree, yaml_line(node), r->error);
}

bool require(const mapping *r, const char *key)
{
    return value_at(r, key) || REFUSE(r, r->node, "'%s' is missing. Add it.", key);
}

bool read_snippet(const mapping *r, const char *key, snippet *into)
{
    const yaml_node_t *node = value_at(r, key);
    return !node || read_snippet_at(r, node, key, into);
}

bool read_snippet_at(const mapping *r, const yaml_node_t *node, const char *key, snippet *into)
{
    const char *text = yaml_text(r->tree, node, key, r->error);
    if (!text)
        return false;
    if (strlen(text) > *r->budget)
        return REFUSE(r, node, "aliases expand past the limit of %zu MiB. Use fewer.",
                      4 * LIMIT_DESCRIPTION_BYTES / MIB);
    *r->budget -= strlen(text);
    *into = (snippet){g_strchomp(g_strdup(text)), yaml_line(node)};
    return true;
}

bool read_name(const mapping *r, const char *key, char **into)
{
    snippet name = {0};
    if (!read_snippet(r, key, &name))
        return false;
    *into = name.text;
    return !name.text || (text_is_identifier(name.text) && strlen(name.text) <= 100) ||
           REFUSE(r, value_at(r, key), "'%.100s' cannot be the %s. Use up to 100 letters, digits and _.",
                  name.text, key);
}

bool read_choice(const mapping *r, const char *key, const char *choices, const char **into)
{
    const yaml_node_t *node = value_at(r, key);
    if (node && !(*into = yaml_text(r->tree, node, key, r->error)))
        return false;
    return !node || (!strchr(*into, ' ') && text_among(*into, choices)) ||
           REFUSE(r, node, "'%s' cannot be '%s'. Choose from: %s.", key, *into, choices);
}

bool read_number(const mapping *r, const char *key, double least, double most, double *into)
{
    const yaml_node_t *node = value_at(r, key);
    const char *text = node ? yaml_text(r->tree, node, key, r->error) : NULL;
    if (!text)
        return !node;
    char *end;
    *into = g_ascii_strtod(text, &end);
    return (end != text && !*end && *into >= least && *into <= most) ||
           REFUSE(r, node, "'%s' cannot be '%.100s'. Give a number from %g to %g.", key, text, least, most);
}
