#include "pisa/tree/first_run.h"
#include "base/binary/image.h"
#include "base/support/limits.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/launcher/surroundings.h"
#include "pisa/toolchain/marks.h"
#include "pisa/tree/arguments.h"
#include "pisa/tree/ledger.h"
#include "pisa/tree/recipe_reader.h"
#include "pisa/tree/witness.h"
#include <unistd.h>

/* From this status on, the shell says that a program could not start, or was killed. */
enum { FIRST_OF_THE_SHELL = 126 };

/* ---- Which programs it might start ---- */

static bool is_marked(const char *path)
{
    g_autoptr(GPtrArray) extensions = strings_new();
    marks_in_file(path, extensions);
    return extensions->len > 0;
}

static void explain_no_program(const own_build *b, const GPtrArray *files, bool linked_any, GError **error)
{
    EACH (char, opened, b->fence->in_place)
        if (!linked_any && path_is_within(opened, mirror_original(&b->fence->files, b->work)) &&
            !g_str_equal(opened, mirror_original(&b->fence->files, b->work))) {
            error_set(
                error, STATUS_INPUT,
                "%s: the build left no program in pisa's copy of the tree. pisa replaces a program with its "
                "own builds, so that must not be in %s, which --writable opens.",
                b->source, opened);
            return;
        }
    g_autoptr(GPtrArray) extensions = strings_new();
    EACH (char, path, files) {
        if (image_has_magic(path))
            marks_in_file(path, extensions);
        if (extensions->len > 0) {
            error_set(error, STATUS_INPUT,
                      "%s: %s uses <pisa/%s.h>, but is in no program that pisa's compilers made. Have the "
                      "build start clean, "
                      "and use $CC and $CXX, as in: make clean && make CC=\"$CC\" CXX=\"$CXX\".",
                      b->source, own_build_name(b, path), (char *)extensions->pdata[0]);
            return;
        }
    }
    if (linked_any)
        error_set(error, STATUS_INPUT,
                  "%s: no program that the build makes includes an extension's header, such as <pisa/mqx.h>. "
                  "Include one, and check the #if around it; or give a description with 'replaces'.",
                  b->source);
    else
        error_set(error, STATUS_INPUT,
                  "%s: the build linked no program with $CC or $CXX. It ignores them, or was up to date. "
                  "Start it clean and "
                  "pass them on, as in: make clean && make CC=\"$CC\" CXX=\"$CXX\".",
                  b->source);
}

/* `libraries` are the project's that use an extension. Those that this program links are taken out. */
static bool uses_an_extension(const own_build *b, const char *executable, GPtrArray *libraries)
{
    g_autoptr(GPtrArray) linked = strings_new();
    ledger_libraries_of(b->ledger, executable, linked);
    bool uses = is_marked(executable);
    EACH (char, library, linked) {
        unsigned index;
        uses |= is_marked(library);
        if (g_ptr_array_find_with_equal_func(libraries, library, g_str_equal, &index))
            g_ptr_array_remove_index(libraries, index);
    }
    return uses;
}

/* A library that no program links is a plug-in, which any of them may load. */
static GPtrArray *programs_with_extensions(const own_build *b, const char *command, bool takes_unedited,
                                           GError **error)
{
    g_autoptr(GPtrArray) files = folder_files(b->fence->files.root, NULL);
    g_autoptr(GPtrArray) executables = strings_new();
    g_autoptr(GPtrArray) plug_ins = strings_new();
    g_autoptr(GPtrArray) programs = strings_new();
    EACH (char, path, files) {
        if (!image_has_magic(path) || g_str_has_suffix(path, ".o") || !ledger_made(b->ledger, path) ||
            strstr(path, "/CMakeFiles/") || strstr(path, "/meson-private/"))
            continue;
        if (ledger_made_executable(b->ledger, path))
            strings_add(executables, path);
        else if (is_marked(path))
            strings_add(plug_ins, path);
    }
    bool one_is_named = false;
    EACH (char, path, executables)
        if (uses_an_extension(b, path, plug_ins)) {
            strings_add(programs, path);
            one_is_named |= strstr(command, strrchr(path, '/') + 1) != NULL;
        }
    if ((plug_ins->len > 0 || takes_unedited) && !one_is_named && executables->len > 0)
        return g_steal_pointer(&executables);
    if (programs->len > 0)
        return g_steal_pointer(&programs);
    explain_no_program(b, files, executables->len > 0, error);
    if (b->stopped->len > 0)
        error_add_remedy(error, own_build_explain(b, b->stopped) + 1);
    return NULL;
}

/* ---- What it does start ---- */

static bool run_command(const own_build *b, const char *command, const run_terms *terms, GError **error)
{
    g_autoptr(child) run = child_of_shell(command, b->work);
    const char *const settings[] = {text_intern("PWD=%s", b->work), NULL};
    run->settings = settings;
    run->activity = "running";
    run->fence = b->fence;
    run->timeout = terms->timeout;
    run->discard_excess = true;
    if (!child_run(run, error))
        return false;
    if (run->stopped->len > 0)
        return FAIL(error, STATUS_INPUT, "%s: --run cannot do what it would.%s", b->source,
                    own_build_explain(b, run->stopped));
    const bool illegal = run->code == SIGILL || run->code == 128 + SIGILL;
    return child_succeeded(run) ||
           (terms->may_fail && run->end == CHILD_EXITED && run->code < FIRST_OF_THE_SHELL) ||
           FAIL(error, illegal ? STATUS_HOST : STATUS_INPUT,
                "%s: with the native build, this command %s. %s\n  %s\nIts output ends:\n%s", b->source,
                child_describe(run),
                illegal                       ? "Run it on a CPU that has what the program needs:"
                : run->end == CHILD_TIMED_OUT ? "Give it less work, or raise --timeout:"
                                              : "Make it succeed:",
                command, child_last_lines(run));
}

