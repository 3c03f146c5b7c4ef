#include "pisa/tree/witness.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/launcher/descriptors.h"
#include "pisa/tree/arguments.h"
#include "pisa/tree/ledger.h"
#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/auxv.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_LINKS = 8, NOT_STARTED = 126, KILLED = 128 };

static const char *name_aside(const char *program)
{
    return text_intern("%s.pisa-aside", program);
}

bool witness_insert(const char *ledger, const char *program, GError **error)
{
    return (rename(program, name_aside(program)) == 0 &&
            symlink(ledger_path(ledger, WRAPPER_FOR_C), program) == 0) ||
           FAIL(error, STATUS_HOST,
                "%s: cannot be replaced: %s. Check the rights that the build gives its folder.", program,
                g_strerror(errno));
}

void witness_remove(const char *program)
{
    rename(name_aside(program), program);
}

/* The user may start it through links of their own. */
const char *witness_program(const char **ledger)
{
    g_autofree char *here = path_of_working_folder();
    const char *given = (const char *)getauxval(AT_EXECFN);
    g_autofree char *path = *given == '/' ? g_strdup(given) : g_build_filename(here, given, NULL);
    for (int i = 0; i < MOST_LINKS; i++) {
        g_autofree char *link = path_resolve_folder(path, getpid());
        g_autofree char *target = g_file_read_link(link, NULL), *folder = g_path_get_dirname(link);
        if (!target)
            break;
        if (g_str_has_suffix(target, "/" WRAPPER_FOR_C) &&
            g_file_test(name_aside(link), G_FILE_TEST_IS_REGULAR)) {
            *ledger = text_intern("%.*s", (int)(strrchr(target, '/') - target), target);
            return text_keep(link);
        }
        g_free(path);
        path = g_canonicalize_filename(target, folder);
    }
    return NULL;
}

static void add_setting(surroundings *s, const char *setting)
{
    g_array_append_val(s->environment, setting);
}

static bool run_once(const char *ledger, const char *noted, int *status, GError **error)
{
    g_autoptr(surroundings) s = surroundings_load(noted);
    run_descriptors d;
    if (!s || !descriptors_open(&d, s, fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)))
        return FAIL(error, STATUS_HOST, "the program cannot be started. Raise the limit on open files.");
    add_setting(s, "LD_DEBUG=files");
    add_setting(s, text_intern("LD_DEBUG_OUTPUT=%s", ledger_path(ledger, RUN_LOADED)));
    const pid_t process = fork();
    if (process == 0) {
        descriptors_take(&d);
        surroundings_execute(s, false);
        g_printerr("%s: %s\n", s->executable, g_strerror(errno));
        _exit(NOT_STARTED);
    }
    descriptors_close(&d);
    if (process < 0 || waitpid(process, status, 0) < 0)
        return FAIL(error, STATUS_HOST, "the program cannot be started. Raise the limit on processes.");
    descriptors_end(&d);
    *status = WIFSIGNALED(*status) ? KILLED + WTERMSIG(*status) : WEXITSTATUS(*status);
    return true;
}

bool witness_run(const char *ledger, const char *program, char **given, int *status, GError **error)
{
    g_autoptr(GPtrArray) settings = ledger_read(ledger, "settings");
    g_autoptr(GPtrArray) in_place = ledger_read(ledger, IN_PLACE_NOTE);
    if (!settings || !in_place)
        return FAIL(error, STATUS_INPUT, "%s: no pisa is building there. Unset " LEDGER_VARIABLE ".", ledger);
    const mirror files = {text_keep(settings->pdata[SETTING_ROOT]), .in_place = in_place};
    g_autofree char *folder = path_of_working_folder();
    g_autoptr(GPtrArray) argv = arguments_take(&files, folder, given, error);
    const char *name = argv ? ledger_reserve(ledger, "run", error) : NULL;
    if (!name || !ledger_write_word(ledger, name, program, error))
        return false;
    const bool first = g_mkdir(ledger_path(ledger, RUN_STARTED), 0700) == 0;
    const char *noted = ledger_path(ledger, first ? RUN_SURROUNDINGS : text_intern("later-%s", name));
    witness_remove(program);
    if (!surroundings_note(noted, program, argv, error) ||
        (first && !folder_snapshot(files.root, ledger_path(ledger, RUN_SNAPSHOT), error)))
        return false;
    *status = 0;
    return *(char *)settings->pdata[SETTING_ONLY_NOTES] ||
           (run_once(ledger, noted, status, error) && witness_insert(ledger, program, error));
}
