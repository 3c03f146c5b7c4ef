#include "base/binary/demangle.h"
#include "base/support/lists.h"
#include <dlfcn.h>

typedef char *demangler(const char *name, char *buffer, size_t *length, int *status);

/* The C++ library's own, loaded on first use so that C programs do without it. */
static demangler *find_demangler(void)
{
    static void *library;
    if (!library)
        library = dlopen("libstdc++.so.6", RTLD_LAZY | RTLD_LOCAL);
    return library ? (demangler *)dlsym(library, "__cxa_demangle") : NULL;
}

const char *demangle(const char *name)
{
    demangler *decode = g_str_has_prefix(name, "_Z") ? find_demangler() : NULL;
    int status;
    char *plain = decode ? decode(name, NULL, NULL, &status) : NULL;
    const char *kept = text_keep(plain ? plain : name);
    free(plain);
    return kept;
}

/* Past the character there; or past all that it opens, up to its closing bracket. */
static const char *past_group(const char *at)
{
    int depth = 0;
    do {
        if (g_str_has_prefix(at, "operator") && (at[8] == '(' || strspn(at + 8, "<>-[") > 0))
            at += 7 + (at[8] == '(' || at[8] == '[' ? 2 : MIN(strspn(at + 8, "<>-="), 3));
        else
            depth += (strchr("<([{", *at) != NULL) - (strchr(">)]}", *at) != NULL);
    } while (*++at && depth > 0);
    return at;
}

/* Whether only template arguments, tags, parameters and qualifiers are left. */
static bool ends_the_name(const char *rest, bool has_parameters)
{
    while (*rest && strchr("<[", *rest))
        rest = past_group(rest);
    if (*rest && *rest != '(' && !has_parameters)
        return false;
    while (*rest && *rest != ':')
        rest = past_group(rest);
    return !*rest;
}

bool symbol_is_named(const char *name, const char *wanted)
{
    if (g_str_equal(name, wanted) || (g_str_has_prefix(name, wanted) && name[strlen(wanted)] == '@'))
        return true;
    if (!g_str_has_prefix(name, "_Z") && !strchr(name, '('))
        return false;
    const char *plain = demangle(name);
    for (const char *at = plain; *wanted && *at; at = past_group(at))
        if ((at == plain || strchr(": *&", at[-1])) && g_str_has_prefix(at, wanted) &&
            ends_the_name(at + strlen(wanted), g_str_has_suffix(wanted, ")")))
            return true;
    return false;
}

const char *symbol_shown_name(const char *name)
{
    const char *at = strchr(name, '@');
    const bool versioned = at && at > name && *name != '?' && g_ascii_isupper(at[strspn(at, "@")]);
    g_autofree char *bare = versioned ? g_strndup(name, (size_t)(at - name)) : g_strdup(name);
    return demangle(bare);
}

const char *symbol_short_name(const char *name)
{
    g_autofree char *whole = g_strndup(name, strcspn(name, "."));
    g_autoptr(GString) plain = g_string_new(demangle(whole));
    g_string_replace(plain, "(anonymous namespace)::", "", 0);
    const char *end = plain->str + strcspn(plain->str, "(<["), *start = end;
    while (start > plain->str && !strchr(": ", start[-1]))
        start--;
    g_autofree char *last = g_strndup(start, (size_t)(end - start));
    return text_keep(last);
}
