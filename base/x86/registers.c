#include "base/x86/registers.h"
#include "base/support/text.h"

static const fixed_register FIXED[] = {
    {X86_RAX, "a"}, {X86_RBX, "b"}, {X86_RCX, "c"},           {X86_RDX, "d"},
    {X86_RSI, "S"}, {X86_RDI, "D"}, {X86_FIRST_VECTOR, "Yz"},
};

static const struct {
    int first;
    unsigned count;
} PLAIN[OPERAND_KINDS] = {
    [KIND_VECTOR] = {X86_FIRST_VECTOR + 1, 15}, /* xmm0 is implicit in the blends of SSE 4.1 */
    [KIND_MASK] = {X86_FIRST_MASK + 1, 7},      /* k0 cannot be a write mask */
    [KIND_SCALAR] = {X86_R8, 8},
    [KIND_IMMEDIATE] = {X86_NO_REGISTER, 1},
};

const char *x86_register_name(int number, unsigned bits)
{
    static const char *const LEGACY[] = {"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};
    if (number >= X86_FIRST_MASK)
        return text_intern("%%k%d", number - X86_FIRST_MASK);
    if (number >= X86_FIRST_VECTOR)
        return text_intern("%%%cmm%d",
                           bits == 512   ? 'z'
                           : bits == 256 ? 'y'
                                         : 'x',
                           number - X86_FIRST_VECTOR);
    if (number >= X86_R8)
        return text_intern("%%r%d%s", number, bits == 64 ? "" : bits == 32 ? "d" : bits == 16 ? "w" : "b");
    if (bits == 8)
        return text_intern("%%%.*sl", number < X86_RSP ? 1 : 2, LEGACY[number]);
    return text_intern("%%%s%s", bits == 64 ? "r" : bits == 32 ? "e" : "", LEGACY[number]);
}

int x86_register_parse(const char *name, unsigned *bits)
{
    static GHashTable *known; /* a name to its width times X86_REGISTERS, plus its number */
    if (!known) {
        known = g_hash_table_new(g_str_hash, g_str_equal);
        for (unsigned number = 0; number < X86_CARRY; number++) {
            const bool vector = REGISTER(number) & X86_VECTORS;
            for (unsigned width = vector ? 128 : 8; width <= (vector ? 512 : 64); width *= 2)
                g_hash_table_insert(known, (void *)x86_register_name((int)number, width),
                                    GUINT_TO_POINTER(width * X86_REGISTERS + number));
        }
    }
    const unsigned found = GPOINTER_TO_UINT(g_hash_table_lookup(known, name));
    if (bits)
        *bits = found / X86_REGISTERS;
    return found ? (int)(found % X86_REGISTERS) : X86_NO_REGISTER;
}

unsigned x86_plain_registers(operand_kind kind)
{
    return PLAIN[kind].count;
}

int x86_plain_register(operand_kind kind, unsigned index)
{
    return PLAIN[kind].first + (int)(index % PLAIN[kind].count);
}

const fixed_register *x86_fixed_register(const char *name, operand_kind kind, GError **error)
{
    name += *name == '%';
    const int number = x86_register_parse(text_intern("%%%s", name), NULL);
    g_autoptr(GPtrArray) names = strings_new();
    for (const fixed_register *fixed = FIXED; fixed < FIXED + G_N_ELEMENTS(FIXED); fixed++) {
        if (kind != (fixed->number < X86_FIRST_VECTOR ? KIND_SCALAR : KIND_VECTOR))
            continue;
        if (fixed->number == number)
            return fixed;
        strings_add(names, x86_register_name(fixed->number, 64) + 1);
    }
    return FAIL_NULL(error, STATUS_INPUT, "%s", text_suggest(name, names));
}

char *x86_clobber_list(register_set registers)
{
    GString *list = g_string_new("\"cc\"");
    for (; registers; registers &= registers - 1)
        g_string_append_printf(list, ", \"%s\"", x86_register_name(__builtin_ctzll(registers), 64) + 1);
    return g_string_free(list, FALSE);
}

register_set x86_sample_registers(bool masks)
{
    const register_set low = REGISTER(X86_FIRST_VECTOR + 16) - 1;
    return (low & ~REGISTER(X86_RSP) & ~REGISTER(X86_RBP)) |
           (masks ? X86_MASKS & ~REGISTER(X86_FIRST_MASK) : 0);
}

static const struct {
    const char *name;
    operand_kind kind;
    unsigned bits;
    char modifier; /* in an asm statement */
} WIDTHS[] = {
    {"xmm", KIND_VECTOR, 128, 'x'}, {"ymm", KIND_VECTOR, 256, 't'}, {"zmm", KIND_VECTOR, 512, 'g'},
    {"8", KIND_SCALAR, 8, 'b'},     {"16", KIND_SCALAR, 16, 'w'},   {"32", KIND_SCALAR, 32, 'k'},
    {"64", KIND_SCALAR, 64, 'q'},
};

const char *x86_width_names(operand_kind kind)
{
    g_autoptr(GPtrArray) names = strings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(WIDTHS); i++)
        if (WIDTHS[i].kind == kind)
            strings_add(names, WIDTHS[i].name);
    return strings_join(names, " ");
}

const char *x86_at_width(const char *operand, const char *width)
{
    const int number = x86_register_parse(operand, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(WIDTHS); i++) {
        if (!g_str_equal(WIDTHS[i].name, width))
            continue;
        if (number != X86_NO_REGISTER)
            return x86_register_name(number, WIDTHS[i].bits);
        if (g_str_has_prefix(operand, "%["))
            return text_intern("%%%c%s", WIDTHS[i].modifier, operand + 1);
    }
    return text_intern("%s.%s", operand, width);
}
