#include "pisa/tree/arguments.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <unistd.h>

static const char REMEDY[] = "What an argument names is copied, unless --writable opens it.";

/* Where a path may start: in "--out=PATH", "of=PATH" and "-o/PATH", or else at the word's own start. */
static const char *path_in(const char *word, const char *folder)
{
    g_autofree char *whole = g_canonicalize_filename(word, folder);
    if (path_exists(whole) || *word == '/')
        return word;
    if (word[0] == '-' && g_ascii_isalpha(word[1]) && (word[2] == '/' || word[2] == '.'))
        return word + 2;
    return strchr(word, '=') ? strchr(word, '=') + 1 : word;
}

/* "/" may be an operator, and "/a/b" a pattern. */
static bool could_be_a_file(const char *original)
{
    g_autofree char *top = g_strndup(original, (size_t)(strchrnul(original + 1, '/') - original));
    return !g_str_equal(original, "/") && path_exists(top);
}

/* Gives the word as it is if that finds the copy. NULL on an error. */
static const char *take_word(const mirror *files, const char *folder, const char *word, GError **error)
{
    const char *value = path_in(word, folder);
    g_autofree char *spelt = *value == '/' ? g_strdup(value) : g_strconcat(folder, "/", value, NULL);
    g_autofree char *reached = path_resolve(spelt, getpid()), *named = g_canonicalize_filename(spelt, NULL);
    const char *original = mirror_original(files, reached);
    if (!*value || !could_be_a_file(original) || mirror_leaves(files, original) ||
        (mirror_leaves(files, named) && !path_is_within(named, files->root)))
        return word;
    if (!mirror_copy(files, original, error) || !mirror_claim(files, spelt, false, error))
        return NULL;
    g_autofree char *now = path_resolve(spelt, getpid());
    if (path_is_within(now, files->root))
        return word;
    return text_intern("%.*s%s%s", (int)(value - word), word, mirror_path(files, original),
                       g_str_has_suffix(value, "/") ? "/" : "");
}

GPtrArray *arguments_take(const mirror *files, const char *folder, char *const *argv, GError **error)
{
    g_autoptr(GPtrArray) words = strings_new();
    strings_add(words, *argv);
    while (*++argv) {
        const char *given = take_word(files, folder, *argv, error);
        if (!given) {
            error_add_remedy(error, REMEDY);
            return NULL;
        }
        strings_add(words, given);
    }
    return g_steal_pointer(&words);
}

bool arguments_take_folders(const mirror *files, const char *folder, const char *command, GError **error)
{
    g_auto(GStrv) quoted = NULL;
    g_autoptr(GPtrArray) words = strings_split(command, " \t\n\"'`;|&()");
    g_shell_parse_argv(command, NULL, &quoted, NULL);
    for (char **word = quoted; word && *word; word++)
        strings_add_once(words, *word);
    EACH (char, word, words) {
        g_autofree char *path = g_canonicalize_filename(word, folder);
        const bool is_beside = g_str_has_prefix(word, "../") && !path_is_within(folder, path);
        if (is_beside && g_file_test(path, G_FILE_TEST_IS_DIR) && !take_word(files, folder, word, error))
            return error_add_remedy(error, REMEDY);
    }
    return true;
}
