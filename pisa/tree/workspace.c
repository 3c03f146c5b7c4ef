#include "pisa/tree/workspace.h"
#include "base/support/progress.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/toolchain/compiler.h"
#include "pisa/tree/arguments.h"
#include "pisa/tree/first_run.h"
#include "pisa/tree/ledger.h"
#include "pisa/tree/recipe_reader.h"
#include "pisa/tree/witness.h"
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* A repository's history is often far larger than its files, and no input of a program. */
static bool copy_working_folder(const mirror *files, const char *here, GError **error)
{
    g_autoptr(GPtrArray) in_place = strings_copy(files->in_place);
    g_ptr_array_add(in_place, g_build_filename(here, ".git", NULL));
    progress("copying the working folder");
    return mirror_copy(&(mirror){files->root, .in_place = in_place}, here, error) ||
           error_add_remedy(error,
                            "A whole program runs in a copy of the working folder, so start pisa in one that "
                            "holds only what the program needs.");
}

static bool open_build(own_build *b, const program *p, GError **error)
{
    if (!own_build_open(b, p->tools, p->path, error))
        return false;
    const mirror *files = &b->fence->files;
    g_autofree char *here = path_of_working_folder();
    b->work = mirror_leaves(files, here) ? text_keep(here) : mirror_path(files, here);
    g_autoptr(GPtrArray) target = strings_new();
    compiler_target_flags(p, true, target);
    return (mirror_leaves(files, here) || copy_working_folder(files, here, error)) &&
           own_build_prepare(b, p->tools, here, target, error);
}

static bool compile_and_link(const own_build *b, const program *p, const char *executable, GError **error)
{
    g_autoptr(child) compiler = child_new(ledger_path(b->ledger, WRAPPER_FOR_C), NULL);
    child_add_all(compiler, p->flags);
    compiler_add_user_flags(p, compiler);
    child_add_all(compiler, p->sources);
    child_add_all(compiler, p->link_arguments);
    child_add(compiler, "-o", executable, "-lm", p->cxx ? "-lstdc++" : NULL, NULL);
    progress("compiling %s", p->path);
    if (!own_build_start(b, compiler, error))
        return false;
    const bool at_link =
        strstr(compiler->err->str, "ld returned") || strstr(compiler->err->str, "linker command");
    return child_succeeded(compiler) ||
           compiler_failed(p, compiler,
                           at_link ? "it does not link. Name further sources and libraries after --"
                                   : "it does not compile",
                           error);
}

typedef struct {
    const own_build *build;
    const char *executable;
    const GPtrArray *argv;
    double timeout;
} starter;

/* `input` is a file, or NULL. */
static child *start(const starter *s, const char *input, GError **error)
{
    g_autoptr(child) process = child_new(s->executable, NULL);
    for (unsigned i = 1; i < s->argv->len; i++)
        child_add(process, s->argv->pdata[i], NULL);
    process->input = input;
    process->timeout = s->timeout;
    process->discard_excess = process->lent_unnamed = true;
    process->folder = s->build->work;
    process->settings = (const char *const[]){text_intern("PWD=%s", s->build->work), NULL};
    process->fence = s->build->fence;
    const bool ran = child_run(process, error);
    process->settings = NULL;
    return ran ? g_steal_pointer(&process) : NULL;
}

static bool note_start(const starter *s, const char *input, GError **error)
{
    directory_remove(ledger_path(s->build->ledger, RUN_STARTED));
    directory_remove(ledger_path(s->build->ledger, RUN_SNAPSHOT));
    g_autoptr(child) witness =
        witness_insert(s->build->ledger, s->executable, error) ? start(s, input, error) : NULL;
    if (witness && witness->end == CHILD_TIMED_OUT)
        return FAIL(
            error, STATUS_INPUT,
            "%s: it reads its standard input, which did not end in %g s. Give it a file, or /dev/null.",
            s->build->source, s->timeout);
    return witness && (child_succeeded(witness) ||
                       FAIL(error, STATUS_INPUT, "%s: %s", s->build->source, g_strchomp(witness->err->str)));
}

/* A pipe may be meant for someone else, or never end. So the program is first offered one byte of another. */
static bool reads_its_input(const starter *s, bool *reads, GError **error)
{
    int ends[2];
    char byte = '\n';
    if (pipe2(ends, O_CLOEXEC) != 0 || write(ends[1], &byte, 1) != 1)
        return FAIL(error, STATUS_HOST, "%s: cannot be started. Raise the limit on open files.",
                    s->build->source);
    close(ends[1]);
    g_autoptr(child) trial = start(s, text_intern("/proc/%d/fd/%d", getpid(), ends[0]), error);
    *reads = read(ends[0], &byte, 1) == 0;
    close(ends[0]);
    return trial &&
           folder_restore(ledger_path(s->build->ledger, RUN_SNAPSHOT), s->build->fence->files.root, error);
}

static bool note_start_with_own_input(const starter *s, GError **error)
{
    struct stat status = {0};
    const char *own = text_intern("/proc/%d/fd/0", getpid());
    fstat(STDIN_FILENO, &status);
    bool reads = false;
    return note_start(s, S_ISREG(status.st_mode) ? own : NULL, error) &&
           (!S_ISFIFO(status.st_mode) || reads_its_input(s, &reads, error)) &&
           (!reads || note_start(s, own, error));
}

bool workspace_for_files(program *p, const char *arguments, double timeout, GError **error)
{
    g_auto(own_build) b = {0};
    if (!open_build(&b, p, error))
        return false;
    const char *folder = text_intern("%s/.pisa-program", b.fence->files.root);
    const char *executable = text_intern("%s/program", folder);
    g_auto(GStrv) given = NULL;
    g_shell_parse_argv(text_intern("program %s", arguments ? arguments : ""), NULL, &given, NULL);
    g_autoptr(GPtrArray) argv = arguments_take(&b.fence->files, b.work, given, error);
    if (!argv || !directory_prepare(folder, error) || !compile_and_link(&b, p, executable, error) ||
        !note_start_with_own_input(&(starter){&b, executable, argv, timeout}, error))
        return false;
    g_autoptr(GPtrArray) unused = strings_new();
    p->recipe = recipe_new();
    recipe_read_module(&(recipe_reader){b.ledger, p->tools->clang, .all_vary = p->includes_headers,
                                        .recipe = p->recipe, unused, unused},
                       executable, executable);
    return first_run_take(p, &b, error);
}
