#include "proxies/reading/keys.h"
#include "proxies/lanes.h"
#include "proxies/operand.h"
#include "proxies/reading/prototype.h"
#include "base/support/text.h"

typedef bool entry_reader(const mapping *r, instruction *proposed, const char *name, yaml_node_t *value);

static bool read_entries(const mapping *r, instruction *proposed, const char *key, entry_reader *read)
{
    const yaml_node_t *node = value_at(r, key);
    if (!node)
        return true;
    g_autoptr(GPtrArray) names = yaml_keys(r->tree, node, key, NULL, r->error);
    if (!names)
        return false;
    EACH (char, name, names)
        if (!read(r, proposed, name, yaml_value(r->tree, node, name)))
            return false;
    return true;
}

static bool read_temp(const mapping *r, instruction *proposed, const char *name, yaml_node_t *value)
{
    const char *text = yaml_text(r->tree, value, name, r->error);
    if (!text)
        return false;
    const operand_type *type = x86_type_find(text, r->error);
    return (type && operand_add(proposed, name, type, ROLE_TEMP, r->error)) || located(r, value);
}

static bool read_register(const mapping *r, instruction *proposed, const char *name, yaml_node_t *value)
{
    const char *text = yaml_text(r->tree, value, name, r->error);
    if (!text)
        return false;
    operand *item = operand_find(proposed, name, r->error);
    return (item && operand_fix_register(item, text, r->error)) || located(r, value);
}

static bool read_bound(const yaml_node_t *node, long long *bound)
{
    if (node->type != YAML_SCALAR_NODE)
        return false;
    const char *text = (const char *)node->data.scalar.value;
    char *end;
    *bound = g_ascii_strtoll(text, &end, g_str_has_prefix(text, "0x") ? 16 : 10);
    return end != text && !*end && *bound > G_MININT32 && *bound <= G_MAXINT32;
}

static bool read_range(const mapping *r, instruction *proposed, const char *name, yaml_node_t *value)
{
    operand *item = operand_find(proposed, name, r->error);
    if (!item)
        return located(r, value);
    if (item->type->kind != KIND_IMMEDIATE)
        return REFUSE(r, value, "'%s' is no immediate. Declare it 'const int', or drop its range.", name);
    g_autoptr(GPtrArray) bounds = yaml_items(r->tree, value, name, r->error);
    if (!bounds)
        return false;
    const bool two_numbers = bounds->len == 2 && read_bound(bounds->pdata[0], &item->low) &&
                             read_bound(bounds->pdata[1], &item->high);
    if (!two_numbers || item->low > item->high)
        return REFUSE(r, value, "bad range for '%s'. Write it as [lowest, highest].", name);
    return true;
}

static bool read_tie(const mapping *r, instruction *proposed, const char *name, yaml_node_t *value)
{
    const char *text = yaml_text(r->tree, value, "tied", r->error);
    if (!text)
        return false;
    operand *output = operand_find(proposed, name, r->error);
    const operand *input = output ? operand_find(proposed, text, r->error) : NULL;
    if (!input)
        return located(r, value);
    if (operand_tied_to(proposed, input) || output->role != ROLE_OUTPUT || input->role != ROLE_INPUT ||
        input->pointer || input->type->kind != output->type->kind || input->type->bits != output->type->bits)
        return REFUSE(r, value,
                      "'%s' cannot share the register of '%s'. Tie each output to its own input "
                      "of the same type, or at least of the same width.",
                      text, name);
    output->tied = input;
    return true;
}

static bool read_ties(const mapping *r, instruction *proposed)
{
    yaml_node_t *node = value_at(r, "tied");
    if (node && node->type == YAML_SCALAR_NODE)
        return read_tie(r, proposed, "result", node);
    return read_entries(r, proposed, "tied", read_tie);
}

static bool read_memory(const mapping *r, instruction *proposed, const char *name, yaml_node_t *value)
{
    const char *use = yaml_text(r->tree, value, name, r->error);
    if (!use)
        return false;
    operand *item = operand_find(proposed, name, r->error);
    if (!item)
        return located(r, value);
    if (!item->pointer)
        return REFUSE(r, value, "'%s' is no pointer. Declare it as one, like 'uint32_t *%s'.", name, name);
    if (!g_str_equal(use, "read") && !g_str_equal(use, "write"))
        return REFUSE(r, value, "the memory of '%s' cannot be '%.100s'. Choose from: read write.", name, use);
    item->memory = g_str_equal(use, "write") ? MEMORY_WRITE : MEMORY_READ;
    return item->memory == MEMORY_READ || !g_str_has_prefix(item->pointer, "const ") ||
           REFUSE(r, value, "'%s' points to const, so it cannot be written. Drop the 'const'.", name);
}

static bool read_element(const mapping *r, instruction *proposed, const char *name, yaml_node_t *value)
{
    const char *text = yaml_text(r->tree, value, name, r->error);
    if (!text)
        return false;
    operand *item = operand_find(proposed, name, r->error);
    if (item && !x86_type_is_vector(item->type))
        return REFUSE(r, value, "'%s' is no vector, so it has no elements. Give its type in the prototype.",
                      name);
    return (item && (item->element = lanes_element(text, r->error))) || located(r, value);
}

static bool read_prototype(const mapping *r, instruction *proposed)
{
    const yaml_node_t *node = value_at(r, "memory");
    g_autoptr(GPtrArray) memory = node ? yaml_keys(r->tree, node, "memory", NULL, r->error) : strings_new();
    if (!memory || !read_snippet(r, "intrinsic", &proposed->prototype))
        return false;
    return prototype_parse(proposed, proposed->prototype.text, memory, r->error) ||
           yaml_locate(r->tree, proposed->prototype.line, r->error);
}

static bool read_fold(const mapping *r, instruction *proposed)
{
    g_autofree char *name = NULL;
    const yaml_node_t *node = value_at(r, "fold");
    if (!node || !read_name(r, "fold", &name))
        return !node;
    operand *item = operand_find(proposed, name, r->error);
    if (!item)
        return located(r, node);
    EACH (operand, other, proposed->operands)
        if (other->memory != MEMORY_NONE)
            return REFUSE(r, node,
                          "'%s' is in memory already, and an instruction has one address. Drop 'fold'.",
                          other->name);
    const bool loadable = item->type->kind == KIND_VECTOR || item->type->kind == KIND_SCALAR;
    if (item->role != ROLE_INPUT || !loadable || operand_tied_to(proposed, item))
        return REFUSE(r, node,
                      "'%s' cannot come from memory. Name a vector or scalar input that is not tied.", name);
    item->folds = true;
    return true;
}

bool operand_keys_declare(const mapping *r, instruction *proposed)
{
    const char *bits = "0";
    if (!read_choice(r, "lane_bits", "8 16 32 64", &bits) || !read_prototype(r, proposed) ||
        !read_entries(r, proposed, "memory", read_memory) ||
        !read_entries(r, proposed, "elements", read_element))
        return false;
    proposed->lane_bits = (unsigned)g_ascii_strtoull(bits, NULL, 10);
    lanes_count(proposed);
    return read_ties(r, proposed) && read_fold(r, proposed);
}

bool operand_keys_refine(const mapping *r, instruction *proposed)
{
    if (!read_entries(r, proposed, "temps", read_temp))
        return false;
    EACH (operand, item, proposed->operands) {
        item->low = 1;
        item->high = (long long)proposed->lane_bits - 1;
    }
    return read_entries(r, proposed, "registers", read_register) &&
           read_entries(r, proposed, "range", read_range);
}
