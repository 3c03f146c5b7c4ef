#include "pisa/toolchain/marks.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

#define MARK "pisa-mark:"
#define SECTION ".pisa_marks"

void marks_add(GString *assembly, const char *extension)
{
    g_string_append_printf(
        assembly, ".pushsection " SECTION ",\"\",@progbits\n.asciz \"" MARK "%s\"\n.popsection\n", extension);
}

void marks_in_file(const char *path, GPtrArray *extensions)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    const char *at = file ? g_mapped_file_get_contents(file) : NULL;
    const char *end = at ? at + g_mapped_file_get_length(file) : NULL;
    while (at && (at = memmem(at, (size_t)(end - at), MARK, strlen(MARK)))) {
        const char *name = at += strlen(MARK);
        while (at < end && (g_ascii_isalnum(*at) || *at == '_'))
            at++;
        strings_add_once(extensions, text_intern("%.*s", (int)(at - name), name));
    }
}

/* The value of a one-letter option, joined to it or after it. */
static const char *value_of(const GPtrArray *arguments, unsigned index, const char *option)
{
    const char *word = arguments->pdata[index];
    if (!word || !g_str_has_prefix(word, option))
        return NULL;
    return word[2] || index + 1 == arguments->len ? word + 2 : arguments->pdata[index + 1];
}

static char *find_library(const char *folder, const char *name, bool only_archives)
{
    const char *files[] = {*name == ':' ? name + 1 : text_intern("lib%s.so", name),
                           text_intern("lib%s.a", name)};
    for (size_t i = only_archives && *name != ':'; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_build_filename(folder, files[i], NULL);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&path);
    }
    return NULL;
}

static bool takes_only_archives(const GPtrArray *arguments, unsigned index)
{
    while (index-- > 0)
        if (pattern_matches("^-Wl,-(Bstatic|Bdynamic|static|dn|dy)$", arguments->pdata[index]))
            return !pattern_matches("dy", arguments->pdata[index]);
    return strings_have(arguments, "-static") || strings_have(arguments, "-static-pie");
}

char *linked_file(const GPtrArray *arguments, unsigned index)
{
    const char *word = arguments->pdata[index], *name = value_of(arguments, index, "-l");
    if (!name)
        return *word != '-' && g_file_test(word, G_FILE_TEST_IS_REGULAR) ? g_strdup(word) : NULL;
    char *path = NULL;
    for (unsigned i = 0; i < arguments->len && !path; i++)
        if (value_of(arguments, i, "-L"))
            path = find_library(value_of(arguments, i, "-L"), name, takes_only_archives(arguments, index));
    return path;
}

GPtrArray *marked_files(const image *library, const GPtrArray *arguments)
{
    GPtrArray *files = strings_new();
    size_t length;
    bool holds_some = false;
    for (const image *part = library; part; part = part->next)
        holds_some |= image_section_bytes(part, SECTION, &length) != NULL;
    for (unsigned i = 0; i < arguments->len; i++) {
        g_autofree char *path = linked_file(arguments, i);
        g_autoptr(GPtrArray) extensions = strings_new();
        if (path && (holds_some || pattern_matches("\\.so[.0-9]*$", path)))
            marks_in_file(path, extensions);
        if (extensions->len > 0)
            strings_add_once(files, path);
    }
    if (holds_some && files->len == 0)
        strings_add(files, "a library that it links");
    return files;
}
