#include "pisa/tree/linkage.h"
#include "base/support/pattern.h"
#include "pisa/toolchain/marks.h"
#include "pisa/tree/compiler_call.h"
#include "pisa/tree/ledger.h"
#include "base/support/text.h"

enum { NOTE_FOLDER, NOTE_COMPILER, NOTE_ARGUMENTS };

#define KEPT_FLAGS "^-([lLID]|pthread$|fopenmp|stdlib=|Wl,(-rpath|--wrap|--defsym|--(start|end)-group$))"

typedef struct {
    const char *ledger;
    linkage *found;
    GPtrArray *links; /* those that have been followed */
} follower;

/* The note of the link that made the file, or NULL. */
static GPtrArray *link_note(const char *ledger, const char *path, GPtrArray *followed)
{
    g_autoptr(GPtrArray) names = ledger_names_in(path, LINK_SECTION);
    if (names->len != 1)
        return NULL;
    if (followed)
        strings_add(followed, names->pdata[0]);
    return ledger_read(ledger, names->pdata[0]);
}

/* With "-Xlinker A -Xlinker B" as "-Wl,A,B" where B is A's value, and as "-Wl,A" and "-Wl,B" otherwise. */
static GPtrArray *in_one_spelling(const GPtrArray *given)
{
    GPtrArray *words = strings_new();
    for (unsigned i = 0; i < given->len; i++) {
        if (!g_str_equal(given->pdata[i], "-Xlinker") || i + 1 == given->len) {
            strings_add(words, given->pdata[i]);
            continue;
        }
        const char *word = given->pdata[++i];
        const bool has_value = text_among(word, "-rpath --wrap --defsym") && i + 2 < given->len;
        strings_addf(words, "-Wl,%s%s%s", word, has_value ? "," : "",
                     has_value ? (char *)given->pdata[i + 2] : "");
        i += has_value ? 2 : 0;
    }
    return words;
}

/* The files and the flags that matter to a shared library, each as one word. */
static GPtrArray *kept_arguments(const GPtrArray *given)
{
    g_autoptr(GPtrArray) note = in_one_spelling(given);
    GPtrArray *kept = strings_new();
    const char *folder = note->pdata[NOTE_FOLDER];
    for (unsigned i = NOTE_ARGUMENTS; i < note->len; i++) {
        const char *word = note->pdata[i];
        const char *value = option_takes_value(word) && i + 1 < note->len ? note->pdata[++i] : "";
        const char *joined = text_intern("%s%s", word, value);
        const bool has_path = g_str_has_prefix(word, "-L") || g_str_has_prefix(word, "-I");
        g_autofree char *path = g_canonicalize_filename(has_path ? joined + 2 : word, folder);
        if (has_path)
            strings_addf(kept, "%.2s%s", word, path);
        else if (*word != '-' && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            strings_add(kept, path);
        else if (g_str_equal(word, "-Wl,-rpath") && i + 1 < note->len)
            strings_addf(kept, "%s%s", word, (char *)note->pdata[++i] + strlen("-Wl"));
        else if (pattern_matches(KEPT_FLAGS, word))
            strings_add(kept, joined);
    }
    return kept;
}

static void add_file(follower *f, const char *path);

static bool is_shared_library(const char *path)
{
    return pattern_matches("\\.so[.0-9]*$", path);
}

/* Whether the wrappers made it in this build. An archive is kept whole: the linker takes from it only what is
 * still missing, such as objects from hand-written assembly. */
static bool is_ours(const follower *f, const char *path)
{
    g_autoptr(GPtrArray) names =
        ledger_names_in(path, is_shared_library(path) ? LINK_SECTION : UNITS_SECTION);
    return names->len > 0 && g_file_test(ledger_path(f->ledger, names->pdata[0]), G_FILE_TEST_EXISTS);
}

static void add_arguments(follower *f, const GPtrArray *note)
{
    g_autoptr(GPtrArray) arguments = kept_arguments(note);
    f->found->cxx |= strstr(note->pdata[NOTE_COMPILER], "++") != NULL;
    for (unsigned i = 0; i < arguments->len; i++) {
        g_autofree char *path = linked_file(arguments, i), *folder = path ? g_path_get_dirname(path) : NULL;
        if (path && is_ours(f, path)) {
            if (is_shared_library(path))
                add_file(f, path);
            continue;
        }
        strings_add(f->found->arguments, arguments->pdata[i]);
        if (path && is_shared_library(path))
            strings_addf(f->found->arguments, "-Wl,-rpath,%s", folder);
    }
}

static void add_file(follower *f, const char *path)
{
    g_autoptr(GPtrArray) name = strings_new();
    g_autoptr(GPtrArray) note = link_note(f->ledger, path, name);
    if (!note || strings_have(f->links, name->pdata[0]))
        return;
    strings_extend(f->links, name);
    g_autoptr(GPtrArray) units = ledger_names_in(path, UNITS_SECTION);
    EACH (char, unit, units)
        if (g_file_test(ledger_path(f->ledger, unit), G_FILE_TEST_IS_REGULAR))
            strings_add_once(f->found->units, unit);
    add_arguments(f, note);
}

linkage *linkage_of(const char *ledger, const char *program)
{
    g_autoptr(GPtrArray) note = link_note(ledger, program, NULL);
    if (!note || strings_have(note, "-shared"))
        return NULL;
    g_autoptr(GPtrArray) links = strings_new();
    follower f = {ledger, g_new(linkage, 1), links};
    *f.found = (linkage){strings_new(), strings_new()};
    add_file(&f, program);
    return f.found;
}

void linkage_free(linkage *found)
{
    g_ptr_array_unref(found->units);
    g_ptr_array_unref(found->arguments);
    g_free(found);
}
