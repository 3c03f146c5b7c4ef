#include "pisa/tree/tree.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/toolchain/marks.h"
#include "pisa/tree/arguments.h"
#include "pisa/tree/ledger.h"
#include "pisa/tree/linkage.h"
#include "pisa/tree/own_build.h"
#include "pisa/tree/stub.h"
#include "proxies/catalog.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "base/support/warnings.h"
#include <signal.h>

/* From this status on, the shell says that a program could not start, or was killed. */
enum { FIRST_OF_THE_SHELL = 126 };

enum { RUN_FOLDER, RUN_PROGRAM, RUN_ARGUMENTS };

static const char *assembly_of(const own_build *b, const char *unit)
{
    return ledger_path(b->ledger, text_intern("%s.s", unit));
}

/* The way from the top of the tree to a path in the mirror. */
static const char *within_tree(const own_build *b, const char *path)
{
    g_autoptr(GString) way = g_string_new(NULL);
    g_autofree char *top = g_strdup(b->work);
    for (; !path_is_within(path, top); *strrchr(top, '/') = '\0')
        g_string_append(way, "../");
    return text_intern("%s%s", way->str, path + strlen(top) + 1);
}

/* ---- Which program, started how ---- */

static bool uses_an_extension(const own_build *b, const linkage *linked)
{
    g_autoptr(GPtrArray) extensions = strings_new();
    EACH (char, unit, linked->units)
        if (extensions->len == 0)
            marks_in_file(assembly_of(b, unit), extensions);
    return extensions->len > 0;
}

static void explain_no_program(const own_build *b, const GPtrArray *files, bool linked_any, GError **error)
{
    g_autoptr(GPtrArray) extensions = strings_new();
    EACH (char, path, files) {
        if (image_has_magic(path))
            marks_in_file(path, extensions);
        if (extensions->len > 0) {
            error_set(error, STATUS_INPUT,
                      "%s: %s uses <pisa/%s.h>, but is in no program that pisa's compilers made. Have the "
                      "build start clean, "
                      "and use $CC and $CXX, as in: make clean && make CC=\"$CC\" CXX=\"$CXX\".",
                      b->source, within_tree(b, path), (char *)extensions->pdata[0]);
            return;
        }
    }
    if (linked_any)
        error_set(error, STATUS_INPUT,
                  "%s: no program that the build makes includes an extension's header, such as <pisa/mqx.h>. "
                  "Include one, and "
                  "check the #if around it.",
                  b->source);
    else
        error_set(error, STATUS_INPUT,
                  "%s: the build linked no program with $CC or $CXX. It ignores them, or was up to date. "
                  "Start it clean and "
                  "pass them on, as in: make clean && make CC=\"$CC\" CXX=\"$CXX\".",
                  b->source);
}

static GPtrArray *programs_with_extensions(const own_build *b, GError **error)
{
    g_autoptr(GPtrArray) files = folder_files(b->fence->files.root, NULL);
    g_autoptr(GPtrArray) programs = strings_new();
    bool linked_any = false;
    EACH (char, path, files) {
        g_autoptr(linkage) linked =
            g_file_test(path, G_FILE_TEST_IS_EXECUTABLE) ? linkage_of(b->ledger, path) : NULL;
        linked_any |= linked && !strstr(path, "/CMakeFiles/") && !strstr(path, "/meson-private/");
        if (linked && uses_an_extension(b, linked))
            strings_add(programs, path);
    }
    if (programs->len > 0)
        return g_steal_pointer(&programs);
    explain_no_program(b, files, linked_any, error);
    return NULL;
}

static bool run_command(const own_build *b, const char *command, const run_terms *terms, GError **error)
{
    g_autoptr(child) run = child_of_shell(command, b->work);
    const char *const settings[] = {text_intern(LEDGER_VARIABLE "=%s", b->ledger),
                                    text_intern("PWD=%s", b->work), NULL};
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
                "%s: with the baseline build, this command %s. %s\n  %s\nIts output ends:\n%s", b->source,
                child_describe(run),
                illegal                       ? "Run it on a CPU that has what the program needs:"
                : run->end == CHILD_TIMED_OUT ? "Give it less work, or raise --timeout:"
                                              : "Make it succeed:",
                command, child_last_lines(run));
}

/* Gives the note of the one run. */
static GPtrArray *watch_run(const own_build *b, const GPtrArray *programs, const char *command,
                            const run_terms *terms, GError **error)
{
    if (!arguments_take_folders(&b->fence->files, b->work, command, error))
        return NULL;
    EACH (char, path, programs)
        if (!stub_insert(path, error))
            return NULL;
    if (!run_command(b, command, terms, error))
        return NULL;
    g_autoptr(GPtrArray) names = strings_new();
    EACH (char, path, programs) {
        stub_remove(text_intern("%s%s", ledger_path(b->ledger, RUN_SNAPSHOT),
                                mirror_original(&b->fence->files, path)));
        strings_add(names, within_tree(b, path));
    }
    g_autoptr(GPtrArray) notes = directory_list(b->ledger, "");
    g_autoptr(GPtrArray) runs = strings_new();
    EACH (char, path, notes)
        if (g_str_has_prefix(strrchr(path, '/'), "/run-"))
            strings_add(runs, strrchr(path, '/') + 1);
    if (runs->len == 1)
        return ledger_read(b->ledger, runs->pdata[0]);
    return FAIL_NULL(
        error, STATUS_INPUT,
        "--run: the command starts programs that use an extension %u times. Have it start one of these "
        "once: %.500s.",
        runs->len, strings_join(names, ", "));
}

