#include "proxies/template.h"
#include "proxies/operand.h"
#include "support/text.h"

GPtrArray *template_statements(const char *text)
{
    GPtrArray *statements = strings_new();
    g_autoptr(GPtrArray) lines = text_lines(text);
    EACH (char, line, lines) {
        *strchrnul(line, '#') = '\0';
        g_ptr_array_extend_and_steal(statements, strings_split(line, ";"));
    }
    return statements;
}

/* Where `$name` next stands in `text`, or NULL. */
static const char *mention(const char *text, const char *name)
{
    for (const char *at = text; (at = strchr(at, '$')); at++)
        if (text_identifier_length(at + 1) == strlen(name) && g_str_has_prefix(at + 1, name))
            return at;
    return NULL;
}

static bool check_statement(const instruction *proposed, const char *statement, GError **error)
{
    if (strpbrk(statement, "\"\\@:") || *statement == '.' || *statement == 'j')
        return FAIL(error, STATUS_INPUT,
                    "'%s' is not a plain instruction. Leave out labels, jumps, directives and strings.",
                    statement);
    for (const char *at = statement; (at = strchr(at, '$')); at++) {
        g_autofree char *name = g_strndup(at + 1, text_identifier_length(at + 1));
        if (!g_ascii_isdigit(at[1]) && at[1] != '-' && !operand_find(proposed, name, error))
            return false;
    }
    return true;
}

bool template_check(const instruction *proposed, const char *text, int *line, GError **error)
{
    g_autoptr(GPtrArray) lines = text_lines(text);
    unsigned total = 0;
    for (*line = 0; *line < (int)lines->len; ++*line) {
        g_autoptr(GPtrArray) statements = template_statements(lines->pdata[*line]);
        total += statements->len;
        EACH (char, statement, statements)
            if (!check_statement(proposed, statement, error))
                return false;
    }
    *line = 0;
    return total > 0 || FAIL(error, STATUS_INPUT, "the assembly is empty. Write at least one instruction.");
}

char *template_expand(const instruction *proposed, const char *text, const GPtrArray *values)
{
    GString *expanded = g_string_new(NULL);
    while (*text) {
        size_t length = *text == '$' ? text_identifier_length(text + 1) : 0;
        g_autofree char *name = g_strndup(text + 1, length);
        unsigned index;
        if (length && g_ptr_array_find(proposed->operands, operand_find(proposed, name, NULL), &index))
            g_string_append(expanded, values->pdata[index]);
        else
            g_string_append_len(expanded, text, (gssize)length + 1);
        text += length + 1;
    }
    return g_string_free(expanded, FALSE);
}

GPtrArray *template_sample_values(const instruction *proposed)
{
    GPtrArray *values = strings_new();
    unsigned used[KIND_IMMEDIATE + 1] = {0};
    EACH (operand, item, proposed->operands)
        g_ptr_array_add(values, operand_sample(item, used[item->type->kind]++));
    for (unsigned i = 0, source; i < values->len; i++)
        if (g_ptr_array_find(proposed->operands, ((operand *)proposed->operands->pdata[i])->tied, &source)) {
            g_free(values->pdata[i]);
            values->pdata[i] = g_strdup(values->pdata[source]);
        }
    return values;
}

/* Whether the first instruction to name the output reads what its register holds. */
static bool reads_old_value(const char *text, const operand *output)
{
    g_autoptr(GPtrArray) statements = template_statements(text);
    EACH (char, statement, statements) {
        const char *first = mention(statement, output->name), *comma = strrchr(statement, ',');
        if (!first)
            continue;
        unsigned commas = 0, mentions = 0;
        for (const char *at = statement; *at; at++)
            commas += *at == ',';
        for (const char *at = first; at; at = mention(at + 1, output->name))
            mentions++;
        if (mentions == commas + 1 && strstr(statement, "xor"))
            return false; /* the idiom for zero */
        if (comma && first < comma)
            return !g_str_has_prefix(statement, "mulx");
        bool merges = output->type->kind == KIND_VECTOR && strchr(first, '{') && !strstr(first, "{z}") &&
                      !strstr(statement, "blendm");
        return merges || template_reads_destination(statement);
    }
    return false;
}

bool template_uses(const instruction *proposed, const char *text, const operand *item)
{
    g_autoptr(GPtrArray) statements = template_statements(text);
    g_autofree char *code = strings_join(statements, "\n");
    /* These use registers that they do not name. */
    const bool implicit =
        item->constraint &&
        g_regex_match_simple("^(mul|i?div|imul[^,]*$|c[lq]t|cmpxchg|p?blendv|sha256|v?pcmp[ei]str)|%[a-z]",
                             code, G_REGEX_RAW | G_REGEX_MULTILINE, 0);
    if (implicit || mention(code, item->name) || (item->tied && mention(code, item->tied->name)))
        return true;
    EACH (operand, other, proposed->operands)
        if (other->tied == item && reads_old_value(text, other))
            return true;
    return false;
}

bool template_clobbers_early(const instruction *proposed, const char *text, const operand *output)
{
    g_autoptr(GPtrArray) statements = template_statements(text);
    bool written = false;
    EACH (char, statement, statements) {
        EACH (operand, input, proposed->operands)
            if (written && input->role == ROLE_INPUT && input->type->kind == output->type->kind &&
                input != output->tied && (input->constraint || mention(statement, input->name)))
                return true;
        written |= output->constraint || mention(statement, output->name);
    }
    return false;
}

bool template_reads_destination(const char *statement)
{
    static GRegex *accumulates, *overwrites;
    if (!accumulates) {
        accumulates =
            g_regex_new("^v(pmadd52|pdp|pternlog|perm[it]2|psh[lr]dv|fn?m(add|sub))", G_REGEX_RAW, 0, NULL);
        overwrites =
            g_regex_new("^(mov|lea|set|mulx|(ro|sh|sa)[lr]x|andn|bextr|bls|bzhi|pdep|pext|pop|[lt]zcnt|"
                        "pmov|pshuf[dhl]|pabs|imul.? +\\$.*,.*,)",
                        G_REGEX_RAW, 0, NULL);
    }
    if (*statement == 'v' || *statement == 'k')
        return g_regex_match(accumulates, statement, 0, NULL);
    return !g_regex_match(overwrites, statement, 0, NULL);
}

bool template_reads_stale(const char *text, const operand *output)
{
    return !output->tied && !output->constraint && reads_old_value(text, output);
}

char *template_dropped(const instruction *proposed, const char *text)
{
    g_autoptr(GPtrArray) names = strings_new();
    EACH (operand, item, proposed->operands)
        if (item->role != ROLE_TEMP && item->type->kind != KIND_IMMEDIATE &&
            !template_uses(proposed, text, item))
            strings_add(names, item->name);
    return names->len ? strings_join(names, ", ") : NULL;
}
