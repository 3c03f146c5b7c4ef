#include "pisa/toolchain/make.h"
#include "pisa/toolchain/compile_cache.h"
#include "pisa/toolchain/assembly/callees.h"
#include "pisa/toolchain/rewriting/clocks.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/toolchain/link.h"
#include "pisa/toolchain/assembly/locate.h"
#include "pisa/toolchain/rewriting/tracing.h"
#include "pisa/toolchain/rewriting/twin.h"
#include "pisa/toolchain/rewriting/unwait.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/progress.h"
#include "base/support/text.h"

static bool add_unit(build *b, const char *path, GError **error)
{
    g_autoptr(GString) assembly = bytes_load(path, LIMIT_TOOL_OUTPUT_BYTES, error);
    if (assembly)
        g_ptr_array_add(b->units, unit_parse(assembly->str));
    return assembly != NULL;
}

static bool take_assembly(build *b, const child *compiler, GError **error)
{
    if (!child_succeeded(compiler))
        return compiler_failed(b->program, compiler,
                               text_intern("the %s build does not compile", mode_name(b->mode)), error);
    if (compiler->err->len && !b->warnings && !b->program->tree_files)
        b->warnings = g_strchomp(g_strdup(compiler->err->str));
    return add_unit(b, compiler->argv->pdata[compiler->argv->len - 1], error);
}

static void add_compiler(GPtrArray *compilers, child *compiler, const char *source)
{
    g_autofree char *assembly = scratch_path("compiled.s");
    child_add(compiler, "-S", source, "-o", assembly, NULL);
    g_ptr_array_add(compilers, compiler);
}

/* A project's files that use no extension are taken as its own build left them. They come first, so that
 * their text is the same in every build. */
static bool start_build(build *b, GPtrArray *compilers, GError **error)
{
    const program *p = b->program;
    progress("compiling %s", p->path);
    EACH (char, source, p->sources)
        add_compiler(compilers, compiler_command(p, b->flags), source);
    for (unsigned i = 0; p->tree_files && i < p->tree_files->len; i++) {
        const tree_file *file = &g_array_index(p->tree_files, tree_file, i);
        if (file->command)
            add_compiler(compilers, compiler_for_tree_file(p, file, b->flags),
                         file->command->pdata[file->command->len - 1]);
        else if (!add_unit(b, file->assembly, error))
            return false;
    }
    return true;
}

static bool compile_all(const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) compilers = child_list_new();
    g_autoptr(GPtrArray) owners = g_ptr_array_new();
    const char *identity = NULL;
    EACH (build, b, builds) {
        if (!start_build(b, compilers, error))
            return false;
        while (owners->len < compilers->len)
            g_ptr_array_add(owners, b);
        identity = b->program->tools->cache_identity;
    }
    if (!compile_cache_run(compilers, identity, scratch_directory(), error))
        return false;
    for (unsigned i = 0; i < compilers->len; i++)
        if (!take_assembly(owners->pdata[i], compilers->pdata[i], error))
            return false;
    EACH (build, b, builds)
        if (b->mode == MODE_BASELINE && !clocks_check_names(b, error))
            return false;
    return true;
}

bool builds_make(const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_autoptr(GPtrArray) compiled = g_ptr_array_new();
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    EACH (build, b, builds)
        if (!b->timed) {
            if (!b->origin)
                g_ptr_array_add(compiled, b);
            g_ptr_array_add(pending, b);
            g_array_append_val(orders, ((link_order){b, LINK_TIMED, .library = &b->timed}));
        }
    if (pending->len == 0)
        return true;
    if (!compile_all(compiled, error))
        return false;
    EACH (build, b, pending) {
        if (b->origin)
            twin_derive(b);
        if (!build_break_false_waits(b, error))
            return false;
    }
    if (!link_all(orders, error))
        return false;
    EACH (build, b, pending) {
        locate_pieces(b->timed, b->units);
        callees_find(b->units, b->timed);
        b->blocks = blocks_find(b->units);
    }
    return true;
}

bool builds_trace(const GPtrArray *builds, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) orders = VALUES_NEW(link_order);
    EACH (build, b, builds) {
        if (b->traced || b->origin || !g_hash_table_add(seen, b))
            continue;
        if (build_is_projected(b) && !b->steps)
            tracing_find_steps(b);
        g_array_append_val(orders, ((link_order){b, LINK_TRACED, .library = &b->traced}));
    }
    return link_all(orders, error);
}
