#include "mca/input/dialects/to_gnu.h"
#include "base/support/pattern.h"

static const char *const RESPELLINGS[][2] = {
    {"(?i)\\boword\\b", "xmmword"},
    {"(?i)\\b([yz])word\\b", "\\1mmword"},
    {"(?i)\\btword\\b", "tbyte"},
    {"(?i)\\h(short|near|strict)(\\h++ptr)?(?=\\h++[^\\h,])", ""},
    /* Without "ptr", GNU as takes a size for a number. */
    {"(?i)\\b(t?byte|([dq]|[xyz]mm)?word)\\h*+(?=\\[|[c-gs]s:)", "\\1 ptr "},
    {"(?i)\\b(byte|[dq]?word)\\h++(?=[-(\\d])", ""},
    {"(?i)\\[\\h*+rel\\h", "[rip+"},
    {"(?i)\\[\\h*+(abs|nosplit)\\h", "["},
    {"(?i)\\[\\h*+([fg]s):", "\\1:["},
    {"(?i)\\hwrt\\h++\\.\\.\\w++", ""},
    {"(?i)(?<![\\w$@?.\"])(\\d[\\da-f]*+)h\\b", "0x\\1"},
    {"(?i)\\bst([0-7])\\b", "st(\\1)"},
    {"(?i)\\br([89]|1[0-5])l\\b", "r\\1b"},
    {"(?i)^(lea\\h.*,)\\h*+offset\\h++(flat:)?(.*)", "\\1 [rip+\\3]"},
    {"(?i)^retn\\b", "ret"},
    {"(?i)^ret\\h++0$", "ret"},
    {"(?i)^movsxd?\\h++(r\\w\\w|r\\d+),\\h*+(?=dword|e|r\\d+d)", "movsxd \\1, "},
};

static const char *size_of_suffix(char suffix)
{
    return suffix == 'b' ? "byte" : suffix == 'w' ? "word" : suffix == 'l' ? "dword" : "qword";
}

/* Intel's own compiler takes AT&T's names in either syntax. */
static char *without_suffix(const char *text)
{
    g_auto(GStrv) plain = pattern_groups(
        "^(add|sub|and|or|xor|cmp|test|mov(?!q)|nop|push|pop|inc|dec|neg|not)([bwlq])(\\h[^[]*+)(.*)", text);
    g_auto(GStrv) widening = pattern_groups("^(mov[sz])([bwl])[wlq](\\h[^[]*+)(.*)", text);
    char *const *parts = plain ? plain : widening;
    if (!parts)
        return g_strdup(text);
    const char *ending = plain ? "" : *parts[2] == 'l' ? "xd" : "x";
    const bool needs_size = *parts[4] && !pattern_matches("(?i)\\bptr\\b|\\w\\h*+$", parts[3]);
    return g_strconcat(parts[1], ending, parts[3], needs_size ? size_of_suffix(*parts[2]) : "",
                       needs_size ? " ptr " : "", parts[4], NULL);
}

char *intel_to_gnu(const char *instruction)
{
    char *text = without_suffix(instruction);
    for (size_t i = 0; !strchr(text, '"') && i < G_N_ELEMENTS(RESPELLINGS); i++)
        pattern_replace(&text, RESPELLINGS[i][0], RESPELLINGS[i][1]);
    return text;
}
