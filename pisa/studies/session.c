#include "pisa/studies/session.h"
#include "pisa/engine/describe.h"
#include "pisa/toolchain/sources.h"
#include "base/support/text.h"
#include "pisa/tree/patcher.h"
#include "pisa/tree/workspace.h"
#include "base/support/system/files.h"

session *session_new(const study_options *options, outcome *found)
{
    session *s = g_new(session, 1);
    *s = (session){options, found, .modeller = {&options->model}};
    return s;
}

void session_free(session *s)
{
    outcome_free(s->outcome);
    g_clear_pointer(&s->tools, toolchain_free);
    g_clear_pointer(&s->modeller.tools, llvm_free);
    g_free(s);
}

bool session_open_tools(session *s, const GPtrArray *descriptions, GError **error)
{
    s->tools = toolchain_open(&s->options->toolchain, descriptions, s->options->files, error);
    return s->tools != NULL;
}

program *session_own_program(const session *s, const char *source, GError **error)
{
    g_autofree char *path = scratch_path("own.c");
    return file_write(path, source, error) ? program_open(s->tools, path, NULL, error) : NULL;
}

static GPtrArray *programs_of_tree(const session *s, GError **error)
{
    g_autoptr(GPtrArray) programs = LIST_NEW(program_free);
    const run_terms terms = {s->options->engine.timeout, s->options->engine.check_command != NULL};
    program *p = tree_open(s->tools, &s->options->tree, &terms, error);
    if (!p)
        return NULL;
    g_ptr_array_add(programs, p);
    return programs_choose(&s->options->toolchain, programs, error) ? g_steal_pointer(&programs) : NULL;
}

/* The copy still finds the headers beside the file. */
static GPtrArray *programs_of_patched_file(const session *s, GError **error)
{
    const char *file = s->options->files->pdata[0], *copy = patcher_copy(s->options->tree.patch, file, error);
    g_autofree char *whole = g_canonicalize_filename(file, NULL), *folder = g_path_get_dirname(whole);
    g_autoptr(GPtrArray) files = strings_new();
    g_autoptr(GPtrArray) flags = strings_new();
    if (!copy)
        return NULL;
    strings_add(files, copy);
    strings_addf(flags, "-iquote%s", folder);
    return programs_open(s->tools, files, flags, error);
}

GPtrArray *session_programs(const session *s, GError **error)
{
    if (s->options->tree.build)
        return programs_of_tree(s, error);
    g_autoptr(GPtrArray) programs = s->options->tree.patch
                                        ? programs_of_patched_file(s, error)
                                        : programs_open(s->tools, s->options->files, NULL, error);
    if (!programs)
        return NULL;
    EACH (program, p, programs) {
        if (!p->has_main && s->options->engine.check_command)
            return FAIL_NULL(error, STATUS_INPUT,
                             "%s: --check is for a program with its own main. Give a kernel a .reference.",
                             p->path);
        if (p->has_main &&
            !workspace_for_files(p, s->options->engine.program_arguments, s->options->engine.timeout, error))
            return NULL;
    }
    return g_steal_pointer(&programs);
}

GPtrArray *session_trials(const session *s, const build *emulation, GError **error)
{
    return trials_of_program(&s->options->engine, emulation, s->options->sizes, error);
}

const outcome *session_conclude(session *s)
{
    if (s->tools)
        s->outcome->compiler = s->tools->version;
    if (s->modeller.tools)
        s->outcome->llvm_mca = text_keep(s->modeller.tools->version);
    return s->outcome;
}
