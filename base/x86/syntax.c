#include "base/x86/syntax.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

bool x86_is_prefix(const char *word)
{
    return x86_prefix_matters(word) || x86_prefix_pads(word) || text_among(word, "{vex3} {evex}");
}

bool x86_prefix_pads(const char *word)
{
    return text_among(word, "notrack bnd data16 addr32 rex rex64 cs ds es ss") ||
           g_str_has_prefix(word, "rex.");
}

bool x86_prefix_matters(const char *word)
{
    return text_among(word, "lock rep repz repe repnz repne {vex}");
}

bool x86_takes_label(const char *mnemonic)
{
    return *mnemonic == 'j' || g_str_has_prefix(mnemonic, "call") || g_str_has_prefix(mnemonic, "loop");
}

bool x86_jump_reaches_far(const char *mnemonic)
{
    return *mnemonic == 'j' && !g_str_has_suffix(mnemonic, "cxz");
}

bool x86_starts_tls_sequence(const char *operands)
{
    const char *at = strchr(operands, '@');
    return at && (g_ascii_strncasecmp(at, "@tlsgd", 6) == 0 || g_ascii_strncasecmp(at, "@tlsld", 6) == 0);
}

bool x86_operand_fits(const char *word, const operand_type *type, bool memory)
{
    if (pattern_matches("^[-+.\\w]*\\([%\\w, ]+\\)$", word))
        return memory && (type->kind == KIND_VECTOR || type->kind == KIND_SCALAR);
    if (type->kind == KIND_IMMEDIATE)
        return pattern_matches("^\\$-?\\w+$", word);
    unsigned bits;
    const int number = x86_register_parse(word, &bits);
    if (number == X86_NO_REGISTER)
        return false;
    if (type->kind == KIND_VECTOR)
        return bits == MAX(type->bits, 128);
    return REGISTER(number) & (type->kind == KIND_MASK ? X86_MASKS : X86_SCALARS);
}

void x86_drop_empty_masks(GString *assembly)
{
    g_string_replace(assembly, "{%k0}{z}", "", 0);
    g_string_replace(assembly, "{%k0}", "", 0);
}

bool x86_is_register(const char *word)
{
    return pattern_matches(
        "^([re]?([abcd]x|[sd]i|[sbi]p)|[abcd][lh]|([sd]i|[sb]p)l|r([89]|[12]\\d|3[01])[dwb]?|"
        "[xyz]mm([12]?\\d|3[01])|(k|t?mm|st)[0-7]|st|[c-gs]s|[cd]r\\d|bnd[0-3]|[re]iz)$",
        word);
}

x86_marker x86_marker_at(const char *bytes, size_t available, size_t *length)
{
#define BYTES(text) text, sizeof(text) - 1
    static const struct {
        x86_marker marker;
        const char *bytes;
        size_t length;
    } FORMS[] = {
        /* mov $111 or $222 to ebx, and a nop; in IACA's older header, with ud2 on the outer side */
        {MARKER_BEGIN, BYTES("\x0f\x0b\xbb\x6f\0\0\0\x64\x67\x90")},
        {MARKER_END, BYTES("\xbb\xde\0\0\0\x64\x67\x90\x0f\x0b")},
        {MARKER_BEGIN, BYTES("\xbb\x6f\0\0\0\x64\x67\x90")},
        {MARKER_END, BYTES("\xbb\xde\0\0\0\x64\x67\x90")},
        /* for Microsoft's compiler: a store of the same number to gs:111 or gs:222 */
        {MARKER_BEGIN, BYTES("\x65\xc6\x04\x25\x6f\0\0\0\x6f")},
        {MARKER_END, BYTES("\x65\xc6\x04\x25\xde\0\0\0\xde")},
    };
#undef BYTES
    for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++)
        if (FORMS[i].length <= available && memcmp(bytes, FORMS[i].bytes, FORMS[i].length) == 0) {
            *length = FORMS[i].length;
            return FORMS[i].marker;
        }
    return MARKER_NONE;
}

GPtrArray *x86_split_operands(const char *text)
{
    GPtrArray *operands = strings_new();
    int depth = 0;
    for (const char *start = text, *at = text; *text; at++) {
        depth += (*at == '(') - (*at == ')');
        if (!*at || (*at == ',' && depth == 0)) {
            g_ptr_array_add(operands, g_strstrip(g_strndup(start, (size_t)(at - start))));
            start = at + 1;
        }
        if (!*at)
            break;
    }
    return operands;
}

register_set x86_registers_in(const char *operand)
{
    register_set set = 0;
    for (const char *at = operand; (at = strchr(at, '%')); at++) {
        g_autofree char *name = g_strndup(at, 1 + text_identifier_length(at + 1));
        const int number = x86_register_parse(name, NULL);
        set |= number == X86_NO_REGISTER ? 0 : REGISTER(number);
    }
    return set;
}
