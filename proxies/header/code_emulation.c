#include "proxies/header/code.h"
#include "proxies/lanes.h"
#include "proxies/operand.h"
#include "base/support/text.h"
#include "base/x86/emit/hooks.h"

/* A whole operand is pisa_all_NAME; its part in the current lane has the plain name. */
static void declare_whole(code *out, const instruction *proposed, const operand *item)
{
    const char *name = item->name;
    if (x86_type_is_vector(item->type)) {
        const element_type *element = lanes_element_of(proposed, item);
        EMIT(out, "    %s pisa_all_%s[%u];\n", element->stored_as, name, item->type->bits / element->bits);
        if (item->role == ROLE_INPUT)
            EMIT(out, "    __builtin_memcpy(pisa_all_%s, &pisa_in_%s, sizeof pisa_all_%s);\n", name, name,
                 name);
    } else if (item->role == ROLE_OUTPUT) {
        EMIT(out, "    %s pisa_all_%s = 0;\n", item->type->name, name);
    }
}

/* Element `index` of the current lane, as the whole vector stores it. */
static const char *stored_element(const operand *item, unsigned count, unsigned index)
{
    if (count == 1)
        return text_intern("pisa_all_%s[pisa_lane]", item->name);
    return text_intern("pisa_all_%s[%u * pisa_lane + %u]", item->name, count, index);
}

/* A small float is read as a float. It is written as a double, so that it can be rounded only once. */
static void declare_elements(code *out, const instruction *proposed, const operand *item)
{
    const element_type *element = lanes_element_of(proposed, item);
    const unsigned count = lanes_elements_in(proposed, item);
    const bool input = item->role == ROLE_INPUT;
    g_autoptr(GPtrArray) values = strings_new();
    for (unsigned i = 0; i < count; i++) {
        const char *stored = stored_element(item, count, i);
        if (input && element->converted)
            strings_addf(values, "pisa_from_%s(%s)", element->name, stored);
        else
            strings_add(values, input ? stored : "0");
    }
    const char *list = strings_join(values, ", ");
    const char *wide = input ? "float" : "double", *type = element->converted ? wide : element->stored_as;
    if (count == 1)
        EMIT(out, "        %s %s = %s;\n", type, item->name, list);
    else
        EMIT(out, "        %s %s[%u] = {%s};\n", type, item->name, count, list);
}

static void keep_elements(code *out, const instruction *proposed, const operand *item)
{
    const element_type *element = lanes_element_of(proposed, item);
    const unsigned count = lanes_elements_in(proposed, item);
    for (unsigned i = 0; i < count; i++) {
        const char *value = count == 1 ? item->name : text_intern("%s[%u]", item->name, i);
        if (element->converted)
            value = text_intern("pisa_to_%s(%s)", element->name, value);
        EMIT(out, "        %s = %s;\n", stored_element(item, count, i), value);
    }
}

static void declare_lane(code *out, const instruction *proposed, const operand *item)
{
    const char *name = item->name;
    const bool input = item->role == ROLE_INPUT;
    if (x86_type_is_vector(item->type))
        declare_elements(out, proposed, item);
    else if (item->type->kind == KIND_MASK && input)
        EMIT(out, "        uint64_t %s = (uint64_t)pisa_in_%s >> pisa_lane & 1;\n", name, name);
    else if (item->type->kind == KIND_MASK)
        EMIT(out, "        uint64_t %s = 0;\n", name);
    else
        EMIT(out, "        %s %s = pisa_%s_%s;\n", operand_c_type(item), name, input ? "in" : "all", name);
}

static void keep_lane(code *out, const instruction *proposed, const operand *item)
{
    const char *name = item->name;
    if (x86_type_is_vector(item->type))
        keep_elements(out, proposed, item);
    else if (item->type->kind == KIND_MASK)
        EMIT(out, "        pisa_all_%s |= (uint64_t)(%s != 0) << pisa_lane;\n", name, name);
    else
        EMIT(out, "        pisa_all_%s = %s;\n", name, name);
}