static bool take_start(program *p, const own_build *b, const GPtrArray *run, GError **error)
{
    g_autoptr(GPtrArray) environment = ledger_read(b->ledger, RUN_ENVIRONMENT);
    g_autoptr(GPtrArray) argv = strings_new();
    for (unsigned i = RUN_ARGUMENTS; i < run->len; i++)
        strings_add(argv, run->pdata[i]);
    mirror *files = &p->fence->files;
    files->snapshot = ledger_path(b->ledger, RUN_SNAPSHOT);
    p->start = (program_start){files->root,
                               files->snapshot,
                               p->fence->temporary,
                               text_keep(run->pdata[RUN_FOLDER]),
                               strings_quote(argv),
                               environment ? strings_quote(environment) : NULL,
                               ledger_path(b->ledger, RUN_INPUT)};
    if (!path_is_within(p->start.folder, files->root) && !mirror_leaves(files, p->start.folder))
        return FAIL(error, STATUS_INPUT,
                    "--run: the program starts in %s, outside the copy of the tree, so its runs would share "
                    "files. Start it in the tree.",
                    p->start.folder);
    return folder_restore(files->snapshot, files->root, error);
}

/* ---- Its files ---- */

static void add_file(program *p, const own_build *b, const char *unit, bool edited)
{
    g_autoptr(GPtrArray) names = strings_new();
    g_autoptr(GPtrArray) note = ledger_read(b->ledger, unit);
    tree_file file = {assembly_of(b, unit), text_keep(note->pdata[0])};
    if (edited)
        marks_in_file(file.assembly, names);
    EACH (char, name, names) {
        description *extension = catalog_find(p->tools->catalog, name);
        if (extension && !g_ptr_array_find(p->extensions, extension, NULL))
            g_ptr_array_add(p->extensions, extension);
    }
    if (names->len > 0) {
        g_ptr_array_remove_index(note, 0);
        file.command = g_steal_pointer(&note);
    }
    g_array_append_val(p->tree_files, file);
}

/* `name` is the program's path in the tree. It takes over the fence. */
static program *program_of(const toolchain *tools, own_build *b, const char *name, bool edited,
                           GError **error)
{
    g_autoptr(linkage) linked = linkage_of(b->ledger, text_intern("%s/%s", b->work, name));
    if (!linked)
        return FAIL_NULL(
            error, STATUS_INPUT,
            "%s: its build did not link %s with $CC or $CXX. Give it a clean tree that builds the same "
            "program.",
            b->source, name);
    program *p = program_new(tools, name, compiler_tree_flags(tools));
    p->tree_files = VALUES_NEW(tree_file);
    if (b->stopped->len > 0)
        WARN(p->warnings, WARN_STOPPED_WRITE, FACT(cause, own_build_explain(b, b->stopped)));
    p->fence = g_steal_pointer(&b->fence);
    p->has_main = true;
    p->cxx = linked->cxx;
    strings_add(p->kernels, "main");
    strings_extend(p->link_arguments, linked->arguments);
    EACH (char, unit, linked->units)
        add_file(p, b, unit, edited);
    program_choose_features(p);
    return p;
}

program *tree_open(const toolchain *tools, const tree_options *options, const run_terms *terms,
                   GError **error)
{
    g_auto(own_build) edited = {0};
    g_auto(own_build) original = {0};
    if (!own_build_run(&edited, tools, "--source", options->source, options->build, error))
        return NULL;
    g_autoptr(GPtrArray) programs = programs_with_extensions(&edited, error);
    if (!programs && edited.stopped->len > 0)
        error_add_remedy(error, own_build_explain(&edited, edited.stopped) + 1);
    g_autoptr(GPtrArray) run = programs ? watch_run(&edited, programs, options->run, terms, error) : NULL;
    if (!run)
        return NULL;
    const char *real = within_tree(&edited, run->pdata[RUN_PROGRAM]);
    const char *name = text_intern("%.*s", (int)(strlen(real) - strlen(REAL_PROGRAM_SUFFIX)), real);
    EACH (char, path, programs)
        stub_remove(path);
    g_autoptr(program) p = program_of(tools, &edited, name, true, error);
    if (!p || !take_start(p, &edited, run, error))
        return NULL;
    if (p->missing)
        return FAIL_NULL(error, STATUS_HOST,
                         "%s: this CPU lacks %s, which its extensions need. Run pisa on one that has it.",
                         name, p->missing);
    if (options->original &&
        (!own_build_run(&original, tools, "--original", options->original, options->build, error) ||
         !(p->original = program_of(tools, &original, name, false, error))))
        return NULL;
    return g_steal_pointer(&p);
}