/* Gives the program. */
static const char *watch_run(const own_build *b, const GPtrArray *programs, const char *command,
                             const run_terms *terms, GError **error)
{
    if (!arguments_take_folders(&b->fence->files, b->work, command, error))
        return NULL;
    EACH (char, path, programs)
        if (!witness_insert(b->ledger, path, error))
            return NULL;
    if (!run_command(b, command, terms, error))
        return NULL;
    g_autoptr(GPtrArray) names = strings_new();
    EACH (char, path, programs) {
        witness_remove(path);
        witness_remove(text_intern("%s%s", ledger_path(b->ledger, RUN_SNAPSHOT),
                                   mirror_original(&b->fence->files, path)));
        strings_add(names, own_build_name(b, path));
    }
    g_autoptr(GPtrArray) runs = ledger_list(b->ledger, "run-");
    if (runs->len == 1 && path_exists(ledger_path(b->ledger, RUN_SNAPSHOT)))
        return ledger_read_word(b->ledger, runs->pdata[0]);
    return FAIL_NULL(
        error, STATUS_INPUT,
        "--run: the command starts programs that could be projected %u times. Have it start one of these "
        "once: %.500s.",
        runs->len, strings_join(names, ", "));
}

/* A relative name may be from a folder that the program has changed to, so any file that ends so counts. */
static void add_named(const own_build *b, const char *name, GPtrArray *files)
{
    const char *ending = g_strrstr(name, "./") ? g_strrstr(name, "./") + 1 : text_intern("/%s", name);
    g_autoptr(GPtrArray) all = *name == '/' ? strings_new() : folder_files(b->fence->files.root, NULL);
    if (*name == '/')
        strings_add(all, name);
    EACH (char, each, all) {
        g_autofree char *path =
            *name == '/' || g_str_has_suffix(each, ending) ? path_resolve(each, getpid()) : NULL;
        if (path && path_is_within(path, b->fence->files.root) && image_has_magic(path))
            strings_add_once(files, path);
    }
}

static bool add_loaded(const own_build *b, const char *folder, const char *account, GPtrArray *files,
                       GError **error)
{
    static const char MARKER[] = "calling init: ";
    g_autoptr(GString) text = bytes_load(ledger_path(b->ledger, account), LIMIT_TOOL_OUTPUT_BYTES, NULL);
    for (const char *at = text ? text->str : ""; (at = strstr(at, MARKER));) {
        at += strlen(MARKER);
        g_autofree char *name = g_strndup(at, strcspn(at, "\n")),
                        *from_start = g_canonicalize_filename(name, folder);
        const unsigned earlier = files->len;
        const bool is_there = g_file_test(from_start, G_FILE_TEST_IS_REGULAR);
        add_named(b, is_there ? from_start : name, files);
        if (!is_there && files->len == earlier &&
            (*name != '/' || path_is_within(name, b->fence->files.root)))
            return FAIL(
                error, STATUS_INPUT,
                "--run: the program loads %s, which pisa cannot find afterwards, and so cannot replace with "
                "its own builds. Have it load the file that the build made, by its whole path.",
                mirror_original(&b->fence->files, name));
    }
    return true;
}

GPtrArray *first_run(const own_build *b, const char *command, const run_terms *terms, bool takes_unedited,
                     GError **error)
{
    g_autoptr(GPtrArray) programs = programs_with_extensions(b, command, takes_unedited, error);
    const char *executable = programs ? watch_run(b, programs, command, terms, error) : NULL;
    if (!executable)
        return NULL;
    g_autoptr(surroundings) start = surroundings_load(ledger_path(b->ledger, RUN_SURROUNDINGS));
    g_autoptr(GPtrArray) accounts = ledger_list(b->ledger, RUN_LOADED ".");
    g_autoptr(GPtrArray) files = strings_new();
    strings_add(files, executable);
    EACH (char, account, accounts)
        if (!add_loaded(b, start ? start->folder : b->work, account, files, error))
            return NULL;
    return g_steal_pointer(&files);
}

bool first_run_take(program *p, own_build *b, GError **error)
{
    const char *noted = ledger_path(b->ledger, RUN_SURROUNDINGS);
    g_autoptr(surroundings) start = surroundings_load(noted);
    if (!start)
        return FAIL(error, STATUS_HOST, "%s: pisa's notes are gone. Keep other programs out of TMPDIR.",
                    noted);
    p->fence = g_steal_pointer(&b->fence);
    mirror *files = &p->fence->files;
    files->snapshot = ledger_path(b->ledger, RUN_SNAPSHOT);
    p->start = (program_start){files->root,   files->snapshot, p->fence->temporary,
                               start->folder, noted,           ledger_path(b->ledger, "stray")};
    if (!path_is_within(start->folder, files->root) && !mirror_leaves(files, start->folder))
        return FAIL(error, STATUS_INPUT,
                    "--run: the program starts in %s, outside the copy of the tree, so its runs would share "
                    "files. Start it in the tree.",
                    start->folder);
    return folder_restore(files->snapshot, files->root, error);
}
