#include "pisa/build.h"
#include "pisa/runner/protocol.h"
#include "proxies/header.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/text.h"

enum { MAX_CONSTANTS = 256 };

static void build_free(build *b)
{
    g_ptr_array_unref(b->flags);
    g_clear_pointer(&b->image, image_free);
    g_clear_pointer(&b->traced_image, image_free);
    trace_map_clear(&b->map);
    g_free(b->library);
    g_free(b->traced_library);
    g_free(b->warnings);
    g_free(b);
}

GPtrArray *build_list_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)build_free);
}

static bool is_emulation(const build *b)
{
    return g_str_equal(b->mode, "emulate");
}

bool build_is_projected(const build *b)
{
    return text_among(b->mode, "proxy cautious");
}

static build *add_for(GPtrArray *builds, const program *p, const char *mode, const GPtrArray *features,
                      bool runs_here)
{
    build *b = g_new0(build, 1);
    *b = (build){p, mode, strings_new(), .library = NULL};
    trace_map_init(&b->map);
    program_target_flags(p, runs_here, b->flags);
    strings_addf(b->flags, "-DPISA_MODE=%s", mode);
    EACH (description, extension, p->extensions)
        EACH (instruction, proposed, extension->instructions) {
            g_autofree char *macro = header_feature_macro(extension, proposed->feature);
            g_autofree char *flag =
                g_strdup_printf("-D%s=%d", macro, strings_have(features, proposed->feature));
            strings_add_once(b->flags, flag);
        }
    if (is_emulation(b))
        strings_add(b->flags, "-DPISA_EXPORT_EMULATION");
    g_ptr_array_add(builds, b);
    return b;
}

build *build_add(GPtrArray *builds, const program *p, const char *mode, const GPtrArray *features)
{
    return add_for(builds, p, mode, features, true);
}

build *build_add_modelled(GPtrArray *builds, const program *p, const char *mode, const GPtrArray *features)
{
    return add_for(builds, p, mode, features, false);
}

build *build_reuse(GPtrArray *builds, build *last)
{
    g_autofree char *flags = strings_join(last->flags, " ");
    EACH (build, b, builds) {
        g_autofree char *other = strings_join(b->flags, " ");
        if (b != last && b->program == last->program && g_str_equal(flags, other)) {
            g_ptr_array_remove(builds, last);
            return b;
        }
    }
    return last;
}

static child *compiler_for(const build *b, const char *source)
{
    child *compiler = program_compiler(b->program, b->flags);
    g_autofree char *assembly = scratch_path("compiled.s");
    child_add(compiler, "-S", source, "-o", assembly, NULL);
    return compiler;
}

static child *linker_for(const build *b, const GPtrArray *assembly, const char *library)
{
    const program *p = b->program;
    child *linker =
        child_new(p->session->options->cc, "-shared", "-Wl,-z,defs,-Bsymbolic", "-o", library, NULL);
    child_add_all(linker, assembly);
    child_add_all(linker, p->link_arguments);
    EACH (char, flag, p->user_flags)
        if (g_regex_match_simple("^-(fopenmp|stdlib|pthread$|Wa,|fuse-ld=|B.|-sysroot=)", flag, G_REGEX_RAW,
                                 0))
            child_add(linker, flag, NULL);
    g_autofree char *mod128 = prefix_path("lib/libmod128.a"); /* any kernel may use it as its own baseline */
    child_add(linker, "-Wl,--no-gc-sections", mod128, "-lm", p->cxx ? "-lstdc++" : NULL, NULL);
    return linker;
}

static bool save_assembly(const GString *text, GPtrArray *paths, GError **error)
{
    g_ptr_array_add(paths, scratch_path("build.s"));
    return file_write(paths->pdata[paths->len - 1], text->str, error);
}

