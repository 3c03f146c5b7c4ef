#include "pisa/cli/study/unfinished.h"
#include "base/support/pattern.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <glib/gstdio.h>

static const char *kept_in(const settings *command)
{
    return text_intern("%s/unfinished", command->output);
}

static void add_text(GChecksum *sum, const char *text)
{
    g_checksum_update(sum, (const unsigned char *)text, (gssize)strlen(text) + 1);
}

static void add_file(GChecksum *sum, const char *path)
{
    GStatBuf status = {0};
    g_stat(path, &status);
    g_autofree char *stamp = g_strdup_printf("%s %jd %jd.%ld", path, (intmax_t)status.st_size,
                                             (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    add_text(sum, S_ISREG(status.st_mode) ? stamp : "");
}

/* A source file counts with the code and the descriptions beside it. */
static void add_input(GChecksum *sum, const char *given, const study_plan *plan, const char *output)
{
    g_autofree char *path = g_canonicalize_filename(given, plan->folder), *beside = g_path_get_dirname(path);
    const bool is_tree = g_file_test(path, G_FILE_TEST_IS_DIR);
    g_autoptr(GPtrArray) files = is_tree ? folder_files(path, NULL) : directory_list(beside, "");
    add_file(sum, path);
    EACH (char, name, files) {
        g_autofree char *file = g_canonicalize_filename(name, path);
        if (is_tree ? !path_is_within(file, output) : pattern_matches("\\.(h|hh|hpp|inc|yaml)$", file))
            add_file(sum, file);
    }
}

/* Values of one option keep their order, which matters. */
static int by_option(const void *a, const void *b)
{
    const char *x = *(char *const *)a, *y = *(char *const *)b;
    return strncmp(x, y, strcspn(x, "=") + 1);
}

const char *unfinished_path(const settings *command, const study_plan *plan, const workload *w,
                            const char *host)
{
    if (!command->output)
        return NULL;
    const study_options *given = &w->options->study;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autofree char *output = g_canonicalize_filename(command->output, NULL);
    g_autoptr(GPtrArray) words = strings_copy(w->options->given);
    g_ptr_array_sort(words, by_option);
    strings_extend(words, given->toolchain.arguments);
    strings_addf(words, "%s on %s by %s", w->name, host, given->toolchain.cc);
    EACH (GPtrArray, set, plan->cells.feature_sets)
        strings_add(words, strings_join(set, ","));
    EACH_VALUE (map_options, map, plan->cells.sweeps) {
        strings_extend(words, map->mnemonics);
        EACH_VALUE (double, cycles, map->latencies)
            strings_addf(words, "latency %g", *cycles);
        EACH_VALUE (double, cycles, map->throughputs)
            strings_addf(words, "throughput %g", *cycles);
    }
    EACH (char, word, words)
        add_text(sum, word);
    add_file(sum, own_executable());
    add_input(sum, given->files->pdata[0], plan, output);
    if (given->tree.original)
        add_input(sum, given->tree.original, plan, output);
    g_autoptr(GPtrArray) others = strings_copy(given->toolchain.isa);
    strings_add(others, given->tree.patch ? given->tree.patch : ".");
    EACH (char, name, others) {
        g_autofree char *path = g_canonicalize_filename(name, plan->folder);
        add_file(sum, path);
    }
    return text_intern("%s/%s.json", kept_in(command), g_checksum_get_string(sum));
}

stored_record *unfinished_load(const char *path)
{
    return path ? stored_load(path, NULL) : NULL;
}

bool unfinished_keep(const char *path, const stored_record *record, GError **error)
{
    g_autofree char *text = path ? stored_render(record, FORMAT_JSON, false) : NULL;
    return !path || file_write(path, text, error);
}

/* The folder may be the user's, so only pisa's own files count. */
void unfinished_list(const settings *command, GPtrArray *paths)
{
    g_autoptr(GPtrArray) files = command->output ? directory_list(kept_in(command), ".json") : strings_new();
    EACH (char, path, files)
        if (pattern_matches("/[0-9a-f]{64}\\.json$", path))
            strings_add(paths, path);
}

void unfinished_remove(const settings *command, const GPtrArray *paths)
{
    EACH (char, path, paths)
        g_unlink(path);
    if (paths->len > 0)
        g_rmdir(kept_in(command));
}
