#include "proxies/operand.h"
#include "proxies/lanes.h"
#include "base/support/text.h"

operand *operand_add(instruction *proposed, const char *name, const operand_type *type, operand_role role,
                     GError **error)
{
    if (!text_is_identifier(name) || g_str_has_prefix(name, "pisa_"))
        error_set(error, STATUS_INPUT, "'%s' cannot name an operand. Use a C name without 'pisa_'.", name);
    else if (operand_find(proposed, name, NULL))
        error_set(error, STATUS_INPUT, "duplicate operand '%s'. Rename one.", name);
    else if (proposed->operands->len >= LIMIT_OPERANDS)
        error_set(error, STATUS_INPUT, "more than the limit of %d operands. Split it.", LIMIT_OPERANDS);
    else if (type->kind == KIND_IMMEDIATE && role != ROLE_INPUT)
        error_set(error, STATUS_INPUT, "'%s' is an immediate, so it must be an input. Use uint32_t.", name);
    else {
        operand *item = g_new(operand, 1);
        *item =
            (operand){.name = g_strdup(name), .type = type, .role = role, .index = proposed->operands->len};
        if (x86_type_is_vector(type) && type->element)
            item->element = lanes_element(type->element, NULL);
        g_ptr_array_add(proposed->operands, item);
        return item;
    }
    return NULL;
}

void operand_free(operand *item)
{
    g_free(item->name);
    g_free(item);
}

operand *operand_find(const instruction *proposed, const char *name, GError **error)
{
    EACH (operand, item, proposed->operands)
        if (g_str_equal(item->name, name))
            return item;
    if (error) {
        g_autoptr(GPtrArray) names = strings_new();
        EACH (operand, item, proposed->operands)
            strings_add(names, item->name);
        error_set(error, STATUS_INPUT, "unknown operand '%s'. %s", name, text_suggest(name, names));
    }
    return NULL;
}

bool operand_is_result(const operand *item)
{
    return item->role == ROLE_OUTPUT && g_str_equal(item->name, "result");
}

bool operand_is_parameter(const operand *item)
{
    return item->role != ROLE_TEMP && !operand_is_result(item);
}

const operand *operand_tied_to(const instruction *proposed, const operand *input)
{
    EACH (operand, output, proposed->operands)
        if (output->tied == input)
            return output;
    return NULL;
}

const operand *operand_holder(const instruction *proposed, const operand *item)
{
    EACH (operand, output, proposed->operands)
        if (item->role == ROLE_INPUT && output->role == ROLE_OUTPUT &&
            (output->tied == item || (output->fixed && output->fixed == item->fixed)))
            return output;
    return item;
}

bool operand_is_source(const operand *item)
{
    return item->role == ROLE_INPUT && item->type->kind != KIND_IMMEDIATE;
}

x86_bank operand_bank(const instruction *proposed, operand_kind kind)
{
    x86_bank bank = {kind};
    EACH (operand, item, proposed->operands)
        if (item->type->kind == kind && item->role != ROLE_TEMP && !item->memory)
            bank.bits = MAX(bank.bits, x86_working_bits(item->type));
    return bank;
}

x86_bank operand_main_bank(const instruction *proposed)
{
    const operand_kind kinds[] = {KIND_VECTOR, KIND_SCALAR, KIND_MASK};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (operand_bank(proposed, kinds[i]).bits)
            return operand_bank(proposed, kinds[i]);
    return (x86_bank){KIND_SCALAR, 64};
}

bool operand_fix_register(operand *item, const char *name, GError **error)
{
    item->fixed = x86_fixed_register(name, item->type->kind, error);
    if (!item->fixed)
        g_prefix_error(error, "'%s' cannot be fixed in register '%s'. ", item->name, name + (*name == '%'));
    return item->fixed != NULL;
}

const char *operand_sample(const operand *item, unsigned index)
{
    if (item->type->kind == KIND_IMMEDIATE)
        return text_intern("$%lld", item->low);
    const int number = item->fixed ? item->fixed->number : x86_plain_register(item->type->kind, index);
    return x86_register_name(number, item->type->bits);
}

const char *operand_c_type(const operand *item)
{
    return item->pointer ? item->pointer : item->type->name;
}

bool operand_refuse_as_memory(const char *name, GError **error)
{
    return FAIL(
        error, STATUS_INPUT,
        "'%s' is a pointer, so an output in a register. For memory, add 'memory: {%s: write}', or make it "
        "a pointer to const.",
        name, name);
}

const char *operands_in_order(const instruction *proposed, bool with_tied)
{
    g_autoptr(GPtrArray) words = strings_new();
    EACH (operand, item, proposed->operands) {
        if (item->role == ROLE_INPUT && (with_tied || !operand_tied_to(proposed, item)))
            g_ptr_array_insert(words, 0, g_strdup_printf(item->pointer ? "($%s)" : "$%s", item->name));
        else if (item->role == ROLE_OUTPUT)
            strings_addf(words, "$%s", item->name);
    }
    return strings_join(words, ", ");
}

bool instruction_changes_flags(const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_SCALAR && !item->pointer && !item->spare)
            return true;
    return false;
}
