#include "mca/input/dialects/to_gnu.h"
#include "mca/input/cxx_names.h"
#include "mca/input/dialects/dialect.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/decode.h"
#include "base/x86/syntax.h"

#define NAME "[\\w.$@?]++"

/* The line without its comment, which goes on to `out`, since it may be a marker. */
static char *take_code(numbered_text *out, const numbered_line *line)
{
    g_auto(GStrv) parts = pattern_groups("^((?:[^#\"']|\"[^\"]*+\"|'[^']*+')*+)(#.*)", line->text);
    if (parts)
        numbered_add(out, line->origin, "%s", parts[2]);
    char *code = g_strstrip(g_strdup(parts ? parts[1] : line->text));
    pattern_replace(&code, "(?<![\\w$@?.])0+(?=\\d++\\b)", ""); /* which GNU as would take for octal */
    pattern_replace(&code, "(?i)(?<![\\w$@?.])\\$(\\d[\\da-f]*+)\\b", "0x\\1");
    pattern_replace(&code, "(?i)(?<![\\w$@?.])([01]++)b\\b", "0b\\1");
    return code;
}

/* Only bytes can be meant as code. Of any other data it matters only that it is there. */
static bool add_data_or_constant(numbered_text *out, unsigned origin, const char *code)
{
    g_auto(GStrv) constant = pattern_groups("(?i)^(" NAME "):?(?:\\h++equ\\h|\\h*+=)(.*)", code);
    g_auto(GStrv) data =
        pattern_groups("(?i)^(?:(" NAME ")\\h++){0,1}?(?:times\\h.*?\\h)?(d[bwdqtoyz]|res[bwdqtoyz]|real[48]|"
                       "byte|[dq]?word|incbin)\\h++(?!ptr\\b|\\[)(.*)",
                       code);
    char **parts = constant ? constant : data;
    if (!parts ||
        (data && !constant && x86_is_mnemonic(data[1]) && !pattern_matches("(?i)^(d.|res.)$", data[2])))
        return false;
    char **value = constant ? &constant[2] : &data[3];
    pattern_replace(value, "(?i)\\b(\\d[\\da-f]*+)h\\b", "0x\\1");
    pattern_replace(value, "(?<![\\w$])\\$(?![\\w$])", ".");
    if (constant) {
        numbered_add(out, origin, ".set %s, %s", constant[1], *value);
        return true;
    }
    if (*data[1])
        numbered_add(out, origin, "%s:", data[1]);
    if (g_ascii_strcasecmp(data[2], "db") == 0 && pattern_matches("(?i)^[\\da-fx,\\h]++$", *value))
        numbered_add(out, origin, ".byte %s", *value);
    else
        numbered_add(out, origin, ".quad 0");
    return true;
}

typedef struct {
    numbered_text *out;
    char *scope;       /* the last label that does not begin with a dot */
    GHashTable *known; /* the names that the file defines or imports */
    bool relative;     /* after "default rel" */
} nasm_reader;

static GHashTable *names_defined(const numbered_text *source)
{
    GHashTable *known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    EACH_VALUE (numbered_line, line, source) {
        g_auto(GStrv) name = pattern_groups("(?i)^\\h*+(?|\\[?extern\\h++(" NAME ")|(" NAME
                                            ")(?::|\\h++(?:d[bwdqtoyz]|res.|times|equ)\\h))",
                                            line->text);
        if (name)
            g_hash_table_add(known, g_strdup(name[1]));
    }
    return known;
}

static bool add_nasm_directive(nasm_reader *r, unsigned origin, const char *code)
{
    g_auto(GStrv) parts = pattern_groups("(?i)^\\[?(section|segment|absolute|global|extern|static|common|"
                                         "bits|default|cpu|alignb?|sectalign|warning|use64)\\b\\h*+([^]]*+)",
                                         code);
    if (!parts)
        return pattern_matches("(?i)^times\\h.*\\$\\$", code); /* what "align" expands to */
    g_autofree char *word = g_ascii_strdown(parts[1], -1);
    if (text_among(word, "section segment absolute"))
        numbered_add(r->out, origin,
                     pattern_matches("^\\.?(text|code)|\\hexec\\b", parts[2]) ? ".text" : ".data");
    if (g_str_equal(word, "default"))
        r->relative = g_ascii_strcasecmp(parts[2], "rel") == 0;
    g_autoptr(GPtrArray) names = strings_split(g_str_equal(word, "global") ? parts[2] : "", ",");
    EACH (char, name, names)
        numbered_add(r->out, origin, ".globl %.*s", (int)strcspn(name, ": \t"), name);
    return true;
}

