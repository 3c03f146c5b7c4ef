#include "mca/input/cxx_names.h"
#include "base/support/pattern.h"
#include "base/x86/syntax.h"

static const char WORD[] = G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_~.";

char *name_quoted(const char *name)
{
    g_autofree char *plain = g_strdelimit(g_strdup(name), "\"\\", '\'');
    return g_strdup_printf("\"%s\"", plain);
}

/* Just past the bracket that closes the one at `at`, or `at` if none does. */
static const char *skip_brackets(const char *at)
{
    enum { LONGEST = 4096 };
    int depth = 0;
    for (const char *end = at; *end && end < at + LONGEST; end++) {
        depth += (strchr("(<[{", *end) != NULL) - (strchr(")>]}", *end) != NULL);
        if (depth == 0)
            return end + 1;
    }
    return at;
}

/* The end of the name that starts at `start`. `cxx` tells whether it has more than a plain one can. */
static const char *name_end(const char *start, bool *cxx)
{
    static const char *const PIECES[] = {
        "::",       "vtable for ",         "typeinfo for ", "typeinfo name for ",
        "VTT for ", "guard variable for ", " const",        "(anonymous namespace)"};
    const char *at = start;
    for (const char *before = NULL; at != before;) {
        before = at;
        for (size_t i = 0; i < G_N_ELEMENTS(PIECES); i++)
            at += strncmp(at, PIECES[i], strlen(PIECES[i])) == 0 ? strlen(PIECES[i]) : 0;
        const bool parameters = *at == '(' && (g_ascii_isalpha(at[1]) || at[1] == ')' || at[1] == '_');
        if (at > start && (parameters || (*at == '<' && at[1] != '<') || strncmp(at, "[abi:", 5) == 0 ||
                           (*at == '{' && at[-1] == ':')))
            at = skip_brackets(at);
        *cxx |= at != before;
        at += strspn(at, WORD);
    }
    return at;
}

static char *quote_among_operands(const char *head, const char *operands)
{
    GString *out = g_string_new(head);
    for (const char *at = operands; *at;) {
        bool cxx = false;
        const char *end = *at == '#' ? at + strlen(at) : name_end(at, &cxx);
        end = end > at ? end : at + 1;
        g_autofree char *piece = g_strndup(at, (size_t)(end - at)), *quoted = cxx ? name_quoted(piece) : NULL;
        g_string_append(out, quoted ? quoted : piece);
        at = end;
    }
    return g_string_free(out, FALSE);
}

char *cxx_names_quote(const char *line)
{
    if (!pattern_matches("::|[\\w>=\\]]\\([A-Za-z_)]|\\)\\(|\\w<| for ", line) ||
        pattern_matches("^\\h*+(\\.|[#/*])|^[^#]*\"|/\\*", line))
        return g_strdup(line);
    g_auto(GStrv) label = pattern_groups("^\\h*+((?![\\w.$]++:[^:])(?:[^#]|(?<=\\S)#)+?):\\h*+(#.*)?$", line);
    if (label) {
        g_autofree char *quoted = name_quoted(label[1]);
        return g_strconcat(quoted, ":", NULL);
    }
    g_auto(GStrv) parts = pattern_groups("^(\\h*+(?:[\\w.$]++:\\h*+)?(\\w++)\\h++)(.*)", line);
    if (!parts)
        return g_strdup(line);
    if (!x86_takes_label(parts[2]) || pattern_matches("(?i)^[*[]|\\bptr\\h", parts[3]))
        return quote_among_operands(parts[1], parts[3]);
    pattern_replace(&parts[3], "(\\h#|@PLT|;).*", "");
    if (!pattern_matches("::|[(<]", parts[3]))
        return g_strdup(line);
    g_autofree char *quoted = name_quoted(g_strstrip(parts[3]));
    return g_strconcat(parts[1], quoted, NULL);
}
