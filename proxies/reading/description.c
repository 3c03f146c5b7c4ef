#include "proxies/reading/description.h"
#include "proxies/reading/keys.h"
#include "proxies/lanes.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/x86/host/cpu.h"
#include "base/support/text.h"
#include <math.h>

static const char INSTRUCTION_KEYS[] = "mnemonic intrinsic proxy lane emulate lane_bits baseline cautious "
                                       "feature optional tied temps registers range syntax real native "
                                       "memory elements fold tolerance hardware replaces";

static bool read_template(const mapping *r, const instruction *proposed, const char *key, snippet *into)
{
    int offset = 0;
    return read_snippet(r, key, into) &&
           (!into->text || template_check(proposed, into->text, &offset, r->error) ||
            yaml_locate(r->tree, into->line + offset, r->error));
}

static bool read_form(const mapping *r, const instruction *proposed, const char *key, form *into)
{
    snippet source = {0};
    const bool good = read_template(r, proposed, key, &source);
    *into = (form){source.text, source.line};
    return good;
}

static void sequence_free(sequence *each)
{
    g_free(each->code.text);
    g_free(each);
}

static bool read_sequence(const mapping *r, instruction *proposed, const yaml_node_t *node)
{
    snippet source = {0};
    int offset = 0;
    if (!read_snippet_at(r, node, "replaces", &source))
        return false;
    sequence *added = g_new0(sequence, 1);
    added->code = (form){source.text, source.line};
    g_ptr_array_add(proposed->replaces, added);
    return template_check(proposed, source.text, &offset, r->error) ||
           yaml_locate(r->tree, source.line + offset, r->error);
}

static bool read_replaces(const mapping *r, instruction *proposed)
{
    yaml_node_t *node = value_at(r, "replaces");
    if (!node || node->type != YAML_SEQUENCE_NODE)
        return !node || read_sequence(r, proposed, node);
    g_autoptr(GPtrArray) nodes = yaml_items(r->tree, node, "replaces", r->error);
    if (nodes->len == 0 || nodes->len > LIMIT_SEQUENCES)
        return REFUSE(r, node, "%u sequences. List at least one, and at most the limit of %d.", nodes->len,
                      LIMIT_SEQUENCES);
    EACH (yaml_node_t, item, nodes)
        if (!read_sequence(r, proposed, item))
            return false;
    return true;
}

static bool check_lanes(const mapping *r, const instruction *proposed)
{
    if (proposed->lane.text ? proposed->emulate.text != NULL
                            : !proposed->emulate.text && proposed->replaces->len == 0)
        return REFUSE(
            r, r->node,
            "%s needs exactly one of 'lane' and 'emulate', or 'replaces'. Say once what it computes.",
            proposed->name);
    if (!proposed->lane.text)
        return true;
    EACH (operand, item, proposed->operands) {
        const bool in_register = item->role == ROLE_OUTPUT && !x86_type_is_vector(item->type);
        const char *indexed = text_intern("(^|[^\\w.>])%s\\s*\\[", item->name);
        if (in_register && !operand_is_result(item) &&
            g_regex_match_simple(indexed, proposed->lane.text, G_REGEX_RAW, 0))
            return operand_refuse_as_memory(item->name, r->error) || located(r, value_at(r, "lane"));
    }
    return lanes_check(proposed, r->error) || located(r, value_at(r, "lane"));
}

static bool read_instruction(const mapping *r, instruction *proposed)
{
    g_autoptr(GPtrArray) keys = yaml_keys(r->tree, r->node, "an instruction", INSTRUCTION_KEYS, r->error);
    const char *optional = "false";
    proposed->tolerance = (double)NAN;
    if (!keys || !require(r, "mnemonic") || !require(r, "intrinsic") ||
        !read_name(r, "mnemonic", &proposed->mnemonic) || !read_name(r, "feature", &proposed->feature) ||
        !read_choice(r, "optional", "true false yes no True False", &optional) ||
        !read_number(r, "tolerance", 0, 1, &proposed->tolerance))
        return false;
    proposed->optional = text_among(optional, "true yes True");
    if (!proposed->feature)
        proposed->feature = g_strdup(proposed->mnemonic);

    if (!operand_keys_declare(r, proposed) || !read_template(r, proposed, "syntax", &proposed->syntax) ||
        !operand_keys_refine(r, proposed) || !read_snippet(r, "lane", &proposed->lane) ||
        !read_snippet(r, "emulate", &proposed->emulate) ||
        !read_snippet(r, "baseline", &proposed->baseline) || !read_snippet(r, "native", &proposed->native) ||
        !read_form(r, proposed, "proxy", &proposed->proxy) ||
        !read_form(r, proposed, "cautious", &proposed->cautious) ||
        !read_form(r, proposed, "real", &proposed->real) || !read_replaces(r, proposed) ||
        !hardware_key_read(r, proposed))
        return false;
    if (!proposed->proxy.text && !proposed->hardware.line)
        return REFUSE(r, r->node,
                      "'hardware' and 'proxy' are both missing. Add one, such as 'hardware: {unit: add}'.");
    if (proposed->native.text && !proposed->real.text)
        return REFUSE(r, value_at(r, "native"),
                      "'native' is for an instruction that exists. Give its 'real' form too.");
    if (!proposed->syntax.text)
        proposed->syntax = (snippet){g_strdup(operands_in_order(proposed, false)), proposed->line};
    g_strdelimit(proposed->syntax.text, "\n\t", ' ');
    return check_lanes(r, proposed);
}