/* To NASM a bare name is its address, where GNU as would load from it. */
static void add_nasm_instruction(const nasm_reader *r, unsigned origin, const char *instruction)
{
    g_autofree char *code = g_strdup(instruction);
    g_auto(GStrv) bare = pattern_groups("^((\\w++)(?:\\h++|.*,\\h*+))((" NAME ")[^[,]*+)$", code);
    if (bare && !x86_takes_label(bare[2]) && g_hash_table_contains(r->known, bare[4])) {
        g_free(code);
        code = g_strconcat(bare[1], "offset ", bare[3], NULL);
    }
    g_auto(GStrv) address = pattern_groups("\\[([A-Za-z_.][^]:]*+)\\]", code);
    if (r->relative && address && dialect_of_operands(address[1]) == SYNTAX_AUTO &&
        !pattern_matches("^(rel|abs)\\h", address[1]))
        pattern_replace(&code, "\\[", "[rip+");
    numbered_add(r->out, origin, "%s", code);
}

static void add_nasm_line(nasm_reader *r, const numbered_line *line)
{
    g_autofree char *code = take_code(r->out, line);
    if (add_nasm_directive(r, line->origin, code))
        return;
    if (pattern_matches("^\\.[\\w.]++$", code)) /* a label needs no colon */
        pattern_replace(&code, "$", ":");
    g_auto(GStrv) own = pattern_groups("^([A-Za-z_]\\w*+):", code);
    if (own) {
        g_free(r->scope);
        r->scope = g_strdup(own[1]);
    }
    pattern_replace(&code, "(?<![\\w.$@?'\"])\\.(?=\\w)", text_intern(".L%s.", r->scope));
    if (add_data_or_constant(r->out, line->origin, code))
        return;
    g_auto(GStrv) parts = pattern_groups("(?i)^(" NAME ":)?\\h*+((?:times\\h++(\\S++)\\h++)?(.*))", code);
    numbered_add(r->out, line->origin, "%s", parts[1]);
    if (add_data_or_constant(r->out, line->origin, parts[2]))
        return;
    if (*parts[3])
        numbered_add(r->out, line->origin, ".rept %s", parts[3]);
    add_nasm_instruction(r, line->origin, parts[4]);
    if (*parts[3])
        numbered_add(r->out, line->origin, ".endr");
}

numbered_text *nasm_to_gnu(const numbered_text *source)
{
    g_autoptr(GHashTable) known = names_defined(source);
    nasm_reader r = {numbered_new(), g_strdup(""), known};
    EACH_VALUE (numbered_line, line, source)
        add_nasm_line(&r, line);
    g_free(r.scope);
    return r.out;
}

static void add_masm_line(numbered_text *out, const numbered_line *line)
{
    g_autofree char *code = take_code(out, line);
    g_auto(GStrv) block = pattern_groups("(?i)^(.*?\\S)\\h++(proc|endp|segment|ends)\\b(?!\\h*+[,:])", code);
    if (pattern_matches("(?i)^(public|extrn|extern|externdef|include|includelib|end|align|even|npad|option|"
                        "title|org|comm)(\\h|$)",
                        code))
        return;
    if (block && g_ascii_strcasecmp(block[2], "proc") == 0) {
        g_autofree char *name = name_quoted(block[1]);
        numbered_add(out, line->origin, ".text\n.type %s, @function\n%s:", name, name);
    } else if (block) {
        const bool data =
            g_ascii_strcasecmp(block[2], "segment") == 0 && !pattern_matches("(?i)text|code", code);
        numbered_add(out, line->origin, data ? ".data" : ".text");
    } else if (pattern_matches("(?i)^\\.(code|const|data[?]?)$", code)) {
        numbered_add(out, line->origin, g_ascii_strcasecmp(code, ".code") == 0 ? ".text" : ".data");
    } else if (pattern_matches("(?i)^(ifn?def\\h|(else|endif)$)", code)) {
        pattern_replace(&code, "^\\w++", ".\\L\\0");
        numbered_add(out, line->origin, "%s", code);
    } else if (!add_data_or_constant(out, line->origin, code)) {
        pattern_replace(&code, "^(" NAME ")::(?=\\h|$)", "\\1:");
        pattern_replace(&code, "^@@:", "99:");
        pattern_replace(&code, "(?i)\\h@([bf])$", " 99\\l\\1");
        numbered_add(out, line->origin, "%s", code);
    }
}

numbered_text *masm_to_gnu(const numbered_text *source)
{
    numbered_text *out = numbered_new();
    EACH_VALUE (numbered_line, line, source)
        add_masm_line(out, line);
    return out;
}
