#include "pisa/tree/patcher.h"
#include "base/support/system/files.h"
#include "base/support/text.h"

child *patcher_new(const char *patch)
{
    g_autofree char *whole = g_canonicalize_filename(patch, NULL);
    return child_new("patch", "--forward", "--batch", "--fuzz=0", "--no-backup-if-mismatch",
                     "--reject-file=-", "--input", whole, NULL);
}

bool patcher_judge(const child *patcher, const char *patch, const char *target, GError **error)
{
    if (patcher->end == CHILD_NOT_STARTED)
        return FAIL(error, STATUS_HOST, "%s: the program 'patch' is missing. Install it.", patch);
    return child_succeeded(patcher) || FAIL(error, STATUS_INPUT,
                                            "%s: it does not apply to %s. Make it as 'git diff' does, from "
                                            "the top of that tree.\n%s%.1000s",
                                            patch, target, child_last_lines(patcher), patcher->err->str);
}

const char *patcher_copy(const char *patch, const char *file, GError **error)
{
    g_autofree char *folder = scratch_path("patched"), *name = g_path_get_basename(file),
                    *original = path_as_argument(file);
    const char *copy = text_intern("%s/%s", folder, name);
    g_autoptr(child) patcher = patcher_new(patch);
    child_add(patcher, "--follow-symlinks", "--output", copy, original, NULL);
    return directory_prepare(folder, error) && child_run(patcher, error) &&
                   patcher_judge(patcher, patch, file, error)
               ? copy
               : NULL;
}
