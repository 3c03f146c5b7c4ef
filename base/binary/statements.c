#include "base/binary/statements.h"
#include "base/x86/syntax.h"

statement *statement_new(statement_kind kind, unsigned line, const char *text, size_t length)
{
    statement *s = g_new(statement, 1);
    *s = (statement){kind, line, g_strstrip(g_strndup(text, length)), NULL, NULL};
    s->operands = s->text;
    do {
        const size_t word = strcspn(s->operands, " \t");
        g_free(s->word);
        s->word = g_strndup(s->operands, kind == STATEMENT_LABEL && word ? strlen(s->text) - 1 : word);
        s->operands += word + strspn(s->operands + word, " \t");
    } while (kind == STATEMENT_INSTRUCTION && *s->operands && x86_is_prefix(s->word));
    return s;
}

void statement_free(statement *s)
{
    g_free(s->text);
    g_free(s->word);
    g_free(s);
}

/* From an opening quote to just past the closing one, or to the end of the line. */
static const char *skip_string(const char *at)
{
    for (at++; *at && *at != '"' && *at != '\n'; at++)
        at += *at == '\\' && at[1] && at[1] != '\n';
    return at + (*at == '"');
}

static bool starts_comment(const char *at)
{
    return *at == '#' || (*at == '/' && (at[1] == '/' || at[1] == '*'));
}

static const char *take_comment(const char *at, unsigned *line, GPtrArray *statements)
{
    if (*at == '/' && at[1] == '*') {
        for (at += 2; *at && !(*at == '*' && at[1] == '/'); at++)
            *line += *at == '\n';
        return *at ? at + 2 : at;
    }
    const char *end = strchrnul(at, '\n');
    at += strspn(at, "#/");
    g_ptr_array_add(statements, statement_new(STATEMENT_COMMENT, *line, at, (size_t)(end - at)));
    return end;
}

static const char *take_statement(const char *start, unsigned line, GPtrArray *statements)
{
    const char *at = *start == '"' ? skip_string(start) : start;
    while (g_ascii_isalnum(*at) || (*at && strchr("_.$@?", *at)) || (unsigned char)*at >= 0x80)
        at++;
    statement_kind kind = *start == '.' ? STATEMENT_DIRECTIVE : STATEMENT_INSTRUCTION;
    if (*at == ':' && at > start) {
        kind = STATEMENT_LABEL;
        at++;
    } else {
        if (at[strspn(at, " \t")] == '=')
            kind = STATEMENT_DIRECTIVE;
        while (*at && *at != '\n' && *at != ';' && !starts_comment(at))
            at = *at == '"' ? skip_string(at) : at + 1;
    }
    g_ptr_array_add(statements, statement_new(kind, line, start, (size_t)(at - start)));
    return at;
}

GPtrArray *statements_split(const char *assembly)
{
    GPtrArray *statements = g_ptr_array_new_with_free_func((GDestroyNotify)statement_free);
    unsigned line = 1;
    for (const char *at = assembly; *at;)
        if (g_ascii_isspace(*at) || *at == ';')
            line += *at++ == '\n';
        else if (starts_comment(at))
            at = take_comment(at, &line, statements);
        else
            at = take_statement(at, line, statements);
    return statements;
}

char *statement_last_string(const statement *s)
{
    const char *start = NULL, *end = NULL;
    for (const char *at = s->operands; (at = strchr(at, '"')); at = end) {
        start = at + 1;
        end = skip_string(at);
    }
    if (!start || end <= start || end[-1] != '"')
        return NULL;
    g_autofree char *quoted = g_strndup(start, (size_t)(end - 1 - start));
    size_t backslashes = 0;
    for (size_t i = strlen(quoted); i > 0 && quoted[i - 1] == '\\'; i--)
        backslashes++;
    return backslashes % 2 ? NULL : g_strcompress(quoted);
}
