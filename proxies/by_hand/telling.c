#include "proxies/by_hand/telling.h"
#include "base/support/pattern.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"
#include "proxies/arithmetic.h"
#include "proxies/by_hand/written.h"

/* Each line that is printed has this, a statement's number, and its text if a macro may have changed that. */
#define TOLD "pisa-told "

#define STRUCTURE "(?i)^\\.(macro|endm|exitm|purgem|(no)?altmacro|rept|irpc?|endr|if\\w*|else|elseif|endif)$"

enum { DEEPEST_INCLUDE = 32 };

typedef struct {
    const char *text, *place; /* interned; the second is NULL within a macro */
} told_statement;

struct telling {
    GArray *statements;
    const child *assembler;
    GString *out;
    int macro_depth;
};

static char *find_included(const telling *t, const char *name)
{
    const GPtrArray *words = t->assembler->argv;
    for (unsigned i = 0; i < words->len; i++) {
        g_auto(GStrv) option = pattern_groups("^(?:-Wa,)?-I,?(.*)", words->pdata[i]);
        const char *folder = i == 0                              ? "."
                             : !option                           ? NULL
                             : *option[1] || i + 1 == words->len ? option[1]
                                                                 : words->pdata[i + 1];
        g_autofree char *base = folder ? g_canonicalize_filename(folder, t->assembler->folder) : NULL;
        g_autofree char *path = base ? g_canonicalize_filename(name, base) : NULL;
        GString *bytes = path ? bytes_load(path, LIMIT_SOURCE_BYTES, NULL) : NULL;
        if (bytes)
            return g_string_free(bytes, FALSE);
    }
    return NULL;
}

static void tell(telling *t, const char *text, const char *place)
{
    g_string_append_printf(t->out, ".print \"" TOLD "%u ", t->statements->len);
    for (const char *at =
             strchr(text, '\\') && !pattern_matches("^\\.(ascii|asciz|string)\\s.*\\\\[0-7nt\"]", text) ? text
                                                                                                        : "";
         *at; at++)
        g_string_append(*at == '"' ? g_string_append_c(t->out, '\\') : t->out, (char[]){*at, '\0'});
    g_string_append(t->out, "\"\n");
    g_array_append_val(t->statements, ((told_statement){text_keep(text), t->macro_depth ? NULL : place}));
}

static void add_file(telling *t, const char *path, const char *source, unsigned depth)
{
    g_autoptr(GPtrArray) statements = statements_split(source);
    long long lines_ahead = 0;
    EACH (statement, s, statements) {
        g_auto(GStrv) marker =
            s->kind == STATEMENT_COMMENT ? pattern_groups("^(\\d+) \"(.*)\"", s->text) : NULL;
        if (marker) {
            path = text_keep(marker[2]);
            lines_ahead = g_ascii_strtoll(marker[1], NULL, 10) - s->line - 1;
        }
        const char *place = text_intern("%s:%lld", path, s->line + lines_ahead);
        g_autofree char *name = g_str_equal(s->word, ".include") ? statement_last_string(s) : NULL;
        g_autofree char *included = name && depth < DEEPEST_INCLUDE ? find_included(t, name) : NULL;
        if (included) {
            add_file(t, text_keep(name), included, depth + 1);
        } else if (s->kind == STATEMENT_COMMENT) {
            if (pattern_matches("^(LLVM-MCA|OSACA)-(BEGIN|END)[\\w ]*$", s->text))
                tell(t, text_intern("# %s", s->text), place);
        } else {
            const bool opens = g_ascii_strcasecmp(s->word, ".macro") == 0;
            if (opens || !pattern_matches(STRUCTURE, s->word))
                tell(t, s->text, place);
            t->macro_depth += opens - (g_ascii_strcasecmp(s->word, ".endm") == 0);
            g_string_append_printf(t->out, "# %lld \"%s\"\n%s\n", s->line + lines_ahead, path, s->text);
        }
    }
}

