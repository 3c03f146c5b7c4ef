#include "pisa/toolchain/link.h"
#include "pisa/toolchain/rewriting/clocks.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/toolchain/program_link.h"
#include "base/x86/emit/emit_link.h"
#include "base/support/progress.h"
#include "pisa/toolchain/rewriting/detours.h"
#include "pisa/toolchain/assembly/locate.h"
#include "pisa/toolchain/rewriting/shift.h"
#include "pisa/toolchain/rewriting/tracing.h"
#include "pisa/toolchain/rewriting/whereabouts.h"
#include "base/support/system/cache.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

static void add_to_unit(const link_order *order, unsigned unit_index, rewrite *r)
{
    const build *b = order->build;
    clocks_add(r, b->program->tools->options->functions);
    shift_add(r, order->shift);
    if (order->kind == LINK_SAMPLED) {
        whereabouts_add(r, order->functions);
        return;
    }
    if (order->plan) {
        replay_add(r, order->plan, order->kind == LINK_REPLAYING_DOUBLED);
        return;
    }
    for (unsigned i = 0; build_is_projected(b) && i < r->unit->sites->len; i++)
        if (order->kind == LINK_TRACED)
            detour_add_watched(r, i, DETOUR_OF_SITE, 0);
        else if (b->program->recipe) /* its timed build never gives true results */
            detour_keep_emulation(r, i);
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

/* The assembly of each unit. */
static GPtrArray *texts_for(const link_order *order)
{
    const build *b = order->build;
    GPtrArray *texts = strings_new();
    for (unsigned i = 0; i < b->units->len; i++) {
        g_autoptr(rewrite) r = rewrite_new(b->units->pdata[i]);
        add_to_unit(order, i, r);
        if (i == 0 && !b->program->recipe)
            x86_emit_link(r->end, "");
        g_ptr_array_add(texts, rewrite_text(r));
    }
    return texts;
}

/* ---- A kernel's, as a shared library ---- */

static child *start_linker(const link_order *order, const char *library, GError **error)
{
    const program *p = order->build->program;
    g_autoptr(GPtrArray) texts = texts_for(order);
    g_autoptr(GPtrArray) files = strings_new();
    EACH (char, text, texts) {
        g_ptr_array_add(files, scratch_path("build.s"));
        if (!file_write(files->pdata[files->len - 1], text, error))
            return NULL;
    }
    child *linker = linker_command(p, files, library);
    child_add(linker, order->kind == LINK_TRACED ? NULL : x86_jump_padding_flag(p->tools->clang), NULL);
    return linker;
}

/* The linker or the assembler may read files that no argument names, if the user has libraries or includes a
 * file. */
static bool reads_unnamed_files(const build *b)
{
    EACH (unit, u, b->units)
        EACH (statement, s, u->statements)
            if (s->kind == STATEMENT_DIRECTIVE && g_str_has_prefix(s->word, ".inc"))
                return true;
    return b->program->link_arguments->len > 0;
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
        const char *trouble = strstr(linker->err->str, "build.s:")
                                  ? "assemble"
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

static bool link_kernels(const GArray *orders, GPtrArray *libraries, GError **error)
{
    g_autoptr(GPtrArray) linkers = child_list_new();
    g_autoptr(GPtrArray) paths = strings_new();
    EACH_VALUE (link_order, order, orders) {
        g_ptr_array_add(paths, scratch_path("build.so"));
        child *linker = start_linker(order, paths->pdata[paths->len - 1], error);
        if (!linker)
            return false;
        g_ptr_array_add(linkers, linker);
    }
    if (!run_linkers(linkers, orders, error))
        return false;
    for (unsigned i = 0; i < orders->len; i++) {
        const build *b = g_array_index(orders, link_order, i).build;
        image *library = open_library(b, linkers->pdata[i], paths->pdata[i], error);
        if (!library)
            return false;
        g_ptr_array_add(libraries, library);
    }
    return true;
}

/* ---- A whole program's, by its own links ---- */

static bool link_programs(const GArray *orders, GPtrArray *images, GError **error)
{
    const program *p = g_array_index(orders, link_order, 0).build->program;
    g_auto(program_links) links = program_links_new();
    EACH_VALUE (link_order, order, orders) {
        progress("linking %s", p->path);
        g_autoptr(GPtrArray) texts = texts_for(order);
        if (!program_links_add(&links, order->build, texts, error))
            return false;
    }
    if (!program_links_run(&links, p, error))
        return false;
    unsigned next = 0;
    EACH_VALUE (link_order, order, orders) {
        image *whole = program_links_take(&links, &next, order->build, error);
        if (!whole)
            return false;
        g_ptr_array_add(images, whole);
    }
    return true;
}

bool link_all(const GArray *orders, GError **error)
{
    if (orders->len == 0)
        return true;
    g_autoptr(GPtrArray) images = LIST_NEW(image_free);
    const bool of_programs = g_array_index(orders, link_order, 0).build->program->recipe;
    if (!(of_programs ? link_programs : link_kernels)(orders, images, error))
        return false;
    EACH_VALUE (link_order, order, orders)
        *order->library = g_ptr_array_steal_index(images, 0);
    return true;
}
