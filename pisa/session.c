#include "pisa/session.h"
#include "proxies/catalog.h"
#include "proxies/lint.h"
#include "reports/record.h"
#include "support/child.h"
#include "support/cpu.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/text.h"

session *session_new(const settings *options)
{
    session *s = g_new0(session, 1);
    s->options = options;
    s->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    json_t *record = s->record = json_object();
    put_integer(record, "schema", RECORD_SCHEMA);
    put_text(record, "command", options->command);
    put_integer(record, "seed", options->seed);
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *date = g_date_time_format(now, "%FT%TZ");
    put_text(record, "date", date);
    put(record, "arguments", new_strings(options->arguments));
    put(record, "host", cpu_describe());
    g_autoptr(GPtrArray) disabled = cpu_disabled();
    put(get(record, "host"), "disabled", new_strings(disabled));
    put_text(put(record, "tools", json_object()), "pisa", PISA_VERSION);
    put(record, "results", json_array());
    return s;
}

void session_free(session *s)
{
    json_decref(s->record);
    g_clear_pointer(&s->catalog, g_ptr_array_unref);
    g_hash_table_unref(s->files);
    g_clear_pointer(&s->llvm, llvm_free);
    g_free(s->headers);
    g_free(s->plain_output);
    g_free(s);
}

static bool identify_compiler(session *s, GError **error)
{
    const char *cc = s->options->cc;
    g_autoptr(child) probe = child_new(cc, "-E", "-dM", "-x", "c", "/dev/null", NULL);
    if (!child_run(probe, error))
        return false;
    s->clang = strstr(probe->out->str, "__clang_major__");
    const char *macros[2][3] = {{"__GNUC__ ", "__GNUC_MINOR__ ", "__GNUC_PATCHLEVEL__ "},
                                {"__clang_major__ ", "__clang_minor__ ", "__clang_patchlevel__ "}};
    guint64 version[3];
    for (int i = 0; i < 3; i++) {
        const char *macro = macros[s->clang][i], *at = strstr(probe->out->str, macro);
        if (!at) {
            g_autofree char *how =
                child_succeeded(probe) ? g_strdup("is not gcc or clang") : child_describe(probe);
            return FAIL(error, STATUS_HOST,
                        "the compiler '%s' %s. Install gcc or clang, or name one with --cc.", cc, how);
        }
        version[i] = g_ascii_strtoull(at + strlen(macro), NULL, 10);
    }
    put_textf(get(s->record, "tools"), "compiler", "%s %lu.%lu.%lu", s->clang ? "clang" : "gcc", version[0],
              version[1], version[2]);
    return true;
}

/* A source that includes an unknown <pisa/NAME.h> gets NAME.yaml from its own folder. */
static void add_neighbours(const char *source, const GPtrArray *catalog, GPtrArray *paths)
{
    g_autofree char *text =
        g_file_test(source, G_FILE_TEST_IS_REGULAR) ? text_load(source, LIMIT_SOURCE_BYTES, NULL) : NULL;
    g_autofree char *folder = g_path_get_dirname(source);
    for (const char *at = text; at && (at = strstr(at, "<pisa/"));) {
        at += strlen("<pisa/");
        g_autofree char *name = g_strndup(at, text_identifier_length(at)),
                        *path = g_strdup_printf("%s/%s.yaml", folder, name);
        if (!catalog_find(catalog, name) && !text_among(name, "kernel mod128") &&
            g_file_test(path, G_FILE_TEST_IS_REGULAR))
            strings_add_once(paths, path);
    }
}

bool session_load_catalog(session *s, const GPtrArray *given, GError **error)
{
    g_autoptr(GPtrArray) paths = strings_new();
    strings_extend(paths, given);
    s->catalog = catalog_load(paths, error);
    EACH (char, source, s->options->files)
        if (s->catalog)
            add_neighbours(source, s->catalog, paths);
    if (paths->len > given->len) {
        g_ptr_array_unref(s->catalog);
        s->catalog = catalog_load(paths, error);
    }
    if (!s->catalog || !identify_compiler(s, error))
        return false;
    EACH (description, extension, s->catalog)
        if (strings_have(paths, extension->path) && !lint_assemble(extension, s->options->cc, error))
            return false;
    s->headers = scratch_path("include");
    return catalog_write_headers(s->catalog, s->headers, error);
}

void session_earn(session *s, exit_status earned)
{
    if (s->status != STATUS_KERNEL && earned != STATUS_DONE)
        s->status = earned;
}

void session_refuse(session *s, json_t *result, const char *status, exit_status earned, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    put_text(result, "status", status);
    put_text(result, "message", message);
    session_earn(s, earned);
}
