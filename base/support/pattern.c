#include "base/support/pattern.h"

static GRegex *compiled(const char *pattern)
{
    static GHashTable *known;
    if (!known)
        known = g_hash_table_new(NULL, NULL);
    GRegex *regex = g_hash_table_lookup(known, pattern);
    if (!regex) {
        regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
        g_hash_table_insert(known, (void *)pattern, regex);
    }
    return regex;
}

bool pattern_matches(const char *pattern, const char *text)
{
    return g_regex_match(compiled(pattern), text, 0, NULL);
}

GStrv pattern_groups(const char *pattern, const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(compiled(pattern), text, 0, &match))
        return NULL;
    const int count = g_regex_get_capture_count(compiled(pattern)) + 1;
    GStrv groups = g_new0(char *, (size_t)count + 1);
    for (int i = 0; i < count; i++) {
        char *group = g_match_info_fetch(match, i);
        groups[i] = group ? group : g_strdup("");
    }
    return groups;
}

void pattern_replace(char **text, const char *pattern, const char *replacement)
{
    if (!pattern_matches(pattern, *text))
        return;
    char *changed = g_regex_replace(compiled(pattern), *text, -1, 0, replacement, 0, NULL);
    if (changed) {
        g_free(*text);
        *text = changed;
    }
}
