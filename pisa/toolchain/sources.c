#include "pisa/toolchain/sources.h"
#include "base/support/pattern.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/toolchain/by_hand.h"
#include "proxies/by_hand/flatten.h"
#include "proxies/catalog.h"
#include "base/support/system/files.h"
#include "base/support/progress.h"
#include "base/support/text.h"

#define EXTENSION_MARK "enum { pisa_extension_"

static bool has_extension(const char *path, const char *extensions)
{
    const char *dot = strrchr(path, '.');
    return dot && text_among(dot + 1, extensions);
}

static bool is_cxx_file(const char *path)
{
    return has_extension(path, "cc cpp cxx c++ C CPP");
}

bool is_source_file(const char *path)
{
    return has_extension(path, "c") || is_cxx_file(path);
}

/* Compilers read UTF-8 and its like. Any other encoding is compiled from a copy that keeps the name. */
static bool add_source(program *p, const char *path, GError **error)
{
    g_autoptr(GString) bytes = bytes_load(path, LIMIT_SOURCE_BYTES, error);
    g_autofree char *text = bytes ? text_decode(path, bytes->str, bytes->len, error) : NULL;
    if (!text)
        return false;
    if (!is_source_file(path) && !is_assembly_file(path))
        return FAIL(error, STATUS_INPUT,
                    "%s: not a C or C++ file, nor assembly. Its name must end in .c, .cc, .cpp, .s or .S.%s",
                    path, has_extension(path, "yaml yml") ? " A description goes after --isa." : "");
    p->cxx |= is_cxx_file(path);
    if (strlen(bytes->str) == bytes->len || is_assembly_file(path)) {
        g_ptr_array_add(p->sources, path_as_argument(path));
        return true;
    }
    g_autofree char *copy = scratch_path(is_cxx_file(path) ? "source.cpp" : "source.c");
    g_autofree char *name = text_c_string(path), *folder = g_path_get_dirname(path);
    g_autofree char *marked = g_strdup_printf("#line 1 %s\n%s", name, text);
    strings_add(p->sources, copy);
    strings_add(p->flags, "-iquote");
    strings_add(p->flags, folder);
    return file_write(copy, marked, error);
}

/* Sorts the arguments after -- into sources, what only the linker takes, and flags. */
static bool take_user_arguments(program *p, GError **error)
{
    const GPtrArray *words = p->tools->options->arguments;
    for (unsigned i = 0; i < words->len; i++) {
        const char *word = words->pdata[i];
        const bool for_linker = pattern_matches("^-([lL]|Wl,|Xlinker)|^[^-].*\\.(o|a|so[.0-9]*)$", word);
        GPtrArray *into = for_linker ? p->link_arguments : p->user_flags;
        if (*word != '-' && (is_source_file(word) || is_assembly_file(word))) {
            if (!add_source(p, word, error))
                return false;
            continue;
        }
        strings_add(into, word);
        if (text_among(word, "-l -L -Xlinker -I -D -U -include -isystem -iquote -mllvm") &&
            i + 1 < words->len)
            strings_add(into, words->pdata[++i]);
    }
    return true;
}

/* Adds to `names` the rest of each identifier in `text` that follows `marker` and precedes `after`. */
static void find_marked(const char *text, const char *marker, const char *after, GPtrArray *names)
{
    for (const char *at = text; (at = strstr(at, marker));) {
        at += strlen(marker);
        g_autofree char *name = g_strndup(at, strcspn(at, " ;=}\n"));
        if (g_str_has_prefix(at + strlen(name), after))
            strings_add_once(names, name);
    }
}

void extensions_in_preprocessed(const char *text, GPtrArray *names)
{
    find_marked(text, EXTENSION_MARK, " }", names);
}

/* The preprocessor tells which kernels and extensions there are, whatever macros and #ifs hide them. */
static bool discover(program *p, GError **error)
{
    g_autoptr(GPtrArray) target = strings_new();
    compiler_target_flags(p, true, target);
    g_autoptr(child) preprocessor = compiler_command(p, target);
    child_add(preprocessor, "-E", "-P", NULL);
    g_autoptr(GPtrArray) names = strings_new();
    EACH (char, source, p->sources)
        if (!is_assembly_file(source))
            child_add(preprocessor, source, NULL);
        else if (!by_hand_extensions(p, source, names, error))
            return false;
    if (!child_run(preprocessor, error))
        return false;
    if (!child_succeeded(preprocessor))
        return compiler_failed(p, preprocessor, "it does not compile", error);
    find_marked(preprocessor->out->str, "const pisa_kernel pisa_kernel_", " =", p->kernels);
    extensions_in_preprocessed(preprocessor->out->str, names);
    p->includes_headers = strstr(preprocessor->out->str, EXTENSION_MARK) != NULL;
    p->has_main = p->kernels->len == 0 && pattern_matches("\\bmain\\s*\\([^;]*\\{", preprocessor->out->str);
    if (p->has_main)
        strings_add(p->kernels, "main");
    else
        compiler_add_kernel_flags(p);
    if (strstr(preprocessor->out->str, "struct mod128_ring")) /* <pisa/mod128.h> declares it */
        strings_add(p->link_arguments, prefix_path("lib/libmod128.a"));
    EACH (char, name, names)
        if (catalog_find(p->tools->catalog, name))
            g_ptr_array_add(p->extensions, catalog_find(p->tools->catalog, name));
    return true;
}

