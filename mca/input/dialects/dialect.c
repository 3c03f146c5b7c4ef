#include "mca/input/dialects/dialect.h"
#include "base/binary/statements.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/syntax.h"

static const struct {
    const char *word, *name;
} SYNTAXES[] = {
    [SYNTAX_AUTO] = {"auto", ""},
    [SYNTAX_ATT] = {"att", "AT&T syntax"},
    [SYNTAX_INTEL] = {"intel", "Intel syntax"},
    [SYNTAX_NASM] = {"nasm", "NASM syntax"},
    [SYNTAX_MASM] = {"masm", "MASM syntax"},
};

bool syntax_parse(const char *word, assembly_syntax *syntax, GError **error)
{
    for (*syntax = 0; *syntax < G_N_ELEMENTS(SYNTAXES); ++*syntax)
        if (!word || g_ascii_strcasecmp(word, SYNTAXES[*syntax].word) == 0)
            return true;
    return FAIL(error, STATUS_INPUT, "--syntax: there is no '%s'. Choose from: auto, att, intel, nasm, masm.",
                word);
}

const char *syntax_name(assembly_syntax syntax)
{
    return SYNTAXES[syntax].name;
}

assembly_syntax dialect_by_directives(const char *text)
{
    if (pattern_matches("^\\h*+\\.(intel_syntax|att_syntax|globl|p2align|cfi_startproc)\\b", text))
        return SYNTAX_AUTO;
    if (pattern_matches(
            "^[^;#\\n]*?\\S\\h++(PROC|ENDP|SEGMENT)\\b|(?i)^\\h*+(\\w++\\h++(proc|endp)|\\.code)\\h*+(;|$)|"
            "^\\$L[LN]\\d+@",
            text))
        return SYNTAX_MASM;
    if (pattern_matches(
            "(?i)^\\h*+\\[?((section|segment)\\h+\\.|(global|extern)\\h+\\w|bits\\h+64|default\\h+rel|"
            "%(i?x?define|macro|include|rep|assign|if))|"
            "^[^;#\\n]*?(\\b(byte|[dqoyz]?word)\\h*+\\[|\\[rel\\h)",
            text))
        return SYNTAX_NASM;
    return SYNTAX_AUTO;
}

assembly_syntax dialect_of_operands(const char *operands)
{
    assembly_syntax found = SYNTAX_AUTO;
    for (const char *at = operands; *at && *at != '"'; at++) {
        const size_t length = strspn(at, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_.\\@$");
        g_autofree char *word = g_ascii_strdown(at, (gssize)length);
        if (length > 0 && x86_is_register(word)) {
            if (at > operands && at[-1] == '%')
                return SYNTAX_ATT;
            found = SYNTAX_INTEL;
        } else if (*at == '[') {
            found = SYNTAX_INTEL;
        } else if (*at == '$' && g_ascii_isdigit(at[1])) {
            return SYNTAX_ATT;
        }
        at += length > 0 ? length - 1 : 0;
    }
    return found;
}

assembly_syntax dialect_by_operands(const char *text)
{
    g_autofree char *code = g_strdup(text);
    pattern_replace(&code, "^\\h*+;.*", "");
    g_autoptr(GPtrArray) statements = statements_split(code);
    unsigned votes[G_N_ELEMENTS(SYNTAXES)] = {0}, last_line = 0;
    EACH (statement, s, statements) {
        if (text_among(s->word, ".intel_syntax .att_syntax"))
            break;
        if (s->kind != STATEMENT_INSTRUCTION ||
            s->line == last_line) /* what follows a ';' may be a comment */
            continue;
        const assembly_syntax vote = dialect_of_operands(s->operands);
        votes[vote]++;
        last_line = vote == SYNTAX_AUTO ? last_line : s->line;
    }
    return votes[SYNTAX_INTEL] > votes[SYNTAX_ATT] ? SYNTAX_INTEL : SYNTAX_ATT;
}

bool dialect_declares_intel(const char *text)
{
    return pattern_matches("^\\h*+\\.intel_syntax\\b", text);
}
