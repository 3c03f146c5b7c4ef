#include "pisa/tree/workspace.h"
#include "pisa/tree/arguments.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/system/path.h"
#include "base/support/progress.h"
#include "base/support/text.h"

fence *workspace_fence(const toolchain *tools, const char *subject, GError **error)
{
    const char *lacking = strings_have(tools->writable, "/") ? NULL : fence_lacks();
    if (!lacking)
        return fence_new(tools->writable, error);
    return FAIL_NULL(
        error, STATUS_HOST,
        "%s: this host cannot keep a program from writing your files, since it lacks %s. Use another "
        "host, or run without a fence by giving --writable /.",
        subject, lacking);
}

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

bool workspace_for_files(program *p, const char *arguments, GError **error)
{
    if (!(p->fence = workspace_fence(p->tools, p->path, error)))
        return false;
    mirror *files = &p->fence->files;
    g_autofree char *here = path_of_working_folder(), *snapshot = scratch_path("snapshot");
    if ((!mirror_leaves(files, here) && !copy_working_folder(files, here, error)) ||
        !fence_take_home(p->fence, error))
        return false;
    const char *folder = mirror_leaves(files, here) ? text_keep(here) : mirror_path(files, here);
    g_auto(GStrv) given = NULL;
    g_shell_parse_argv(text_intern("program %s", arguments ? arguments : ""), NULL, &given, NULL);
    g_autoptr(GPtrArray) argv = arguments_take(files, folder, given, error);
    if (!argv || !folder_snapshot(files->root, snapshot, error))
        return false;
    files->snapshot = text_keep(snapshot);
    p->start = (program_start){files->root, files->snapshot, p->fence->temporary, folder,
                               text_keep(strings_quote(argv))};
    return true;
}
