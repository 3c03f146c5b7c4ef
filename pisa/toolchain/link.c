#include "pisa/toolchain/link.h"
#include "pisa/toolchain/rewriting/clocks.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/toolchain/rewriting/detours.h"
#include "pisa/toolchain/assembly/locate.h"
#include "pisa/toolchain/rewriting/shift.h"
#include "pisa/toolchain/rewriting/tracing.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"
#include <glib/gstdio.h>

static void add_to_unit(const link_order *order, unsigned unit_index, rewrite *r)
{
    const build *b = order->build;
    clocks_add(r, b->program->tools->options->functions);
    shift_add(r, order->shift);
    if (order->plan) {
        replay_add(r, order->plan, order->kind == LINK_REPLAYING_DOUBLED);
        return;
    }
    for (unsigned i = 0; build_is_projected(b) && i < r->unit->sites->len; i++)
        if (order->kind == LINK_TRACED)
            detour_add_watched(r, i, DETOUR_OF_SITE, 0);
        else
            detour_add(r, i, DETOUR_OF_SITE);
    if (order->kind == LINK_TRACED) {
        detours_pad_sites(r);
        detours_watch_emulations(r, b->timed->sites);
        tracing_add(r, b);
    } else if (b->mode != MODE_EMULATE && order->shift == 0) {
        locate_request(r, unit_index);
    }
}

static const char *padding_flag(const link_order *order)
{
    return order->kind == LINK_TRACED ? NULL : x86_jump_padding_flag(order->build->program->tools->clang);
}

/* A project's builds have most of their units in common, so each text is assembled once. */
static char *object_for(const link_order *order, const char *text, GPtrArray *assemblers, GError **error)
{
    const toolchain *tools = order->build->program->tools;
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, text, -1);
    if (g_hash_table_contains(tools->objects, digest))
        return g_strdup(g_hash_table_lookup(tools->objects, digest));
    g_autofree char *source = scratch_path("build.s");
    if (!file_write(source, text, error))
        return NULL;
    char *object = scratch_path("build.o");
    g_ptr_array_add(assemblers,
                    child_new(tools->options->cc, "-c", source, "-o", object, padding_flag(order), NULL));
    g_hash_table_insert(tools->objects, g_steal_pointer(&digest), g_strdup(object));
    return object;
}

static char *source_for(const char *text, GError **error)
{
    g_autofree char *source = scratch_path("build.s");
    return file_write(source, text, error) ? g_steal_pointer(&source) : NULL;
}

static child *start_linker(const link_order *order, const char *library, GPtrArray *assemblers,
                           GError **error)
{
    const build *b = order->build;
    g_autoptr(GPtrArray) files = strings_new();
    for (unsigned i = 0; i < b->units->len; i++) {
        g_autoptr(rewrite) r = rewrite_new(b->units->pdata[i]);
        add_to_unit(order, i, r);
        if (i == 0)
            x86_emit_link(r->end);
        g_autofree char *text = rewrite_text(r);
        char *file =
            b->program->tree_files ? object_for(order, text, assemblers, error) : source_for(text, error);
        if (!file)
            return NULL;
        g_ptr_array_add(files, file);
    }
    child *linker = linker_command(b->program, files, library);
    child_add(linker, padding_flag(order), NULL);
    return linker;
}

static bool assemble_all(GPtrArray *assemblers, const program *p, GError **error)
{
    if (!child_run_all(assemblers, 0, error))
        return false;
    EACH (child, assembler, assemblers) {
        if (!child_succeeded(assembler))
            return compiler_failed(p, assembler, "a build does not assemble", error);
        g_unlink(assembler->argv->pdata[2]);
    }
    return true;
}

/* The linker or the assembler may read files that no argument names, if the user has libraries or includes a
 * file. */
static bool reads_unnamed_files(const build *b)
{
    EACH (unit, u, b->units)
        EACH (statement, s, u->statements)
            if (s->kind == STATEMENT_DIRECTIVE && g_str_has_prefix(s->word, ".inc"))
                return true;
    return b->program->tree_files || b->program->link_arguments->len > 0;
}

static bool run_linkers(GPtrArray *linkers, const GArray *orders, GError **error)
{
    EACH_VALUE (link_order, order, orders)
        if (reads_unnamed_files(order->build))
            return child_run_all(linkers, 0, error);
    return cache_run_pure(linkers, "as ld", error);
}

static image *open_library(const build *b, const child *linker, const char *path, GError **error)
{
    if (!child_succeeded(linker)) {
        const char *trouble = strstr(linker->err->str, "build.s:") ? "assemble"
                              : b->program->tree_files             ? "link as one shared library"
                                                       : "link. Name further sources and libraries after --";
        compiler_failed(b->program, linker,
                        text_intern("the %s build does not %s", mode_name(b->mode), trouble), error);
        return NULL;
    }
    g_autoptr(image) library = image_open(path, error);
    if (library && (library->stripped || !image_symbol(library, X86_LINK_SYMBOL)))
        return FAIL_NULL(error, STATUS_INPUT, "%s: the flags after -- strip its symbols. Leave those out.",
                         b->program->path);
    return g_steal_pointer(&library);
}

bool link_all(const GArray *orders, GError **error)
{
    g_autoptr(GPtrArray) linkers = child_list_new();
    g_autoptr(GPtrArray) assemblers = child_list_new();
    g_autoptr(GPtrArray) paths = strings_new();
    EACH_VALUE (link_order, order, orders) {
        g_ptr_array_add(paths, scratch_path("build.so"));
        child *linker = start_linker(order, paths->pdata[paths->len - 1], assemblers, error);
        if (!linker)
            return false;
        g_ptr_array_add(linkers, linker);
    }
    if (orders->len > 0 &&
        (!assemble_all(assemblers, g_array_index(orders, link_order, 0).build->program, error) ||
         !run_linkers(linkers, orders, error)))
        return false;
    g_autoptr(GPtrArray) libraries = LIST_NEW(image_free);
    for (unsigned i = 0; i < orders->len; i++) {
        const build *b = g_array_index(orders, link_order, i).build;
        image *library = open_library(b, linkers->pdata[i], paths->pdata[i], error);
        if (!library)
            return false;
        g_ptr_array_add(libraries, library);
    }
    EACH_VALUE (link_order, order, orders)
        *order->library = g_ptr_array_steal_index(libraries, 0);
    return true;
}
