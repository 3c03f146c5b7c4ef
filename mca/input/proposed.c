#include "mca/input/proposed.h"
#include "base/binary/sites.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"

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

/* For an operand that the syntax does not name, such as a temp. It takes one of the last plain registers,
 * which hand-written code is the least likely to use. */
static const char *spare_register(const operand *item, unsigned *taken)
{
    const unsigned count = x86_plain_registers(item->type->kind);
    return operand_sample(item, count - 1 - taken[item->type->kind]++ % count);
}

/* A register or immediate for each operand, borrowed from the words; or NULL if they do not fit the syntax.
 */
static GPtrArray *match(const instruction *proposed, const GPtrArray *words)
{
    g_autoptr(GPtrArray) pattern = split_operands(proposed->syntax.text);
    if (pattern->len != words->len)
        return NULL;
    g_autoptr(GPtrArray) values = g_ptr_array_new();
    g_ptr_array_set_size(values, (int)proposed->operands->len);
    for (unsigned i = 0; i < words->len; i++) {
        char *part = pattern->pdata[i];
        const char *word = words->pdata[i];
        if (g_str_has_prefix(part, "($") && strstr(word, "(%")) { /* of an address, only the base is kept */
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
        if (item && item->tied)
            values->pdata[item->tied->index] = (void *)word;
    }
    unsigned taken[OPERAND_KINDS] = {0};
    EACH (operand, item, proposed->operands)
        if (!values->pdata[item->index])
            values->pdata[item->index] = (void *)spare_register(item, taken);
    return g_steal_pointer(&values);
}

static char *site_lines(const instruction *proposed, const GPtrArray *values, bool intel)
{
    g_autofree char *operands = template_expand(proposed, proposed->syntax.text, values);
    g_autofree char *record =
        site_format(proposed->name, text_intern("%s %s", proposed->mnemonic, operands), NULL);
    g_autofree char *expanded = template_expand(proposed, proposed->proxy.text, values);
    g_autoptr(GString) proxy = g_string_new(expanded);
    x86_drop_empty_masks(proxy);
    return g_strdup_printf(".att_syntax\n" PISA_SITE_BEGIN("%s") "%s" PISA_SITE_END "%s", record, proxy->str,
                           intel ? "\n.intel_syntax noprefix" : "");
}

bool proposed_rewrite(const statement *s, bool intel, const GPtrArray *catalog, char **lines, GError **error)
{
    g_autoptr(GPtrArray) words = NULL;
    const instruction *nearest = NULL;
    EACH (description, extension, catalog)
        EACH (instruction, proposed, extension->instructions) {
            if (proposed->real.text || g_ascii_strcasecmp(proposed->mnemonic, s->word) != 0)
                continue;
            if (!words)
                words = intel ? intel_operands(s->operands) : split_operands(s->operands);
            g_autoptr(GPtrArray) values = match(proposed, words);
            if (values) {
                *lines = site_lines(proposed, values, intel);
                return true;
            }
            nearest = nearest ? nearest : proposed;
        }
    if (!nearest)
        return true;
    g_autoptr(GPtrArray) samples = template_sample_values(nearest, nearest->syntax.text);
    g_autofree char *example = template_expand(nearest, nearest->syntax.text, samples);
    return FAIL(error, STATUS_INPUT,
                "the operands of '%s' do not fit. In AT&T syntax, write it like '%s %s'.", s->text,
                nearest->mnemonic, example);
}
