#include "base/support/fence/gate.h"
#include "base/support/fence/watch.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { MOST_KEPT = 1000, MOST_NAMED = 3 };

static char *target_of(const change *c, pid_t process)
{
    return c->keeps_link ? path_resolve_folder(c->path, process) : path_resolve(c->path, process);
}

/* Tools try much that cannot succeed, such as making a folder that is there. The kernel gives the right
 * error. */
static bool fails_anyway(const change *c, const char *target)
{
    g_autofree char *folder = g_path_get_dirname(target);
    const bool exists = path_exists(target), folder_is_shut = access(folder, W_OK | X_OK) != 0;
    switch (c->kind) {
    case CHANGE_WRITE:
        return exists ? access(target, W_OK) != 0 : folder_is_shut;
    case CHANGE_EXISTING:
    case CHANGE_UNNAMED:
        return access(target, W_OK) != 0;
    case CHANGE_ATTRIBUTES:
        return !exists;
    case CHANGE_MAKE:
        return exists || folder_is_shut;
    case CHANGE_REMOVE:
        return !exists || folder_is_shut;
    default:
        return folder_is_shut;
    }
}

static stopped_write describe(const change *c, const char *target, pid_t process)
{
    g_autofree char *folder = g_path_get_dirname(target);
    const bool in_the_file = c->kind != CHANGE_REMOVE && c->kind != CHANGE_REPLACE && path_exists(target);
    return (stopped_write){text_keep(target), text_keep(in_the_file ? target : folder),
                           .group = getpgid(process)};
}

static bool may_pass(const fence *f, const change *c, pid_t process, GArray *stopped)
{
    if (!c->path) /* Landlock still judges it, if it can */
        return c->kind != CHANGE_ATTRIBUTES && c->kind != CHANGE_EXISTING;
    g_autofree char *first = target_of(c, process);
    /* mkdir -p makes each folder on its way, there or not, and then goes into it. */
    if (c->kind == CHANGE_MAKE && g_file_test(c->path, G_FILE_TEST_IS_DIR))
        mirror_claim(&f->files, c->path, false, NULL);
    if (path_is_within_any(first, f->in_place) || fails_anyway(c, first))
        return true;
    g_autoptr(GError) cause = NULL;
    mirror_claim(&f->files, c->path, c->keeps_link, &cause);
    g_autofree char *target = target_of(c, process);
    if (path_is_within_any(target, f->writable))
        return true;
    stopped_write write = describe(c, target, process);
    write.no_copy = cause ? text_keep(cause->message) : NULL;
    if (stopped->len == MOST_KEPT)
        g_array_remove_index(stopped, 0);
    g_array_append_val(stopped, write);
    return false;
}

/* tmpfile ignores TMPDIR. No one else can see such a file, so it may as well be on the private disk. */
static void give_unnamed_file(const fence *f, held_call *call)
{
    const int file = open(f->temporary, call->changes[0].open_flags | O_CLOEXEC, 0600);
    if (file < 0) {
        watch_refuse(call, errno);
        return;
    }
    watch_give_file(call, file);
    close(file);
}

static bool is_unnamed_outside(const fence *f, const held_call *call)
{
    const change *c = call->changes;
    g_autofree char *folder =
        call->count == 1 && c->kind == CHANGE_UNNAMED && c->path ? target_of(c, call->process) : NULL;
    return folder && !path_is_within_any(folder, f->writable);
}

void gate_answer(const fence *f, int listener, pid_t timed_group, GArray *stopped)
{
    held_call call;
    if (!watch_receive(listener, &call))
        return;
    if (is_unnamed_outside(f, &call) && getpgid(call.process) != timed_group) {
        give_unnamed_file(f, &call);
        return;
    }
    bool passes = true;
    for (unsigned i = 0; i < call.count && passes; i++)
        passes = may_pass(f, &call.changes[i], call.process, stopped);
    if (passes)
        watch_let_pass(&call);
    else
        watch_refuse(&call, EACCES);
}

const char *gate_explain(const GArray *stopped)
{
    g_autoptr(GPtrArray) paths = strings_new();
    g_autoptr(GPtrArray) places = strings_new();
    g_autoptr(GPtrArray) option = strings_new();
    const char *no_copy = NULL;
    for (unsigned i = stopped->len; i-- > 0 && paths->len < MOST_NAMED;) {
        const stopped_write *write = &g_array_index(stopped, stopped_write, i);
        strings_add_once(paths, write->path);
        strings_add_once(places, write->to_open);
        no_copy = no_copy ? no_copy : write->no_copy;
    }
    EACH (char, place, places) {
        strings_add(option, "--writable");
        strings_add(option, place);
    }
    return text_intern(
        "pisa stopped a write to %s, outside its own folders. %s%sHave that go to the working folder or "
        "TMPDIR, or let it really write there with %s.",
        strings_in_words(paths), no_copy ? no_copy : "", no_copy ? " " : "", strings_quote(option));
}
