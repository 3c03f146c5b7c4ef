#include "proxies/template.h"
#include "proxies/arithmetic.h"
#include "proxies/operand.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"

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

static bool starts_with_name(const char *at, const operand *item)
{
    return text_identifier_length(at) == strlen(item->name) && g_str_has_prefix(at, item->name);
}

/* `at` is at the bracket after a $. */
static bool arithmetic_mentions(const char *at, const operand *item)
{
    for (int depth = 0; *at && (depth += (*at == '(') - (*at == ')')) > 0; at++)
        if (!g_ascii_isalnum(at[-1]) && at[-1] != '_' && starts_with_name(at, item))
            return true;
    return false;
}

bool template_mentions(const char *text, const operand *item)
{
    for (const char *at = text; (at = strchr(at, '$')); at++)
        if (at[1] == '(' ? arithmetic_mentions(at + 1, item) : starts_with_name(at + 1, item))
            return true;
    return false;
}

typedef struct {
    const instruction *proposed;
    const GPtrArray *values; /* NULL to give each its least */
} immediates;

/* Without its $; for an asm statement, that takes a modifier. */
static const char *immediate_named(const char *name, const void *context)
{
    const immediates *all = context;
    const operand *item = operand_find(all->proposed, name, NULL);
    if (!item || item->type->kind != KIND_IMMEDIATE)
        return NULL;
    const char *value = all->values ? all->values->pdata[item->index] : operand_sample(item, 0);
    return *value == '%' ? text_intern("%%c%s", value + 1) : value + 1;
}

/* The length of what follows the dot, where `at` is just past an operand's name; 0 if there is no dot. */
static size_t width_length(const char *at)
{
    size_t length = 0;
    while (*at == '.' && g_ascii_isalnum(at[1 + length]))
        length++;
    return length;
}

static bool check_width(const operand *item, const char *after_name, GError **error)
{
    if (*after_name != '.')
        return true;
    g_autofree char *width = g_strndup(after_name + 1, width_length(after_name));
    const char *choices = x86_width_names(item->type->kind);
    if (item->folds || !*choices)
        return FAIL(error, STATUS_INPUT, "'%s' has no other width, being %s. Drop the '.%s'.", item->name,
                    item->folds ? "perhaps in memory" : "a mask or an immediate", width);
    return (*width && text_among(width, choices)) ||
           FAIL(error, STATUS_INPUT, "'%s' has no width '%s'. Choose from: %s.", item->name, width, choices);
}

static bool check_statement(const instruction *proposed, const char *statement, GError **error)
{
    if (strpbrk(statement, "\"\\@:") || *statement == '.' || x86_takes_label(statement))
        return FAIL(error, STATUS_INPUT,
                    "'%s' is not a plain instruction. Leave out labels, jumps, directives and strings.",
                    statement);
    for (const char *at = statement; (at = strchr(at, '$')); at++) {
        g_autofree char *name = g_strndup(at + 1, text_identifier_length(at + 1));
        if (g_ascii_isdigit(at[1]) || at[1] == '-')
            continue;
        if (at[1] == '(' && !arithmetic_term(at + 1, immediate_named, &(immediates){proposed}).end)
            return FAIL(error, STATUS_INPUT,
                        "cannot work out the $(...) of '%s'. Use numbers, the names of immediates, brackets, "
                        "and + - * / & << >>.",
                        statement);
        if (at[1] == '(')
            continue;
        const operand *item = operand_find(proposed, name, error);
        if (!item || !check_width(item, at + 1 + strlen(name), error))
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
        const arithmetic sum = g_str_has_prefix(text, "$(") ? arithmetic_term(text + 1, immediate_named,
                                                                              &(immediates){proposed, values})
                                                            : (arithmetic){0};
        if (sum.end) {
            g_string_append_printf(expanded, "$%s", arithmetic_text(sum));
            text = sum.end;
            continue;
        }
        size_t length = *text == '$' ? text_identifier_length(text + 1) : 0;
        g_autofree char *name = g_strndup(text + 1, length);
        const operand *item = operand_find(proposed, name, NULL);
        const size_t suffix = item ? width_length(text + 1 + length) : 0;
        if (suffix) {
            g_autofree char *width = g_strndup(text + length + 2, suffix);
            g_string_append(expanded, x86_at_width(values->pdata[item->index], width));
            length += 1 + suffix;
        } else if (item) {
            g_string_append(expanded, values->pdata[item->index]);
        } else {
            g_string_append_len(expanded, text, (gssize)length + 1);
        }
        text += length + 1;
    }
    return g_string_free(expanded, FALSE);
}

/* The next sample that the text does not name itself, if there is one. */
static const char *free_sample(const operand *item, const char *text, unsigned *taken)
{
    if (item->fixed)
        return operand_sample(item, 0);
    while (*taken < x86_plain_registers(item->type->kind) && strstr(text, operand_sample(item, *taken)))
        ++*taken;
    return operand_sample(item, (*taken)++);
}

GPtrArray *template_sample_values(const instruction *proposed, const char *text)
{
    GPtrArray *values = g_ptr_array_new();
    g_ptr_array_set_size(values, (int)proposed->operands->len);
    unsigned taken[OPERAND_KINDS] = {0};
    EACH (operand, item, proposed->operands) {
        if (operand_tied_to(proposed, item))
            continue; /* it gets the value of its output */
        const operand *holder = item->tied && item->tied->fixed ? item->tied : item;
        const bool mentioned =
            template_mentions(text, item) || (item->tied && template_mentions(text, item->tied));
        const char *value = NULL;
        if (mentioned || holder->fixed)
            value = free_sample(holder, text, &taken[item->type->kind]);
        values->pdata[item->index] = (void *)value;
        if (item->tied)
            values->pdata[item->tied->index] = (void *)value;
    }
    return values;
}

char *template_for_asm(const char *text)
{
    GString *escaped = g_string_new(NULL);
    for (; *text; text++) {
        if (strchr("%{}|", *text))
            g_string_append_c(escaped, '%');
        g_string_append_c(escaped, *text);
    }
    return g_string_free(escaped, FALSE);
}
