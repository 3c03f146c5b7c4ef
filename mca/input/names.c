#include "mca/input/names.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"

name_table *name_table_new(void)
{
    name_table *names = g_new(name_table, 1);
    *names = (name_table){g_hash_table_new(g_str_hash, g_str_equal),
                          g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    return names;
}

void name_table_free(name_table *names)
{
    g_hash_table_unref(names->safe);
    g_hash_table_unref(names->original);
    g_free(names);
}

const char *names_fresh(name_table *names, const char *name)
{
    char *safe = g_strdup_printf("pisa.name.%u", g_hash_table_size(names->original)), *kept = g_strdup(name);
    g_hash_table_insert(names->original, safe, kept);
    return safe;
}

const char *names_original(const name_table *names, const char *name)
{
    const char *original = g_hash_table_lookup(names->original, name);
    return original ? original : name;
}

static const char *safe_name(name_table *names, const char *name)
{
    const char *safe = g_hash_table_lookup(names->safe, name);
    if (!safe) {
        safe = names_fresh(names, name);
        g_hash_table_insert(names->safe, (void *)names_original(names, safe), (void *)safe);
    }
    return safe;
}

static size_t word_length(const char *at)
{
    size_t length = 0;
    while (g_ascii_isalnum(at[length]) || (at[length] && strchr("_.$@?\\", at[length])) ||
           (unsigned char)at[length] >= 0x80)
        length++;
    return length;
}

static bool is_plain(const char *name, bool intel, bool alone)
{
    static const char OPERATORS[] =
        "and eq ge gt le lt mod ne not or shl shr xor offset flat near far short byte word";
    if (strchr(name, '\\')) /* part of a macro */
        return true;
    return !name[strspn(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_.$")] &&
           !(intel && ((*name == '$' && name[1]) || (alone && text_among(name, OPERATORS))));
}

char *names_make_safe(name_table *names, const char *text, bool intel)
{
    g_autofree char *bare = g_strdup(text);
    pattern_replace(&bare,
                    "(?i)(?<=[\\w\"])@(plt|pltoff|got|gotoff|gotpcrel\\w*+|gottpoff|d?tpoff|tls(gd|ld|desc|"
                    "call)|tlvp|secrel32|imgrel)(?![\\w@?])",
                    "");
    GString *out = g_string_new(NULL);
    for (const char *at = bare; *at;) {
        const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
        const size_t length = closing                ? (size_t)(closing - at + 1)
                              : *at == '$' && !intel ? 0
                                                     : word_length(at);
        if (length == 0) {
            g_string_append_c(out, *at++);
            continue;
        }
        g_autofree char *name = closing ? g_strndup(at + 1, length - 2) : g_strndup(at, length);
        const bool plain = is_plain(name, intel, at == bare && !at[length]) &&
                           !(closing && (!*name || !g_ascii_isalpha(name[strspn(name, "_.")])));
        g_string_append(out, plain ? name : safe_name(names, name));
        at += length;
    }
    return g_string_free(out, FALSE);
}

GPtrArray *names_in(const char *operands)
{
    GPtrArray *found = strings_new();
    for (const char *at = operands; *at;) {
        const size_t length = *at == '$' ? 0 : word_length(at);
        g_autofree char *word = g_strndup(at, length), *lower = g_ascii_strdown(word, -1);
        if (length > 0 && !g_ascii_isdigit(*word) && !x86_is_register(lower) && !g_str_equal(lower, "rip"))
            strings_add(found, word);
        at += MAX(length, 1);
    }
    return found;
}

bool name_is_local(const char *name)
{
    return pattern_matches("^([.\\d$]|L(BB|tmp|func|CPI|JTI|\\d|_|\\$)|pisa\\.sample)", name);
}
