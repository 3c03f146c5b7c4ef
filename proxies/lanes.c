#include "proxies/lanes.h"
#include "base/support/text.h"

#define INTEGERS(bits)                                                                                       \
    {"uint" #bits "_t", "uint" #bits "_t", bits},                                                            \
    {                                                                                                        \
        "int" #bits "_t", "int" #bits "_t", bits                                                             \
    }

static const element_type ELEMENTS[] = {
    INTEGERS(8),
    INTEGERS(16),
    INTEGERS(32),
    INTEGERS(64),
    {"float", "float", 32},
    {"double", "double", 64},
    {"half", "uint16_t", 16, true},
    {"bf16", "uint16_t", 16, true},
    {"e4m3", "uint8_t", 8, true},
    {"e5m2", "uint8_t", 8, true},
};

const element_type *lanes_element(const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(ELEMENTS); i++) {
        if (g_str_equal(ELEMENTS[i].name, name))
            return &ELEMENTS[i];
        strings_add(names, ELEMENTS[i].name);
    }
    return FAIL_NULL(error, STATUS_INPUT, "unknown type of element '%s'. %s", name,
                     text_suggest(name, names));
}

static bool has_lanes(const operand *item)
{
    return item->role != ROLE_TEMP && x86_type_is_vector(item->type);
}

void lanes_count(instruction *proposed)
{
    unsigned widest = 0, fewest = G_MAXUINT, mask_bits = 1;
    EACH (operand, item, proposed->operands) {
        if (has_lanes(item))
            widest = MAX(widest, item->type->bits);
        if (has_lanes(item) && item->element)
            fewest = MIN(fewest, item->type->bits / item->element->bits);
        if (item->role != ROLE_TEMP && item->type->kind == KIND_MASK)
            mask_bits = item->type->bits;
    }
    if (proposed->lane_bits == 0)
        proposed->lane_bits = fewest == G_MAXUINT ? 64 : widest / fewest;
    proposed->lanes = widest ? widest / proposed->lane_bits : mask_bits;
}

const element_type *lanes_element_of(const instruction *proposed, const operand *vector)
{
    if (vector->element)
        return vector->element;
    return lanes_element(text_intern("uint%u_t", vector->type->bits / proposed->lanes), NULL);
}

unsigned lanes_elements_in(const instruction *proposed, const operand *vector)
{
    const element_type *element = lanes_element_of(proposed, vector);
    return element ? vector->type->bits / proposed->lanes / element->bits : 0;
}

bool lanes_check(const instruction *proposed, GError **error)
{
    bool any_vector = false;
    EACH (operand, item, proposed->operands)
        any_vector |= has_lanes(item);
    EACH (operand, item, proposed->operands) {
        const bool short_mask =
            item->role != ROLE_TEMP && item->type->kind == KIND_MASK && item->type->bits < proposed->lanes;
        if ((short_mask && any_vector) || (has_lanes(item) && lanes_elements_in(proposed, item) == 0))
            return FAIL(
                error, STATUS_INPUT,
                "'%s' does not have %u lanes. Set 'lane_bits' or 'elements', or write 'emulate' instead.",
                item->name, proposed->lanes);
    }
    return true;
}