static void instruction_free(instruction *proposed)
{
    char *strings[] = {proposed->mnemonic,        proposed->feature,       proposed->name,
                       proposed->lane.text,       proposed->emulate.text,  proposed->prototype.text,
                       proposed->syntax.text,     proposed->baseline.text, proposed->cautious.text,
                       proposed->proxy.text,      proposed->real.text,     proposed->shell.text,
                       proposed->lean_shell.text, proposed->native.text};
    for (size_t i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
    g_ptr_array_unref(proposed->operands);
    g_ptr_array_unref(proposed->replaces);
    g_free(proposed->waits);
    g_free(proposed);
}

static bool check_against_earlier(const mapping *r, const description *extension, const instruction *proposed)
{
    EACH (instruction, earlier, extension->instructions) {
        if (earlier == proposed)
            break;
        if (g_str_equal(earlier->name, proposed->name))
            return REFUSE(r, value_at(r, "intrinsic"),
                          "duplicate intrinsic %s, first on line %d. Rename one.", proposed->name,
                          earlier->prototype.line);
        if (g_ascii_strcasecmp(earlier->feature, proposed->feature) == 0 &&
            (earlier->optional != proposed->optional || !g_str_equal(earlier->feature, proposed->feature)))
            return REFUSE(r, r->node,
                          "feature '%s' differs from line %d in spelling or in 'optional'. "
                          "Make them agree.",
                          proposed->feature, earlier->line);
    }
    return true;
}

static bool read_instructions(const mapping *r, description *extension)
{
    yaml_node_t *list = value_at(r, "instructions");
    g_autoptr(GPtrArray) nodes = yaml_items(r->tree, list, "instructions", r->error);
    if (!nodes)
        return false;
    if (nodes->len == 0 || nodes->len > LIMIT_INSTRUCTIONS)
        return REFUSE(r, list, "%u instructions. List at least one, and at most the limit of %d.", nodes->len,
                      LIMIT_INSTRUCTIONS);
    EACH (yaml_node_t, node, nodes) {
        instruction *proposed = g_new0(instruction, 1);
        proposed->extension = extension;
        proposed->replaces = LIST_NEW(sequence_free);
        proposed->line = yaml_line(node);
        proposed->waits = g_new0(form_waits, 1);
        proposed->operands = g_ptr_array_new_with_free_func((GDestroyNotify)operand_free);
        g_ptr_array_add(extension->instructions, proposed);
        const mapping inner = {r->tree, node, r->budget, r->error};
        if (!read_instruction(&inner, proposed) || !check_against_earlier(&inner, extension, proposed))
            return false;
    }
    return true;
}

static bool read_requires(const mapping *r, description *extension)
{
    if (!value_at(r, "requires"))
        return true;
    g_autoptr(GPtrArray) nodes = yaml_items(r->tree, value_at(r, "requires"), "requires", r->error);
    g_autoptr(GPtrArray) known = cpu_known_features();
    if (!nodes)
        return false;
    EACH (yaml_node_t, node, nodes) {
        const char *name = yaml_text(r->tree, node, "requires", r->error);
        if (!name)
            return false;
        if (!strings_have(known, name)) {
            return REFUSE(r, node, "unknown CPU feature '%s'. %s", name, text_suggest(name, known));
        }
        strings_add_once(extension->requires, name);
    }
    return true;
}

/* Registers imply features, whether or not `requires` names them. */
static void add_implied_requires(description *extension)
{
    EACH (instruction, proposed, extension->instructions)
        EACH (operand, item, proposed->operands)
            x86_type_requires(item->type, extension->requires);
}

static bool read_description(const mapping *r, description *extension)
{
    g_autoptr(GPtrArray) keys =
        yaml_keys(r->tree, r->node, "a description", "extension requires instructions", r->error);
    if (!keys || !require(r, "extension") || !require(r, "instructions") ||
        !read_name(r, "extension", &extension->name))
        return false;
    if (text_among(extension->name, "kernel mod128") || g_str_has_prefix(extension->name, "pisa"))
        return REFUSE(r, value_at(r, "extension"),
                      "the name '%s' is reserved, like kernel, mod128 and pisa*. "
                      "Choose another.",
                      extension->name);
    if (!read_requires(r, extension) || !read_instructions(r, extension))
        return false;
    add_implied_requires(extension);
    return true;
}

description *description_parse(const char *path, const char *text, GError **error)
{
    g_autoptr(yaml_tree) tree = yaml_tree_parse(path, text, error);
    if (!tree)
        return NULL;
    size_t budget = 4 * LIMIT_DESCRIPTION_BYTES;
    const mapping root = {tree, yaml_document_get_root_node(&tree->document), &budget, error};
    if (!root.node)
        return FAIL_NULL(error, STATUS_INPUT, "%s:1: the description is empty. 'pisa init' writes a starter.",
                         path);
    g_autoptr(description) extension = g_new0(description, 1);
    extension->path = g_strdup(path);
    extension->requires = strings_new();
    extension->instructions = g_ptr_array_new_with_free_func((GDestroyNotify)instruction_free);
    return read_description(&root, extension) ? g_steal_pointer(&extension) : NULL;
}

description *description_load(const char *path, GError **error)
{
    g_autofree char *text = text_load(path, LIMIT_DESCRIPTION_BYTES, error);
    return text ? description_parse(path, text, error) : NULL;
}

void description_free(description *extension)
{
    g_free(extension->name);
    g_free(extension->path);
    g_ptr_array_unref(extension->requires);
    g_ptr_array_unref(extension->instructions);
    g_free(extension);
}
