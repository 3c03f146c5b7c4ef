#include "mca/input/dialects/to_gnu.h"
#include "mca/input/dialects/dialect.h"
#include "base/support/pattern.h"
#include "base/x86/decode.h"

bool comments_use_semicolons(const char *text)
{
    return pattern_matches("^\\h*+;", text);
}

static char *find_semicolon(char *text)
{
    for (char *at = text; *at && *at != '#'; at++) {
        char *closing = strchr("\"'`", *at) ? strchr(at + 1, *at) : NULL;
        if (*at == ';')
            return at;
        at = closing ? closing : at;
    }
    return NULL;
}

static bool reads_like_an_instruction(const char *comment)
{
    g_auto(GStrv) parts = pattern_groups("^\\h*+(\\w++)\\h++([%$]?\\w++\\h*+([,;].*)?|.*[[(].*)$", comment);
    return parts && x86_is_mnemonic(parts[1]) && dialect_of_operands(parts[2]) != SYNTAX_AUTO;
}

unsigned comments_convert(numbered_text *d)
{
    unsigned doubtful = 0;
    EACH_VALUE (numbered_line, line, d) {
        pattern_replace(&line->text, "^(\\h*+(?:lock|rep\\w{0,2}))\\h*+;", "\\1 ");
        char *at = find_semicolon(line->text);
        if (!at)
            continue;
        if (!doubtful && at > line->text + strspn(line->text, " \t") && reads_like_an_instruction(at + 1))
            doubtful = line->origin;
        *at = '#';
    }
    return doubtful;
}
