/* Hand-written proposed instructions, matched against each description's `syntax`. */
#include "mca/assembly.h"
#include "proxies/operand.h"
#include "proxies/template.h"
#include "support/text.h"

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
            strings_addf(operands, "%s%s",
                         g_str_equal(word, "z")   ? ""
                         : g_ascii_isalpha(*word) ? "%"
                                                  : "$",
                         word);
    }
    return operands;
}

static bool fits(const operand *item, const char *word)
{
    static const char *const PATTERNS[] = {[KIND_VECTOR] = "^%[xyz]mm\\d+$",
                                           [KIND_MASK] = "^%k[0-7]$",
                                           [KIND_SCALAR] = "^%[re]\\w+$",
                                           [KIND_IMMEDIATE] = "^\\$-?\\w+$"};
    if (item->role == ROLE_INPUT && g_regex_match_simple("^[-+.\\w]*\\([%\\w, ]+\\)$", word, G_REGEX_RAW, 0))
        return item->type->kind == KIND_VECTOR || item->type->kind == KIND_SCALAR;
    g_autofree char *sample = operand_sample(item, 0);
    return g_regex_match_simple(PATTERNS[item->type->kind], word, G_REGEX_RAW, 0) &&
           (item->type->kind != KIND_VECTOR || word[1] == sample[1]);
}

static void set_value(const instruction *proposed, GPtrArray *values, const operand *item, const char *word)
{
    unsigned index;
    if (g_ptr_array_find(proposed->operands, item, &index)) {
        g_free(values->pdata[index]);
        values->pdata[index] = g_strdup(word);
    }
}

/* A register or immediate for each operand, or NULL if the words do not fit the syntax. */
static GPtrArray *match(const instruction *proposed, const GPtrArray *words)
{
    g_autoptr(GPtrArray) pattern = split_operands(proposed->syntax.text);
    g_autoptr(GPtrArray) values = strings_new();
    if (pattern->len != words->len)
        return NULL;
    EACH (operand, item, proposed->operands)
        g_ptr_array_add(values, operand_sample(item, 839 - values->len)); /* temps count down from the top */
    for (unsigned i = 0; i < words->len; i++) {
        const char *part = pattern->pdata[i], *word = words->pdata[i];
        const operand *item = *part == '$' ? operand_find(proposed, part + 1, NULL) : NULL;
        if (item ? !fits(item, word) : !g_str_equal(part, word))
            return NULL;
        set_value(proposed, values, item, word);
        if (item)
            set_value(proposed, values, item->tied, word);
    }
    return g_steal_pointer(&values);
}

static char *site_lines(const instruction *proposed, const GPtrArray *values, bool intel)
{
    g_autofree char *listing = template_expand(proposed, proposed->syntax.text, values);
    g_autofree char *expanded = template_expand(proposed, proposed->proxy.text, values);
    g_autoptr(GString) proxy = g_string_new(expanded);
    g_string_replace(proxy, "{%k0}{z}", "", 0); /* k0 means no mask */
    g_string_replace(proxy, "{%k0}", "", 0);
    return g_strdup_printf(".att_syntax\n.pushsection " SITE_SECTION ",\"\",@progbits\n.quad 7701f, 7702f\n"
                           ".asciz \"" SITE_MAGIC "%s@%s %s@\"\n.popsection\n7701:\n%s\n7702:%s",
                           proposed->name, proposed->mnemonic, listing, proxy->str,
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
            words = words ? words : intel ? intel_operands(s->operands) : split_operands(s->operands);
            g_autoptr(GPtrArray) values = match(proposed, words);
            if (values) {
                *lines = site_lines(proposed, values, intel);
                return true;
            }
            nearest = nearest ? nearest : proposed;
        }
    if (!nearest)
        return true;
    g_autoptr(GPtrArray) samples = template_sample_values(nearest);
    g_autofree char *example = template_expand(nearest, nearest->syntax.text, samples);
    return FAIL(error, STATUS_INPUT,
                "the operands of '%s' do not fit. In AT&T syntax, write it like '%s %s'.", s->text,
                nearest->mnemonic, example);
}