static void emit_lanes(code *out, const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->role != ROLE_TEMP)
            declare_whole(out, proposed, item);
    EMIT(out, "    unsigned pisa_lane;\n    for (pisa_lane = 0; pisa_lane < %u; pisa_lane++) {\n",
         proposed->lanes);
    EACH (operand, item, proposed->operands)
        if (item->role != ROLE_TEMP)
            declare_lane(out, proposed, item);
    EMIT(out, "        {\n");
    code_snippet(out, &proposed->lane, 12);
    EACH (operand, item, proposed->operands)
        if (item->role == ROLE_OUTPUT)
            keep_lane(out, proposed, item);
    EMIT(out, "    }\n");
    EACH (operand, item, proposed->operands)
        if (operand_is_result(item))
            EMIT(out,
                 "    %s result;\n    __builtin_memcpy(&result, &pisa_all_result, sizeof result);\n"
                 "    return result;\n",
                 item->type->name);
        else if (item->role == ROLE_OUTPUT)
            EMIT(out, "    __builtin_memcpy(pisa_in_%s, &pisa_all_%s, sizeof pisa_all_%s);\n", item->name,
                 item->name, item->name);
    EMIT(out, "}\n");
}

/* A site_emulator, as hooks.h has it. */
static void emit_emulator(code *out, const instruction *proposed)
{
    EMIT(out,
         "#ifdef PISA_EXPORT_EMULATION\nPISA_EXPORT_%s void " EMULATOR_PREFIX "%s(unsigned char "
         "(*pisa_slot)[%d])\n{\n",
         out->extension->name, proposed->name, SLOT_BYTES);
    g_autoptr(GPtrArray) arguments = strings_new();
    g_autoptr(GString) stores = g_string_new(NULL);
    const char *assignment = "";
    for (unsigned i = 0; i < proposed->operands->len; i++) {
        const operand *item = proposed->operands->pdata[i];
        if (item->role == ROLE_TEMP)
            continue;
        const char *name = item->name;
        EMIT(out, "    %s %s;\n    __builtin_memcpy(&%s, pisa_slot[%u], sizeof %s);\n",
             item->type->kind == KIND_IMMEDIATE ? "int" : operand_c_type(item), name, name, i, name);
        if (item->role == ROLE_OUTPUT)
            g_string_append_printf(stores, "    PISA_TO_SLOT(pisa_slot[%u], %s);\n", i, name);
        if (operand_is_result(item))
            assignment = "result = ";
        else
            strings_addf(arguments, "%s%s", item->role == ROLE_OUTPUT ? "&" : "", name);
    }
    EMIT(out, "    %spisa_emulate_%s(%s);\n%s}\n#endif\n", assignment, proposed->name,
         strings_join(arguments, ", "), stores->str);
}

/* The instructions listed above this one that its emulation may call. */
static GPtrArray *callees(const code *out, const instruction *proposed)
{
    GPtrArray *found = g_ptr_array_new();
    EACH (instruction, earlier, out->extension->instructions) {
        if (earlier == proposed)
            break;
        if (strstr(proposed->lane.text ? proposed->lane.text : proposed->emulate.text, earlier->name))
            g_ptr_array_add(found, earlier);
    }
    return found;
}

void code_emulation(code *out, const instruction *proposed)
{
    if (!proposed->lane.text && !proposed->emulate.text) {
        EMIT(out, "#define pisa_emulate_%s pisa_" SEQUENCE_KIND "_%s\n", proposed->name, 0, proposed->name);
        return;
    }
    /* In a projected build their names would give garbage. */
    g_autoptr(GPtrArray) called = callees(out, proposed);
    EACH (instruction, earlier, called) {
        EMIT(out, "#pragma push_macro(\"%s\")\n", earlier->name);
        code_define(out, earlier, "emulate");
    }
    code_signature(out, proposed, "emulate", proposed->lane.text ? "pisa_in_" : "");
    EMIT(out, "    PISA_USE\n");
    if (proposed->lane.text)
        emit_lanes(out, proposed);
    else
        code_snippet(out, &proposed->emulate, 4);
    EACH (instruction, earlier, called)
        EMIT(out, "#pragma pop_macro(\"%s\")\n", earlier->name);
    emit_emulator(out, proposed);
}
