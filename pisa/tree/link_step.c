#include "pisa/tree/link_step.h"
#include "base/binary/archive.h"
#include "base/support/pattern.h"
#include "base/support/system/files.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/toolchain/marks.h"

#define THIN_ARCHIVE "!<thin>\n"
#define BITCODE "BC\xc0\xde"

/* With each word for the linker alone, as "-Wl,WORD"; but for libraries and their folders. */
static GPtrArray *in_one_spelling(const GPtrArray *given)
{
    GPtrArray *words = strings_new();
    for (unsigned i = 0; i < given->len; i++) {
        const char *word = given->pdata[i];
        const bool has_next = i + 1 < given->len;
        g_autoptr(GPtrArray) parts =
            strings_split(g_str_has_prefix(word, "-Wl,") ? word + strlen("-Wl,") : "", ",");
        EACH (char, part, parts)
            strings_addf(words, "%s%s", pattern_matches("^-[lL].", part) ? "" : "-Wl,", part);
        if (has_next && g_str_equal(word, "-Xlinker") && !strchr(given->pdata[i + 1], ','))
            strings_addf(words, "-Wl,%s", (char *)given->pdata[++i]);
        else if (has_next && text_among(word, "-l -L"))
            strings_addf(words, "%s%s", word, (char *)given->pdata[++i]);
        else if (parts->len == 0)
            strings_add(words, word);
    }
    return words;
}

typedef struct {
    const char *ledger;
    GPtrArray *note;
    GError **error;
} members;

static bool keep_member(const char *name, const char *bytes, size_t length, void *context)
{
    const members *m = context;
    const char *kept = ledger_keep_bytes(m->ledger, bytes, length, m->error);
    strings_add(m->note, name);
    strings_add(m->note, kept);
    return kept != NULL;
}

static bool keep_thin_members(const char *path, const members *m)
{
    g_autoptr(child) lister = child_new("ar", "t", path, NULL);
    if (!child_run(lister, m->error))
        return false;
    g_autoptr(GPtrArray) files = strings_split(lister->out->str, "\n");
    EACH (char, file, files) {
        const char *kept = ledger_keep_file(m->ledger, file, m->error);
        if (!kept)
            return false;
        strings_add(m->note, file);
        strings_add(m->note, kept);
    }
    return true;
}

static const char *keep_archive(const char *ledger, const char *path, GError **error)
{
    g_autoptr(GPtrArray) note = strings_new();
    members m = {ledger, note, error};
    if (archive_has_magic(path) ? !archive_each_member(path, keep_member, &m) : !keep_thin_members(path, &m))
        return NULL;
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, strings_join(note, " "), -1);
    const char *name = text_intern("archive-%s", digest);
    return ledger_write(ledger, name, note, error) ? name : NULL;
}

static bool is_object(const char *path)
{
    g_autoptr(image) file = image_has_magic(path) ? image_open(path, NULL) : NULL;
    return file ? file->relocatable : file_starts_with(path, BITCODE, strlen(BITCODE));
}

/* Only the project's own files can hold what pisa compiled. */
static bool note_input(const wrapped *w, const GPtrArray *words, unsigned index, GPtrArray *inputs,
                       GError **error)
{
    const char *word = words->pdata[index];
    const bool for_linker = g_str_has_prefix(word, "-Wl,") && word[strlen("-Wl,")] != '-';
    g_autofree char *named = for_linker ? g_strdup(word + strlen("-Wl,")) : linked_file(words, index);
    g_autofree char *path = named ? realpath(named, NULL) : NULL;
    g_autofree char *scratch = realpath(wrapped_setting(w, SETTING_SCRATCH), NULL);
    if (!path || !scratch || !path_is_within(path, scratch))
        return true;
    const char *kept = "";
    if (archive_has_magic(path) || file_starts_with(path, THIN_ARCHIVE, strlen(THIN_ARCHIVE)))
        kept = keep_archive(w->ledger, path, error);
    else if (is_object(path))
        kept = ledger_keep_file(w->ledger, path, error);
    else if (!image_has_magic(path))
        return true;
    strings_addf(inputs, "%u", index);
    strings_add(inputs, path);
    strings_add(inputs, kept);
    return kept != NULL;
}

bool link_step(const wrapped *w, GError **error)
{
    const char *output = w->call->output ? w->call->output : "a.out";
    g_autoptr(child) linker = child_new(w->compiler, NULL);
    child_add_all(linker, w->call->words);
    if (w->call->sources->len > 0 && *wrapped_setting(w, SETTING_IS_CLANG)) /* they have been compiled */
        child_add(linker, "-Wno-unused-command-line-argument", NULL);
    g_autoptr(GPtrArray) words = in_one_spelling(linker->argv);
    child_add_all(linker, w->call->dependencies);
    child_add(linker, "-o", output, NULL);
    if (!wrapped_run(w, linker, error))
        return false;
    const char *name = child_succeeded(linker) ? ledger_name_of_link(output) : NULL;
    if (!name)
        return true;
    g_autoptr(GPtrArray) inputs = strings_new();
    g_autoptr(GPtrArray) folders = strings_split(g_getenv("LIBRARY_PATH"), ":");
    EACH (char, folder, folders) /* where the linker looks last anyway */
        strings_addf(words, "-L%s", folder);
    for (unsigned i = 1; i < words->len; i++)
        if (!option_takes_value(words->pdata[i - 1]) && !note_input(w, words, i, inputs, error))
            return false;
    g_ptr_array_insert(words, 0, g_get_current_dir());
    return ledger_write(w->ledger, text_intern("%s.inputs", name), inputs, error) &&
           ledger_write_environment(w->ledger, name, error) && ledger_write(w->ledger, name, words, error);
}
