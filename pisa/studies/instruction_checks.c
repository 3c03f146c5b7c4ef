#include "pisa/studies/instruction_checks.h"
#include "proxies/header/code.h"
#include "proxies/operand.h"
#include "base/support/text.h"
#include <inttypes.h>
#include <math.h>

/* Each element is called in one of these ways, since a baseline may treat constants specially. */
typedef enum { LEAST_IMMEDIATE, GREATEST_IMMEDIATE, SOME_IMMEDIATE, ZERO_MASKS, WAYS } way_to_call;

static long long immediate_for(const operand *item, way_to_call way)
{
    const long long span = item->high - item->low;
    const long long offsets[WAYS] = {0, span, span / 3, span / 2};
    return item->low + offsets[way];
}

static void write_call(GString *source, const instruction *proposed, const char *callee, way_to_call way)
{
    g_autoptr(GPtrArray) arguments = strings_new();
    EACH (operand, item, proposed->operands)
        if (item->type->kind == KIND_IMMEDIATE)
            strings_addf(arguments, "%lld", immediate_for(item, way));
        else if (item->type->kind == KIND_MASK && item->role == ROLE_INPUT && way == ZERO_MASKS)
            strings_add(arguments, "0");
        else if (operand_is_parameter(item))
            strings_addf(arguments, "%sv_%s", item->role == ROLE_OUTPUT ? "&" : "", item->name);
    const operand *result = operand_find(proposed, "result", NULL);
    g_string_append_printf(source, "        if (i / 8 %% %d == %d) %s%s(%s);\n", WAYS, way,
                           result && operand_is_result(result) ? "v_result = " : "", callee,
                           strings_join(arguments, ", "));
}

static bool uses_memory(const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->memory != MEMORY_NONE)
            return true;
    return false;
}

static const char *element_name(const operand *item)
{
    return item->element ? item->element->name : item->type->element;
}

/* The bits of each word that an input keeps. Beside memory any integer may be an index, so it stays below
 * 256. A small float stays finite, since builds may make different NaNs of two. */
static uint64_t kept_bits(const instruction *proposed, const operand *item)
{
    const char *element = element_name(item);
    if (element && text_among(element, "half bf16"))
        return 0xbfffbfffbfffbfff;
    if (element && text_among(element, "e4m3 e5m2"))
        return 0xbfbfbfbfbfbfbfbf;
    if (element && text_among(element, "float double"))
        return UINT64_MAX;
    if (!uses_memory(proposed) || item->type->kind == KIND_MASK)
        return UINT64_MAX;
    const unsigned vector_lane = item->element ? item->element->bits : item->type->bits / proposed->lanes;
    const unsigned bits = x86_type_is_vector(item->type) ? CLAMP(vector_lane, 8, 64) : 64;
    return UINT64_MAX / (UINT64_MAX >> (64 - bits)) * 0xff;
}

/* The fields of PISA_KERNEL that make its arrays those of the floats that it gives, or else takes. */
static const char *float_fields(const instruction *proposed)
{
    const operand *chosen = NULL;
    EACH (operand, item, proposed->operands) {
        const bool floats =
            item->role != ROLE_TEMP && element_name(item) && text_among(element_name(item), "float double");
        if (floats && (!chosen || item->role == ROLE_OUTPUT))
            chosen = item;
    }
    if (!chosen || uses_memory(proposed))
        return "";
    const bool single = g_str_equal(element_name(chosen), "float");
    const double usual = chosen->role != ROLE_OUTPUT ? 0 : single ? 1e-5 : 1e-13;
    return text_intern(", .element = PISA_F%d, .tolerance = %a", single ? 32 : 64,
                       isnan(proposed->tolerance) ? usual : proposed->tolerance);
}

/* A function that makes the call with one array for each operand. All pointers are into `table`. Gives the
 * fields of its kernel. */
