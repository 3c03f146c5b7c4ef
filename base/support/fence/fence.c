#include "base/support/fence/fence.h"
#include "base/support/fence/landlock.h"
#include "base/support/fence/watch.h"
#include "base/support/system/files.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

/* None of these keeps data. /proc is where a thread names itself, and where /dev/stdout leads. */
static const char DEVICES[] =
    "/dev/null /dev/zero /dev/full /dev/random /dev/urandom /dev/tty /dev/ptmx /dev/pts /proc";

static const char *const HOME_VARIABLES[] = {
    "HOME",       "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR",
    "CCACHE_DIR", "SCCACHE_DIR",    "CARGO_HOME",      "CONAN_HOME",    "GOCACHE"};

static bool give_up_privileges(void)
{
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0;
}

/* A container may have a watcher already, and a strict host lets no process read another's memory. */
static bool can_watch(void)
{
    const pid_t trial = fork();
    if (trial == 0)
        _exit(give_up_privileges() && watch_install(WATCH_TRUNCATION, true) >= 0 && raise(SIGSTOP) == 0);
    int status = 0;
    if (trial < 0 || waitpid(trial, &status, WUNTRACED) < 0 || !WIFSTOPPED(status))
        return false;
    const struct iovec same_place = {&status, sizeof status};
    const bool readable = process_vm_readv(trial, &same_place, 1, &same_place, 1, 0) > 0;
    kill(trial, SIGKILL);
    waitpid(trial, NULL, 0);
    return readable;
}

const char *fence_lacks(void)
{
    if (landlock_version() == 0)
        return "Landlock, which Linux has from 5.13 on if it is among the security modules";
    return can_watch() ? NULL : "the right to watch a child's system calls through seccomp";
}

fence *fence_new(const GPtrArray *allowed, GError **error)
{
    g_autofree char *root = scratch_path("files");
    g_autoptr(fence) f = g_new(fence, 1);
    *f = (fence){{text_keep(root)},
                 text_intern("%s/.pisa-tmp", root),
                 strings_split(DEVICES, " "),
                 strings_new(),
                 strings_new(),
                 landlock_version(),
                 !fence_lacks()};
    strings_add(f->writable, scratch_directory());
    strings_extend(f->writable, allowed);
    EACH (char, path, f->writable)
        if (!g_str_equal(path, "/"))
            strings_add(f->in_place, path);
    f->files.in_place = f->in_place;
    strings_addf(f->settings, "TMPDIR=%s", f->temporary);
    strings_addf(f->settings, "CCACHE_TEMPDIR=%s", f->temporary);
    strings_add(f->settings, "PYTHONDONTWRITEBYTECODE=1");
    return mirror_make(&f->files, error) && directory_prepare(f->temporary, error) ? g_steal_pointer(&f)
                                                                                   : NULL;
}

void fence_free(fence *f)
{
    g_ptr_array_unref(f->writable);
    g_ptr_array_unref(f->in_place);
    g_ptr_array_unref(f->settings);
    g_free(f);
}

bool fence_take_home(fence *f, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(HOME_VARIABLES); i++) {
        const char *value = g_getenv(HOME_VARIABLES[i]);
        g_autofree char *original = value && *value == '/' ? path_resolve(value, getpid()) : NULL;
        if (!original || mirror_leaves(&f->files, original))
            continue;
        if (!mirror_open(&f->files, original, error))
            return false;
        strings_addf(f->settings, "%s=%s", HOME_VARIABLES[i], mirror_path(&f->files, original));
    }
    return true;
}

/* ---- In and from the child ---- */

typedef struct {
    char byte;
    struct iovec data;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
    struct msghdr header;
} parcel;

static struct cmsghdr *parcel_prepare(parcel *p)
{
    *p = (parcel){.data = {&p->byte, 1},
                  .header = {.msg_iov = &p->data,
                             .msg_iovlen = 1,
                             .msg_control = p->control,
                             .msg_controllen = sizeof p->control}};
    return CMSG_FIRSTHDR(&p->header);
}

static bool send_descriptor(int socket, int descriptor)
{
    parcel p;
    struct cmsghdr *content = parcel_prepare(&p);
    *content = (struct cmsghdr){CMSG_LEN(sizeof descriptor), SOL_SOCKET, SCM_RIGHTS};
    memcpy(CMSG_DATA(content), &descriptor, sizeof descriptor);
    return sendmsg(socket, &p.header, 0) == 1;
}

int fence_listener(int socket)
{
    parcel p;
    const struct cmsghdr *content = parcel_prepare(&p);
    int descriptor = -1;
    if (recvmsg(socket, &p.header, MSG_DONTWAIT | MSG_CMSG_CLOEXEC) == 1 && content->cmsg_type == SCM_RIGHTS)
        memcpy(&descriptor, CMSG_DATA(content), sizeof descriptor);
    return descriptor;
}

bool fence_enter(const fence *f, bool timed, int socket)
{
    if (f->landlock == 0)
        return true;
    if (!give_up_privileges() || !landlock_restrict(f->landlock, f->writable))
        return false;
    const bool guards_contents = f->landlock >= LANDLOCK_TRUNCATES;
    if (!f->watches || (timed && guards_contents))
        return true;
    const int listener = watch_install(timed ? WATCH_TRUNCATION : WATCH_ALL, guards_contents);
    return listener >= 0 && send_descriptor(socket, listener);
}
