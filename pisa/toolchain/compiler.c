#include "pisa/toolchain/compiler.h"
#include "base/support/pattern.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include "base/x86/host/target.h"

/* The same for every build. Unrolling is off and inlining generous because compilers weigh a proxy and
 * its baseline differently, and would otherwise shape the builds' loops differently. */
static const char COMMON_FLAGS[] =
    "-O2 -ftree-vectorize -fno-unroll-loops -falign-functions=64 -falign-loops=64 -g1 "
    "-fno-stack-protector -fcf-protection=none";
static const char GCC_FLAGS[] = "-finline-limit=4000 -fno-ipa-icf";
static const char CLANG_FLAGS[] = "-mllvm -inline-threshold=4000 -Wno-unused-command-line-argument";

/* A kernel becomes a shared library, made from plain assembly. */
static const char KERNEL_FLAGS[] = "-fPIC -fvisibility=hidden";

/* For a host that lacks the instructions. That build is only checked, so it need not be fast. */
static const char PORTABLE_FLAGS[] = "-O1 -include pisa/detail/portable.h -Wno-psabi";

GPtrArray *compiler_common_flags(const toolchain *tools)
{
    GPtrArray *flags = strings_split(COMMON_FLAGS, " ");
    g_ptr_array_extend_and_steal(flags, strings_split(tools->clang ? CLANG_FLAGS : GCC_FLAGS, " "));
    return flags;
}

void compiler_add_kernel_flags(program *p)
{
    g_ptr_array_extend_and_steal(p->flags, strings_split(KERNEL_FLAGS, " "));
}

child *compiler_for_kernel(const program *p, const GPtrArray *own)
{
    child *compiler = compiler_command(p, own);
    child_add(compiler, "-fno-lto", NULL);
    return compiler;
}

/* Emulations and stand-ins may draw warnings that the project's own code would not. */
child *compiler_for_unit(const program *p, const recipe_unit *unit, const GPtrArray *own)
{
    recipe_restore_source(unit);
    child *compiler = recorded_start(&unit->command, p->fence);
    child_add_all(compiler, own);
    child_add(compiler, "-I", p->tools->headers, "-I", prefix_path("include"), NULL);
    for (unsigned i = 1; i < unit->command.words->len; i++)
        if (!p->own_build ||
            !pattern_matches("^-(Werror($|=)|pedantic-errors$)", unit->command.words->pdata[i]))
            child_add(compiler, unit->command.words->pdata[i], NULL);
    child_add(compiler, p->tools->clang ? NULL : "-Wno-error=coverage-mismatch", NULL);
    return compiler;
}

void compiler_target_flags(const program *p, bool runs_here, GPtrArray *flags)
{
    if (p->own_build)
        return;
    g_autoptr(GPtrArray) required = strings_new();
    EACH (description, extension, p->extensions)
        strings_extend(required, extension->requires);
    const bool avx512 =
        (p->extensions->len == 0 && !p->tools->options->seeks) || x86_includes_avx512(required);
    if (runs_here)
        x86_host_flags(avx512, p->tools->has_avx10, flags);
    else
        x86_modelled_flags(avx512, required, flags);
    if (runs_here && p->missing)
        g_ptr_array_extend_and_steal(flags, strings_split(PORTABLE_FLAGS, " "));
}

void compiler_add_user_flags(const program *p, child *compiler)
{
    if (!p->cxx)
        child_add(compiler, "-Werror=implicit-function-declaration", NULL);
    child_add_all(compiler, p->user_flags);
}

child *compiler_command(const program *p, const GPtrArray *own)
{
    child *compiler = child_new(p->tools->options->cc, NULL);
    child_add_all(compiler, p->flags);
    child_add_all(compiler, own);
    child_add(compiler, "-I", p->tools->headers, "-I", prefix_path("include"), NULL);
    compiler_add_user_flags(p, compiler);
    return compiler;
}

child *linker_command(const program *p, const GPtrArray *assembly, const char *library)
{
    child *linker = child_new(p->tools->options->cc, "-shared", "-Wl,-z,defs,-z,relro,-z,now,-Bsymbolic",
                              "-o", library, NULL);
    child_add_all(linker, assembly);
    child_add_all(linker, p->link_arguments);
    EACH (char, flag, p->user_flags)
        if (pattern_matches("^-(fopenmp|stdlib|pthread$|Wa,|fuse-ld=|B.|-sysroot=)", flag))
            child_add(linker, flag, NULL);
    child_add(linker, "-Wl,--no-gc-sections", "-lm", p->cxx ? "-lstdc++" : NULL, NULL);
    return linker;
}

bool compiler_failed(const program *p, const child *tool, const char *what, GError **error)
{
    const char *said = g_strchomp(tool->err->str), *hint = "";
    const bool wrong_target = strstr(said, "target specific option mismatch") ||
                              strstr(said, "requires target feature") || strstr(said, "needs target feature");
    if (strstr(said, "simde/x86/avx512.h") && (strstr(said, "No such file") || strstr(said, "not found")))
        return FAIL(error, STATUS_HOST,
                    "%s: this CPU lacks %s, so checking it needs SIMDe. Install the package libsimde-dev.",
                    p->path, p->missing);
    if (wrong_target && (p->missing || (!cpu_has("avx512f") && strstr(said, "_mm512"))))
        return FAIL(error, STATUS_HOST,
                    "%s: it uses an intrinsic that neither this CPU nor SIMDe has. Check it on a CPU with "
                    "AVX-512.\n%s",
                    p->path, said);
    if (pattern_matches("pisa/\\w+\\.h.{1,3}(No such file|file not found)", said))
        hint = "\nIf that header is an extension of your own, name its description with --isa FILE.";
    else if (pattern_matches("must be an? .*immediate|outside the valid range", said))
        hint = "\nIf that is in a description's baseline, give its immediate a 'range' of the values that it "
               "can take.";
    else if (wrong_target)
        hint = "\npisa compiles for this CPU, without AVX-512 unless an included extension requires it. "
               "To change that, add flags after --, such as -mavx512f.";
    return FAIL(error, STATUS_INPUT, "%s: %s:\n%s%s", p->path, what, *said ? said : child_describe(tool),
                hint);
}