static const char *write_function(GString *source, const instruction *proposed, const char *function,
                                  const char *callee)
{
    g_autoptr(GString) stores = g_string_new(NULL);
    unsigned inputs = 0, outputs = 0;
    g_string_append_printf(
        source, "static void %s(pisa_data *d)\n{\n%s    for (size_t i = 0; i < 8 * d->n; i += 8) {\n",
        function, uses_memory(proposed) ? "    fill_table();\n" : "");
    EACH (operand, item, proposed->operands) {
        const char *name = item->name, *type = operand_c_type(item);
        if (item->role == ROLE_TEMP || item->type->kind == KIND_IMMEDIATE)
            continue;
        g_string_append_printf(source, "        %s v_%s;\n", type, name);
        if (item->memory != MEMORY_NONE)
            g_string_append_printf(source, "        v_%s = (%s)(table + TABLE_WORDS / 2);\n", name, type);
        else if (item->role == ROLE_INPUT)
            g_string_append_printf(source, "        take(&v_%s, sizeof v_%s, d->in[%u] + i, %#" PRIx64 ");\n",
                                   name, name, inputs++, kept_bits(proposed, item));
        else
            g_string_append_printf(stores, "        __builtin_memcpy(d->out[%u] + i, &v_%s, sizeof v_%s);\n",
                                   outputs++, name, name);
    }
    for (way_to_call way = 0; way < WAYS; way++)
        write_call(source, proposed, callee, way);
    g_string_append_printf(source, "%s    }\n", stores->str);
    if (uses_memory(proposed))
        g_string_append_printf(source, "    __builtin_memcpy(d->out[%u], table, sizeof table);\n", outputs++);
    g_string_append(source, "}\n");
    return text_intern(".inputs = %u, .outputs = %u, .words = 8%s", inputs, outputs, float_fields(proposed));
}

/* The table is as large as an array, and its words are ordinary numbers whether read as floats or as doubles.
 */
static const char HELPERS[] =
    "enum { TABLE_WORDS = 8192 };\n"
    "static uint64_t table[TABLE_WORDS] __attribute__((aligned(64)));\n"
    "static inline void fill_table(void)\n{\n"
    "    for (uint64_t i = 0; i < TABLE_WORDS; i++)\n"
    "        table[i] = (i * 0x9e3779b97f4a7c15 & 0x803fffff803fffff) | 0x3fc000003fc00000;\n}\n"
    "static inline void take(void *value, size_t size, const uint64_t *words, uint64_t bits)\n{\n"
    "    uint64_t kept[8];\n"
    "    for (int i = 0; i < 8; i++)\n        kept[i] = words[i] & bits;\n"
    "    __builtin_memcpy(value, kept, size);\n}\n";

static GString *start_source(const description *extension)
{
    GString *source = g_string_new(NULL);
    g_string_printf(source, "#include <math.h>\n#include <pisa/kernel.h>\n#include <pisa/%s.h>\n%s",
                    extension->name, HELPERS);
    return source;
}

char *instruction_checks_source(const description *extension)
{
    GString *source = start_source(extension);
    EACH (instruction, proposed, extension->instructions) {
        const char *kernel = text_intern("check_%s", proposed->name);
        const char *fields = write_function(source, proposed, kernel, proposed->name);
        g_string_append_printf(source, "PISA_KERNEL(%s, %s);\n", kernel, fields);
    }
    return g_string_free(source, FALSE);
}

char *sequence_checks_source(const description *extension, GArray *checks)
{
    GString *source = start_source(extension);
    EACH (instruction, proposed, extension->instructions) {
        const bool has_c = proposed->lane.text || proposed->emulate.text || proposed->baseline.text;
        for (unsigned i = has_c ? 0 : 1; i < proposed->replaces->len; i++) {
            const char *kernel = text_intern("check_%u", checks->len),
                       *other = text_intern("other_%u", checks->len);
            write_function(source, proposed, other,
                           text_intern("pisa_" SEQUENCE_KIND "_%s", i, proposed->name));
            const char *fields = write_function(source, proposed, kernel, proposed->name);
            g_string_append_printf(source, "PISA_KERNEL(%s, %s, .baseline = %s);\n", kernel, fields, other);
            g_array_append_val(
                checks,
                ((sequence_check){proposed, ((const sequence *)proposed->replaces->pdata[i])->code.line}));
        }
    }
    return g_string_free(source, FALSE);
}
