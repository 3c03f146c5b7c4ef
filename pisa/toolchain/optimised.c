#include "pisa/toolchain/optimised.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/support/progress.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "pisa/toolchain/relink.h"

#define BETWEEN_TEXTS "\n# pisa: the next part\n"

static const char *file_of(const recipe_object *own, GHashTable *compiled)
{
    const char *varied = own->unit && !own->unit->assembly ? g_hash_table_lookup(compiled, own) : NULL;
    return varied ? varied : own->file;
}

static void choose(const recipe_object *own, GPtrArray *objects, void *compiled)
{
    strings_add(objects, file_of(own, compiled));
}

/* The native code stands for the link's flags, and for the libraries that it names. */
static char *key_for(const program *p, const recipe_module *module, GHashTable *compiled)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
    g_checksum_update(sum, (const guchar *)text_intern("%s %s", p->tools->cache_identity, module->digest),
                      -1);
    EACH (char, word, module->link.words)
        if (!strstr(word, scratch_directory()))
            g_checksum_update(sum, (const guchar *)word, (gssize)strlen(word) + 1);
    g_autoptr(GPtrArray) objects = recipe_own_objects(module);
    EACH (recipe_object, own, objects) {
        g_autoptr(GString) bytes = own->unit->assembly
                                       ? g_string_new(NULL)
                                       : bytes_load(file_of(own, compiled), LIMIT_ELF_BYTES, NULL);
        if (!bytes)
            return NULL;
        g_checksum_update(sum, (const guchar *)bytes->str, (gssize)bytes->len + 1);
    }
    return g_strdup(g_checksum_get_string(sum));
}

/* gcc's debugging sections refer to objects that only its own link has. Lines are kept, as .loc has those. */
static void append_without_debugging(GString *all, const char *text)
{
    g_autoptr(GPtrArray) lines = text_lines(text);
    bool debugging = false;
    EACH (char, line, lines) {
        if (g_str_has_prefix(line, "\t.section") || text_among(line, "\t.text \t.data \t.bss"))
            debugging = g_str_has_prefix(line, "\t.section\t.debug_");
        if (!debugging)
            g_string_append_c(g_string_append(all, line), '\n');
    }
}

static GString *run_link(const program *p, const recipe_module *module, GHashTable *compiled, GError **error)
{
    g_autoptr(GPtrArray) archivers = child_list_new();
    g_autoptr(GPtrArray) linkers = child_list_new();
    g_autofree char *folder = scratch_path("optimised");
    child *linker = relink_command(&(relink_order){p, module, choose, compiled, .archivers = archivers});
    child_add(linker, p->tools->clang ? "-Wl,-plugin-opt=emit-asm" : "-save-temps", "-o",
              text_intern("%s/out", folder), NULL);
    g_ptr_array_add(linkers, linker);
    progress("optimising %s at its link", p->path);
    if (!directory_prepare(folder, error) ||
        !relink_run(archivers, p, "an archive cannot be made again", error) ||
        !relink_run(linkers, p, "its own link fails when it is repeated for its assembly", error))
        return NULL;
    g_autoptr(GString) all = g_string_new(NULL);
    g_autoptr(GPtrArray) files = directory_list(folder, "");
    EACH (char, path, files) {
        if (!p->tools->clang && !pattern_matches("\\.(ltrans|lto(\\.o)?)\\.s$", path))
            continue;
        g_autoptr(GString) text = bytes_load(path, LIMIT_TOOL_OUTPUT_BYTES, error);
        if (!text)
            return NULL;
        if (p->tools->clang)
            g_string_append(all, text->str);
        else
            append_without_debugging(all, text->str);
        g_string_append(all, BETWEEN_TEXTS);
    }
    directory_remove(folder);
    if (all->len == 0)
        return FAIL_NULL(
            error, STATUS_INPUT,
            "%s: its files are compiled for link-time optimisation, but its link does none. Give "
            "-flto to both, or to neither.",
            p->path);
    return g_steal_pointer(&all);
}

GPtrArray *optimised_assembly(const program *p, const recipe_module *module, GHashTable *compiled,
                              GError **error)
{
    g_autofree char *key = p->tools->cache_identity ? key_for(p, module, compiled) : NULL;
    g_autoptr(GString) all = key ? cache_get(key) : NULL;
    if (!all) {
        if (!(all = run_link(p, module, compiled, error)))
            return NULL;
        if (key)
            cache_put(key, all);
    }
    GPtrArray *texts = strings_new();
    for (const char *at = all->str, *end; (end = strstr(at, BETWEEN_TEXTS)); at = end + strlen(BETWEEN_TEXTS))
        g_ptr_array_add(texts, g_strndup(at, (size_t)(end - at) + 1));
    return texts;
}
