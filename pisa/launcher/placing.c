#include "pisa/launcher/placing.h"
#include "base/support/system/files.h"
#include "base/support/system/folder.h"
#include "base/support/text.h"
#include "pisa/runner/process.h"
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    const char *place, *own, *native; /* where the two wait their turn */
} placed_file;

GArray *placing_new(unsigned subject)
{
    GArray *files = VALUES_NEW(placed_file);
    const char *folder = text_intern("%s.builds/%u", request.program.start.work, subject);
    const char *pairs = g_array_index(request.subjects, subject_request, subject).files;
    g_auto(GStrv) words = NULL;
    g_autoptr(GError) error = NULL;
    directory_remove(folder);
    if (!pairs || !g_shell_parse_argv(pairs, NULL, &words, NULL))
        return files;
    g_mkdir_with_parents(folder, 0700);
    for (char **pair = words; *pair; pair += 2) {
        const placed_file file = {text_keep(pair[1]), text_intern("%s/%u", folder, files->len),
                                  text_intern("%s/%u.native", folder, files->len)};
        if (!folder_snapshot(pair[0], file.own, &error))
            process_refuse("%s", error->message);
        g_array_append_val(files, file);
    }
    return files;
}

/* A process that runs a file follows it when it is renamed. Before Linux 5.19 the fence allows only a copy.
 */
static void move(const char *from, const char *to)
{
    if (rename(from, to) != 0 && !(errno == EXDEV && folder_snapshot(from, to, NULL) && unlink(from) == 0))
        process_refuse("%s cannot be moved: %s. Have the program leave its own files where they are.", from,
                       g_strerror(errno));
}

void placing_put_in(const GArray *files)
{
    g_autoptr(GError) error = NULL;
    if (!folder_restore(request.program.start.snapshot, request.program.start.work, &error))
        process_refuse("%s", error->message);
    EACH_VALUE (placed_file, file, files) {
        move(file->place, file->native);
        move(file->own, file->place);
    }
}

void placing_take_out(const GArray *files)
{
    EACH_VALUE (placed_file, file, files) {
        move(file->place, file->own);
        move(file->native, file->place);
    }
}
