#include "proxies/by_hand/written.h"
#include "base/support/text.h"
#include "base/x86/decode.h"
#include "base/x86/syntax.h"
#include "proxies/operand.h"
#include "proxies/template.h"

bool written_is_proposed(const char *word, const GPtrArray *catalog)
{
    EACH (description, extension, catalog)
        EACH (instruction, proposed, extension->instructions)
            if (!proposed->real.text && g_ascii_strcasecmp(proposed->mnemonic, word) == 0)
                return !x86_is_mnemonic(word);
    return false;
}

/* Splits at commas and braces outside parentheses. */
static GPtrArray *split_operands(const char *text)
{
    g_autofree char *copy = g_strdup(text);
    int depth = 0;
    for (char *at = copy; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0 && strchr(",{}", *at))
            *at = '\n';
    }
    return strings_split(copy, "\n");
}

/* The operands of Intel syntax in AT&T's order and spelling. Only registers and numbers survive this. */
static GPtrArray *intel_operands(const char *text)
{
    g_autoptr(GPtrArray) groups = strings_split(text, ",");
    GPtrArray *operands = strings_new();
    for (unsigned i = groups->len; i-- > 0;) {
        g_autoptr(GPtrArray) words = split_operands(groups->pdata[i]);
        EACH (char, word, words)
            if (g_str_equal(word, "z"))
                strings_add(operands, word);
            else
                strings_addf(operands, "%c%s", g_ascii_isalpha(*word) ? '%' : '$', word);
    }
    return operands;
}

/* NULL if the words do not fit that syntax. */
static GPtrArray *fit(const instruction *proposed, const char *syntax, const GPtrArray *words)
{
    g_autoptr(GPtrArray) pattern = split_operands(syntax);
    if (pattern->len != words->len)
        return NULL;
    g_autoptr(GPtrArray) values = g_ptr_array_new();
    g_ptr_array_set_size(values, (int)proposed->operands->len);
    for (unsigned i = 0; i < words->len; i++) {
        char *part = pattern->pdata[i];
        g_autoptr(GPtrArray) pieces = strings_split(words->pdata[i], " \t");
        const char *word = strings_join(pieces, "");
        if (g_str_has_prefix(part, "($") && strstr(word, "(%")) {
            part++;
            part[strcspn(part, ",)")] = '\0';
            const char *base = strstr(word, "(%") + 1;
            word = text_intern("%.*s", (int)strcspn(base, ",)"), base);
        }
        const operand *item = *part == '$' ? operand_find(proposed, part + 1, NULL) : NULL;
        if (item ? !x86_operand_fits(word, item->type, item->role == ROLE_INPUT) : !g_str_equal(part, word))
            return NULL;
        if (item)
            values->pdata[item->index] = (void *)word;
        if (item && item->tied && !values->pdata[item->tied->index])
            values->pdata[item->tied->index] = (void *)word;
    }
    return g_steal_pointer(&values);
}

bool written_read(const statement *s, bool intel, const GPtrArray *catalog, const instruction **proposed,
                  GPtrArray **values, GError **error)
{
    g_autoptr(GPtrArray) words = NULL;
    *proposed = NULL;
    EACH (description, extension, catalog)
        EACH (instruction, each, extension->instructions) {
            if (each->real.text || g_ascii_strcasecmp(each->mnemonic, s->word) != 0)
                continue;
            if (!words)
                words = intel ? intel_operands(s->operands) : split_operands(s->operands);
            *values = fit(each, each->syntax.text, words);
            if (!*values && each->syntax.line == each->line) /* the default may also name a tied input */
                *values = fit(each, operands_in_order(each, true), words);
            *proposed = *values || !*proposed ? each : *proposed;
            if (*values)
                return true;
        }
    if (!*proposed)
        return true;
    g_autoptr(GPtrArray) samples = template_sample_values(*proposed, (*proposed)->syntax.text);
    g_autofree char *example = template_expand(*proposed, (*proposed)->syntax.text, samples);
    return FAIL(error, STATUS_INPUT,
                "the operands of '%s' do not fit. In AT&T syntax, write it like '%s %s'.", s->text,
                (*proposed)->mnemonic, example);
}
