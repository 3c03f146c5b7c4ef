#include "base/x86/types.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

#define VECTORS(suffix, element)                                                                             \
    {"__m128" suffix, KIND_VECTOR, 128, element}, {"__m256" suffix, KIND_VECTOR, 256, element},              \
    {                                                                                                        \
        "__m512" suffix, KIND_VECTOR, 512, element                                                           \
    }
#define INTEGERS(bits)                                                                                       \
    {"uint" #bits "_t", KIND_SCALAR, bits},                                                                  \
    {                                                                                                        \
        "int" #bits "_t", KIND_SCALAR, bits                                                                  \
    }

static const operand_type TYPES[] = {
    VECTORS("i", NULL),
    VECTORS("", "float"),
    VECTORS("d", "double"),
    VECTORS("h", "half"),
    VECTORS("bh", "bf16"),
    {"float", KIND_VECTOR, 32, "float"},
    {"double", KIND_VECTOR, 64, "double"},
    {"__mmask8", KIND_MASK, 8},
    {"__mmask16", KIND_MASK, 16},
    {"__mmask32", KIND_MASK, 32},
    {"__mmask64", KIND_MASK, 64},
    INTEGERS(8),
    INTEGERS(16),
    INTEGERS(32),
    INTEGERS(64),
    {"int", KIND_SCALAR, 32},
    {"unsigned", KIND_SCALAR, 32},
    {"unsigned int", KIND_SCALAR, 32},
    {"long long", KIND_SCALAR, 64},
    {"unsigned long long", KIND_SCALAR, 64},
    {"size_t", KIND_SCALAR, 64},
    {"const int", KIND_IMMEDIATE, 32},
};

const operand_type *x86_type_find(const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(TYPES); i++) {
        if (g_str_equal(TYPES[i].name, name))
            return &TYPES[i];
        strings_add(names, TYPES[i].name);
    }
    return FAIL_NULL(error, STATUS_INPUT, "unknown type '%s'. %s", name, text_suggest(name, names));
}

void x86_type_requires(const operand_type *type, GPtrArray *features)
{
    const bool mask = type->kind == KIND_MASK;
    if (mask && type->bits > 16)
        strings_add_once(features, "avx512bw");
    if ((mask || type->bits == 512) && !x86_includes_avx512(features))
        strings_add(features, "avx512f");
    if (type->bits == 256 && features->len == 0)
        strings_add(features, "avx2");
}

unsigned x86_working_bits(const operand_type *type)
{
    if (type->kind == KIND_VECTOR)
        return MAX(type->bits, 128);
    return type->kind == KIND_MASK && type->bits <= 16 ? 16 : 64;
}

const operand_type *x86_plain_type(operand_kind kind, unsigned bits)
{
    const operand_type *type = TYPES;
    while (type->kind != kind || type->bits != bits)
        type++;
    return type;
}

const char *x86_type_for_asm(const operand_type *type)
{
    const bool small_floats = type->element && text_among(type->element, "half bf16");
    return small_floats ? text_intern("__m%ui", type->bits) : type->name;
}

const char *x86_constraint(operand_kind kind, bool avx512)
{
    switch (kind) {
    case KIND_VECTOR:
        return avx512 ? "v" : "x";
    case KIND_MASK:
        return "Yk"; /* any but k0 */
    case KIND_SCALAR:
        return "r";
    default:
        return "i";
    }
}

unsigned x86_allocatable(operand_kind kind, bool avx512)
{
    switch (kind) {
    case KIND_VECTOR:
        return avx512 ? 32 : 16;
    case KIND_MASK:
        return 7;
    case KIND_SCALAR:
        return 14; /* all but the pointers to the stack and the frame */
    default:
        return G_MAXUINT;
    }
}
