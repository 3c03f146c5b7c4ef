#include "pisa/toolchain/program_link.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/emit/emit_link.h"
#include "pisa/toolchain/relink.h"
#include <glib/gstdio.h>

/* The functions of runtime/program/between.h. */
#define WRAPPED                                                                                              \
    "-Wl,--wrap=pthread_create,--wrap=thrd_create,--wrap=clock_gettime,--wrap=gettimeofday,--wrap=timespec_" \
    "get,--wrap="                                                                                            \
    "getrusage"                                                                                              \
    ",--wrap=clock,--wrap=tmpfile,--wrap=tmpfile64"

program_links program_links_new(void)
{
    return (program_links){child_list_new(), child_list_new(), child_list_new(), child_list_new()};
}

void program_links_clear(program_links *links)
{
    g_ptr_array_unref(links->assemblers);
    g_ptr_array_unref(links->renamers);
    g_ptr_array_unref(links->archivers);
    g_ptr_array_unref(links->linkers);
}

/* A program's builds have most of their units in common, so each text is assembled once. Interned. */
static const char *object_for(program_links *links, const program *p, const recorded_command *command,
                              const char *changes, const char *text, GError **error)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, text, -1);
    const char *key = text_intern("%s %p %s", digest, (const void *)command, changes ? changes : "");
    if (g_hash_table_contains(p->objects, key))
        return g_hash_table_lookup(p->objects, key);
    g_autofree char *source = scratch_path("build.s"), *object = scratch_path("build.o");
    if (!file_write(source, text, error))
        return NULL;
    child *assembler = recorded_start(command, NULL);
    child_add(assembler, "-c", source, "-o", object, NULL);
    recorded_add_assembler_flags(command->words, assembler);
    g_ptr_array_add(links->assemblers, assembler);
    if (changes)
        g_ptr_array_add(links->renamers, child_new(text_intern("objcopy %s", changes), object, NULL));
    g_hash_table_insert(p->objects, (void *)key, (void *)text_keep(object));
    return text_keep(object);
}

/* The objects of one module's units, by what each replaces. Those of link-time optimisation replace many, and
 * come first, so that every archive can still serve them. */
typedef struct {
    GHashTable *by_own;
    GPtrArray *optimised;
} replacements;

static void choose(const recipe_object *own, GPtrArray *objects, void *context)
{
    replacements *made = context;
    if (own->unit->assembly)
        strings_add(objects, g_hash_table_lookup(made->by_own, own));
}

static bool assemble_module(program_links *links, const build *b, unsigned index, const GPtrArray *texts,
                            replacements *made, GError **error)
{
    const recipe_module *module = recipe_module_at(b->program->recipe, index);
    for (unsigned i = 0; i < b->units->len; i++) {
        const unit_home *home = &((const unit *)b->units->pdata[i])->home;
        const recipe_object *own = home->object;
        if (home->module != index)
            continue;
        const char *object = object_for(links, b->program, own ? &own->unit->command : &module->link,
                                        own ? own->changes : NULL, texts->pdata[i], error);
        if (!object)
            return false;
        if (own)
            g_hash_table_insert(made->by_own, (void *)own, (void *)object);
        else
            strings_add(made->optimised, object);
    }
    return true;
}

static const char *link_object(program_links *links, const program *p, unsigned index, GError **error)
{
    const recipe_module *module = recipe_module_at(p->recipe, index);
    g_autoptr(GString) text = g_string_new(NULL);
    x86_emit_code_start(text, module->code_start);
    x86_emit_link(text, p->start.stray);
    return object_for(links, p, &module->link, NULL, text->str, error);
}

static bool add_module(program_links *links, const build *b, unsigned index, const GPtrArray *texts,
                       GError **error)
{
    const recipe_module *module = recipe_module_at(b->program->recipe, index);
    g_autoptr(GHashTable) by_own = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) optimised = strings_new();
    replacements made = {by_own, optimised};
    const char *first = link_object(links, b->program, index, error);
    if (!first || !assemble_module(links, b, index, texts, &made, error))
        return false;
    const char *runtime = prefix_path(module->is_static ? "lib/pisa/runtime-static.o" : "lib/pisa/runtime.o");
    child *linker = relink_command(&(relink_order){b->program, module, choose, &made, first,
                                                   index == 0 ? runtime : NULL, links->archivers});
    for (unsigned i = 0; i < optimised->len; i++)
        g_ptr_array_insert(linker->argv, 2 + (int)i, g_strdup(optimised->pdata[i]));
    g_autofree char *output = scratch_path("build");
    child_add(linker, module->is_static ? WRAPPED : NULL, NULL);
    child_add(linker, "-o", output, NULL);
    g_ptr_array_add(links->linkers, linker);
    return true;
}

bool program_links_add(program_links *links, const build *b, const GPtrArray *texts, GError **error)
{
    for (unsigned i = 0; i < b->program->recipe->modules->len; i++)
        if (!add_module(links, b, i, texts, error))
            return false;
    return true;
}

bool program_links_run(program_links *links, const program *p, GError **error)
{
    if (!relink_run(links->assemblers, p, "its assembly, with pisa's additions, does not assemble", error) ||
        !relink_run(links->renamers, p, "objcopy cannot repeat the build's changes to an object", error) ||
        !relink_run(links->archivers, p, "an archive cannot be made again", error) ||
        !relink_run(
            links->linkers, p,
            "its own link fails when it is repeated with pisa's objects. Have the build keep all that "
            "the link reads",
            error))
        return false;
    EACH (child, assembler, links->assemblers)
        g_unlink(assembler->argv->pdata[2]);
    EACH (child, archiver, links->archivers)
        g_unlink(archiver->argv->pdata[2]);
    return true;
}

image *program_links_take(const program_links *links, unsigned *next, const build *b, GError **error)
{
    g_autoptr(image) whole = NULL;
    for (unsigned i = 0; i < b->program->recipe->modules->len; i++) {
        const GPtrArray *words = ((const child *)links->linkers->pdata[(*next)++])->argv;
        image *part = image_open_as(words->pdata[words->len - 1], b->program->path, error);
        if (!part)
            return NULL;
        if (whole)
            image_join(whole, part);
        else
            whole = part;
    }
    if (whole && !image_symbol(whole, X86_LINK_SYMBOL))
        return FAIL_NULL(error, STATUS_INPUT,
                         "%s: its link strips its symbols. Leave out the option for that.", b->program->path);
    return g_steal_pointer(&whole);
}