telling *telling_new(const char *path, const char *source, const child *assembler, GString *out)
{
    telling *t = g_new(telling, 1);
    *t = (telling){VALUES_NEW(told_statement), assembler, out};
    add_file(t, path, source, 0);
    return t;
}

void telling_free(telling *t)
{
    g_array_unref(t->statements);
    g_free(t);
}

/* ---- What was printed ---- */

typedef struct {
    GString *out;
    const GPtrArray *catalog;
    GHashTable *macros, *symbols; /* by interned names; the first in lower case */
} hearing;

static const char *lower_case(const char *text, size_t length)
{
    g_autofree char *lower = g_ascii_strdown(text, (gssize)length);
    return text_keep(lower);
}

static const char *symbol_value(const char *name, const void *symbols)
{
    return g_hash_table_lookup((GHashTable *)symbols, text_keep(name));
}

/* The register or the number that it stands for, or else the same text. */
static const char *plain_value(const hearing *h, const char *text)
{
    const arithmetic value = arithmetic_whole(text, symbol_value, h->symbols);
    return value.end && !*value.end ? arithmetic_text(value) : text_keep(text);
}

static const char *with_plain_operands(const hearing *h, const statement *s)
{
    g_autoptr(GPtrArray) given = x86_split_operands(s->operands);
    g_autoptr(GPtrArray) plain = strings_new();
    EACH (char, word, given)
        strings_addf(plain, "%s%s", *word == '$' ? "$" : "", plain_value(h, word + (*word == '$')));
    return text_intern("%s %s", s->word, strings_join(plain, ", "));
}

static void hear_statement(hearing *h, const statement *s)
{
    g_auto(GStrv) set =
        s->kind == STATEMENT_DIRECTIVE
            ? pattern_groups("^(?:\\.(?:set|equ|equiv)\\s+(\\w+)\\s*,|(\\w+)\\s*=)\\s*(.*)", s->text)
            : NULL;
    if (set)
        g_hash_table_insert(h->symbols, (void *)text_intern("%s%s", set[1], set[2]),
                            (void *)plain_value(h, set[3]));
    const char *word = lower_case(s->word, strcspn(s->word, "("));
    if (g_str_equal(word, ".macro"))
        g_hash_table_add(h->macros, (void *)lower_case(s->operands, strcspn(s->operands, " \t,")));
    else if (s->kind == STATEMENT_COMMENT)
        g_string_append_printf(h->out, "# %s\n", s->text);
    else if (s->kind == STATEMENT_INSTRUCTION && written_is_proposed(s->word, h->catalog))
        g_string_append_printf(h->out, "%s\n", with_plain_operands(h, s));
    else if (s->kind == STATEMENT_LABEL || !g_hash_table_contains(h->macros, word))
        g_string_append_printf(h->out, "%s\n", s->text);
}

char *telling_hear(const telling *t, const char *printed, const GPtrArray *catalog)
{
    g_autoptr(GHashTable) macros = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) symbols = g_hash_table_new(NULL, NULL);
    hearing h = {g_string_new(NULL), catalog, macros, symbols};
    g_autoptr(GPtrArray) lines = text_lines(printed);
    const char *place = NULL;
    EACH (char, line, lines) {
        char *rest;
        const guint64 number =
            g_str_has_prefix(line, TOLD) ? g_ascii_strtoull(line + strlen(TOLD), &rest, 10) : G_MAXUINT64;
        if (number >= t->statements->len)
            continue;
        const told_statement *told = &g_array_index(t->statements, told_statement, number);
        if (told->place && told->place != place)
            g_string_append_printf(h.out, "#" PLACE_MARK " %s\n", place = told->place);
        g_autoptr(GPtrArray) statements = statements_split(*g_strchug(rest) ? rest : told->text);
        EACH (statement, s, statements)
            hear_statement(&h, s);
    }
    return g_string_free(h.out, FALSE);
}
