#include "pisa/toolchain/compile.h"
#include "base/support/limits.h"
#include "base/support/pattern.h"
#include "base/support/progress.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "pisa/toolchain/by_hand.h"
#include "proxies/by_hand/flatten.h"
#include "pisa/toolchain/compile_cache.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/toolchain/optimised.h"

/* One file of one build. */
typedef struct {
    build *build;
    unit_home home;
    const child *compiler;
} compilation;

static const char *output_of(const child *compiler)
{
    return compiler->argv->pdata[compiler->argv->len - 1];
}

static bool is_optimised_later(const recipe_object *own)
{
    return own && !own->unit->assembly;
}

static bool does_the_same(const child *a, const child *b)
{
    for (unsigned i = 0; i + 1 < a->argv->len && a->argv->len == b->argv->len; i++)
        if (!g_str_equal(a->argv->pdata[i], b->argv->pdata[i]))
            return false;
    return a->argv->len == b->argv->len;
}

static void add_compilation(GArray *all, GPtrArray *compilers, compilation added, child *compiler,
                            const char *source)
{
    const bool later = is_optimised_later(added.home.object);
    g_autofree char *output = scratch_path(later ? "compiled.o" : "compiled.s");
    child_add(compiler, later ? "-c" : "-S", source, "-o", output, NULL);
    added.compiler = compiler;
    EACH_VALUE (compilation, earlier, all)
        if (earlier->home.object == added.home.object && does_the_same(earlier->compiler, compiler))
            added.compiler = earlier->compiler;
    if (added.compiler == compiler)
        g_ptr_array_add(compilers, compiler);
    else
        child_free(compiler);
    g_array_append_val(all, added);
}

static bool add_unit(build *b, const char *path, unit_home home, GError **error)
{
    g_autoptr(GString) assembly = bytes_load(path, LIMIT_TOOL_OUTPUT_BYTES, error);
    if (assembly)
        g_ptr_array_add(b->units, unit_parse_at(assembly->str, home));
    return assembly != NULL;
}

/* A program's files that use no extension are taken as its own build left them. They come first, so that
 * their text is the same in every build. */
static bool start_program(build *b, GArray *all, GPtrArray *compilers, GError **error)
{
    const build_recipe *r = b->program->recipe;
    for (unsigned index = 0; index < r->modules->len; index++) {
        g_autoptr(GPtrArray) objects = recipe_own_objects(recipe_module_at(r, index));
        EACH (recipe_object, own, objects) {
            const unit_home home = {true, index, own};
            if (own->unit->varies && own->unit->by_hand) {
                if (!by_hand_add(b, own->unit->source, home, error))
                    return false;
            } else if (own->unit->varies)
                add_compilation(all, compilers, (compilation){b, home},
                                compiler_for_unit(b->program, own->unit, b->flags), own->unit->source);
            else if (own->unit->assembly && !add_unit(b, own->unit->assembly, home, error))
                return false;
        }
    }
    return true;
}

static bool start_build(build *b, GArray *all, GPtrArray *compilers, GError **error)
{
    const program *p = b->program;
    progress("compiling %s", p->path);
    if (p->recipe)
        return start_program(b, all, compilers, error);
    g_autoptr(GPtrArray) flags = strings_new();
    EACH (char, flag, b->flags)
        if (p->includes_headers || !pattern_matches("^-(DPISA_|I)", flag))
            strings_add(flags, flag);
    EACH (char, source, p->sources)
        if (!is_assembly_file(source))
            add_compilation(all, compilers, (compilation){b}, compiler_for_kernel(p, flags), source);
        else if (!by_hand_add(b, source, (unit_home){0}, error))
            return false;
    return true;
}

static bool take_output(const compilation *c, GError **error)
{
    build *b = c->build;
    const char *said = c->compiler->err->str;
    if (!child_succeeded(c->compiler))
        return compiler_failed(b->program, c->compiler,
                               text_intern("the %s build does not compile", mode_name(b->mode)), error);
    if (b->mode != MODE_EMULATE && pattern_matches("coverage-mismatch|profile-instr-out-of-date", said))
        return FAIL(
            error, STATUS_INPUT,
            "%s: the build's profile does not fit the %s build, whose branches differ, so that would be "
            "optimised less well. Give the instruction a baseline without branches, or build without "
            "the profile.\n%s",
            b->program->path, mode_name(b->mode), said);
    if (*said && !b->warnings && !b->program->own_build)
        b->warnings = g_strchomp(g_strdup(said));
    return is_optimised_later(c->home.object) || add_unit(b, output_of(c->compiler), c->home, error);
}

static bool has_optimised_objects(const recipe_module *module)
{
    g_autoptr(GPtrArray) objects = recipe_own_objects(module);
    EACH (recipe_object, own, objects)
        if (is_optimised_later(own))
            return true;
    return false;
}

static bool add_optimised_units(build *b, const GArray *all, GError **error)
{
    const build_recipe *r = b->program->recipe;
    g_autoptr(GHashTable) compiled = g_hash_table_new(NULL, NULL);
    EACH_VALUE (compilation, c, all)
        if (c->build == b)
            g_hash_table_insert(compiled, (void *)c->home.object, (void *)output_of(c->compiler));
    for (unsigned index = 0; r && index < r->modules->len; index++) {
        if (!has_optimised_objects(recipe_module_at(r, index)))
            continue;
        g_autoptr(GPtrArray) texts =
            optimised_assembly(b->program, recipe_module_at(r, index), compiled, error);
        if (!texts)
            return false;
        EACH (char, text, texts)
            g_ptr_array_add(b->units, unit_parse_at(text, (unit_home){true, index}));
    }
    return true;
}

bool builds_compile(const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) compilers = child_list_new();
    g_autoptr(GArray) all = VALUES_NEW(compilation);
    const char *identity = NULL;
    EACH (build, b, builds) {
        if (!start_build(b, all, compilers, error))
            return false;
        identity = b->program->tools->cache_identity;
    }
    if (!compile_cache_run(compilers, identity, scratch_directory(), error))
        return false;
    EACH_VALUE (compilation, c, all)
        if (!take_output(c, error))
            return false;
    EACH (build, b, builds)
        if (!add_optimised_units(b, all, error))
            return false;
    return true;
}
