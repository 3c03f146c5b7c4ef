#include "pisa/tree/stub.h"
#include "pisa/tree/arguments.h"
#include "pisa/tree/ledger.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/limits.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/auxv.h>
#include <unistd.h>

enum { MOST_LINKS = 8 };

static const char *real_name(const char *program)
{
    return text_intern("%s" REAL_PROGRAM_SUFFIX, program);
}

bool stub_insert(const char *program, GError **error)
{
    return (rename(program, real_name(program)) == 0 && symlink(own_executable(), program) == 0) ||
           FAIL(error, STATUS_HOST,
                "%s: cannot be replaced: %s. Check the rights that the build gives its folder.", program,
                g_strerror(errno));
}

void stub_remove(const char *program)
{
    rename(real_name(program), program);
}

/* The user may start it through links of their own. */
const char *stub_real_program(void)
{
    g_autofree char *path = g_canonicalize_filename((const char *)getauxval(AT_EXECFN), NULL);
    for (int i = 0; i < MOST_LINKS; i++) {
        g_autofree char *target = g_file_read_link(path, NULL), *folder = g_path_get_dirname(path);
        if (!target)
            break;
        if (g_file_test(real_name(path), G_FILE_TEST_IS_REGULAR))
            return real_name(path);
        g_free(path);
        path = g_canonicalize_filename(target, folder);
    }
    return NULL;
}

static bool keep_input(const char *ledger, GError **error)
{
    g_autoptr(GString) input = g_string_new(NULL);
    char buffer[65536];
    for (ssize_t got; (got = read(STDIN_FILENO, buffer, sizeof buffer)) > 0;) {
        if (input->len > LIMIT_TOOL_OUTPUT_BYTES)
            return FAIL(error, STATUS_INPUT,
                        "the program's standard input is over the limit of %zu MiB. Give it less.",
                        LIMIT_TOOL_OUTPUT_BYTES / MIB);
        g_string_append_len(input, buffer, got);
    }
    const char *path = ledger_path(ledger, RUN_INPUT);
    if (!file_write_bytes(path, input->str, input->len, error))
        return false;
    dup2(open(path, O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    return true;
}

static bool keep_surroundings(const char *ledger, const char *root, GError **error)
{
    g_autoptr(GPtrArray) environment = strings_new();
    for (char **setting = environ; *setting; setting++)
        if (!g_str_has_prefix(*setting, LEDGER_VARIABLE "="))
            strings_add(environment, *setting);
    return keep_input(ledger, error) && ledger_write(ledger, RUN_ENVIRONMENT, environment, error) &&
           folder_snapshot(root, ledger_path(ledger, RUN_SNAPSHOT), error);
}

void stub_run(const char *ledger, const char *real, char **given, GError **error)
{
    g_autoptr(GPtrArray) settings = ledger_read(ledger, "settings");
    g_autoptr(GPtrArray) in_place = ledger_read(ledger, IN_PLACE_NOTE);
    if (!settings || !in_place) {
        error_set(error, STATUS_INPUT, "%s: no pisa is building there. Unset " LEDGER_VARIABLE ".", ledger);
        return;
    }
    const mirror files = {text_keep(settings->pdata[SETTING_ROOT]), .in_place = in_place};
    g_autofree char *folder = path_of_working_folder();
    g_autoptr(GPtrArray) argv = arguments_take(&files, folder, given, error);
    if (!argv)
        return;
    g_autoptr(GPtrArray) note = strings_new();
    strings_add(note, folder);
    strings_add(note, real);
    strings_extend(note, argv);
    const bool first = g_mkdir(ledger_path(ledger, "started"), 0700) == 0;
    const char *name = ledger_reserve(ledger, "run", error);
    if (!name || !ledger_write(ledger, name, note, error) ||
        (first && !keep_surroundings(ledger, files.root, error)))
        return;
    g_ptr_array_add(argv, NULL);
    execv(real, (char **)argv->pdata);
    error_set(error, STATUS_HOST, "%s: cannot be started: %s. Check that TMPDIR allows programs.", real,
              g_strerror(errno));
}