static bool check_names(const char *option, const GPtrArray *given, const GPtrArray *known, GError **error)
{
    EACH (char, name, given)
        if (!strings_have(known, name))
            return FAIL(error, STATUS_INPUT, "--%s: the files given have no '%s'. %s", option, name,
                        text_suggest(name, known));
    return true;
}

bool programs_choose(const toolchain_options *options, GPtrArray *programs, GError **error)
{
    g_autoptr(GPtrArray) kernels = strings_new();
    g_autoptr(GPtrArray) features = strings_new();
    for (unsigned i = programs->len; i-- > 0;) {
        program *p = programs->pdata[i];
        strings_extend(kernels, p->kernels);
        g_ptr_array_extend_and_steal(features, catalog_features(p->extensions, true));
        for (unsigned k = p->kernels->len; options->kernels->len && k-- > 0;)
            if (!strings_have(options->kernels, p->kernels->pdata[k]))
                g_ptr_array_remove_index(p->kernels, k);
        if (p->kernels->len == 0)
            g_ptr_array_remove_index(programs, i);
    }
    return check_names("kernel", options->kernels, kernels, error) &&
           (!options->features || options->may_use_none ||
            check_names("features", options->features, features, error));
}

static void explain_no_kernel(const char *path, GError **error)
{
    error_set(
        error, STATUS_INPUT,
        "%s: it has no kernel and no main. Add these lines, with your own function and counts of arrays:\n\n"
        "    #include <pisa/kernel.h>\n"
        "    static void my_kernel(pisa_data *d) { /* read d->in[0], write d->out[0], d->n words */ }\n"
        "    PISA_KERNEL(my_kernel, .inputs = 1, .outputs = 1);",
        path);
}

static program *open_with(const toolchain *tools, const char *path, const GPtrArray *flags,
                          const GPtrArray *helpers, GError **error)
{
    progress("reading %s", path);
    g_autoptr(program) p = program_new(tools, path, compiler_common_flags(tools));
    if (flags)
        strings_extend(p->flags, flags);
    if (!add_source(p, path, error))
        return NULL;
    EACH (char, helper, helpers)
        if (!add_source(p, helper, error))
            return NULL;
    if (!take_user_arguments(p, error) || !discover(p, error))
        return NULL;
    program_choose_features(p);
    return g_steal_pointer(&p);
}

program *program_open(const toolchain *tools, const char *path, const GPtrArray *flags, GError **error)
{
    g_autoptr(GPtrArray) none = strings_new();
    return open_with(tools, path, flags, none, error);
}

GPtrArray *programs_open(const toolchain *tools, const GPtrArray *files, const GPtrArray *flags,
                         GError **error)
{
    g_autoptr(GPtrArray) programs = g_ptr_array_new_with_free_func((GDestroyNotify)program_free);
    g_autoptr(GPtrArray) helpers = strings_new();
    g_autoptr(GPtrArray) mains = strings_new();
    EACH (char, path, files) {
        if (is_assembly_file(path)) {
            strings_add(helpers, path);
            continue;
        }
        g_autoptr(program) p = program_open(tools, path, flags, error);
        if (!p)
            return NULL;
        strings_add(p->kernels->len ? mains : helpers, path);
        if (p->kernels->len)
            g_ptr_array_add(programs, g_steal_pointer(&p));
    }
    if (mains->len == 0) {
        explain_no_kernel(files->pdata[0], error);
        return NULL;
    }
    for (unsigned i = 0; i < mains->len && helpers->len; i++) {
        program *p = open_with(tools, mains->pdata[i], flags, helpers, error);
        if (!p)
            return NULL;
        program_free(programs->pdata[i]);
        programs->pdata[i] = p;
    }
    return programs_choose(tools->options, programs, error) ? g_steal_pointer(&programs) : NULL;
}