/* Takes the output of the build's compilers, one for each source, and queues its links. */
static bool prepare_links(build *b, child *const *compilers, GPtrArray *linkers, GError **error)
{
    g_autoptr(GPtrArray) timed_files = strings_new();
    g_autoptr(GPtrArray) traced_files = strings_new();
    for (unsigned i = 0; i < b->program->sources->len; i++) {
        const child *compiler = compilers[i];
        g_autofree char *what = g_strdup_printf("the %s build does not compile", b->mode);
        if (!child_succeeded(compiler))
            return program_failed(b->program, compiler, what, error);
        if (compiler->err->len && !b->warnings)
            b->warnings = g_strchomp(g_strdup(compiler->err->str));
        const char *path = compiler->argv->pdata[compiler->argv->len - 1];
        g_autoptr(GString) assembly = bytes_load(path, LIMIT_TOOL_OUTPUT_BYTES, error);
        g_autoptr(GString) timed = g_string_new(NULL);
        g_autoptr(GString) traced = g_string_new(NULL);
        if (!assembly)
            return false;
        instrument(assembly->str, &b->map, timed, traced);
        if (!save_assembly(timed, timed_files, error) ||
            (!is_emulation(b) && !save_assembly(traced, traced_files, error)))
            return false;
    }
    b->library = scratch_path("timed.so");
    g_ptr_array_add(linkers, linker_for(b, timed_files, b->library));
    if (traced_files->len) {
        b->traced_library = scratch_path("traced.so");
        g_ptr_array_add(linkers, linker_for(b, traced_files, b->traced_library));
    }
    return true;
}

static bool open_library(const build *b, const child *linker, const char *path, image **into, GError **error)
{
    g_autofree char *what =
        g_strdup_printf(strstr(linker->err->str, "build.s:")
                            ? "the %s build does not assemble. Under AVX-512, each form must take "
                              "registers 16 to 31 too"
                            : "the %s build does not link. Name further sources and libraries after --",
                        b->mode);
    if (!child_succeeded(linker))
        return program_failed(b->program, linker, what, error);
    *into = image_open(path, error);
    return *into && ((!(*into)->stripped && (path == b->library || image_symbol(*into, TRACE_HOOKS))) ||
                     FAIL(error, STATUS_INPUT, "%s: the flags after -- strip its symbols. Leave those out.",
                          b->program->path));
}

bool builds_make(const GPtrArray *builds, GError **error)
{
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_autoptr(GPtrArray) compilers = child_list_new();
    g_autoptr(GPtrArray) linkers = child_list_new();
    EACH (build, b, builds)
        if (!b->library) {
            g_ptr_array_add(pending, b);
            progress("compiling %s", b->program->path);
            EACH (char, source, b->program->sources)
                g_ptr_array_add(compilers, compiler_for(b, source));
        }
    if (!child_run_all(compilers, 0, error))
        return false;
    child *const *next = (child **)compilers->pdata;
    EACH (build, b, pending) {
        if (!prepare_links(b, next, linkers, error))
            return false;
        next += b->program->sources->len;
    }
    if (!child_run_all(linkers, 0, error))
        return false;
    next = (child **)linkers->pdata;
    EACH (build, b, pending)
        if (!open_library(b, *next++, b->library, &b->image, error) ||
            (b->traced_library && !open_library(b, *next++, b->traced_library, &b->traced_image, error)))
            return false;
    return true;
}

char *build_fingerprint(const build *b)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    image_checksum(b->image, sum);
    return g_strdup(g_checksum_get_string(sum));
}

const symbol *build_entry(const build *b, const char *kernel)
{
    if (b->program->whole)
        return image_symbol(b->image, "main");
    g_autofree char *name = g_strconcat("pisa_kernel_", kernel, NULL);
    const symbol *fields = image_symbol(b->image, name);
    return fields ? image_function_at(b->image, image_pointer_at(b->image, fields->address)) : NULL;
}

/* Wide immediates are surely the kernel's own, data may be text, and narrow ones are mostly loop bounds. */
json_t *build_constants(const build *b)
{
    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    const uint64_t *immediates = (const void *)b->map.immediates->data;
    for (unsigned i = 0; i < b->map.immediates->len; i++)
        if (immediates[i] > UINT16_MAX)
            g_array_append_val(words, immediates[i]);
    image_data_words(b->image, words);
    g_array_append_vals(words, immediates, b->map.immediates->len);

    json_t *constants = json_array();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (unsigned i = 0; i < words->len && json_array_size(constants) < MAX_CONSTANTS; i++) {
        uint64_t *word = &g_array_index(words, uint64_t, i);
        if (*word + 2 > 4 && g_hash_table_add(seen, word))
            json_array_append_new(constants, json_integer((json_int_t)*word));
    }
    return constants;
}
