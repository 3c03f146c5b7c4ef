/* The one way to start a child process: from an argument array.
 * Each child leads a process group, and the whole group dies with it. */
#pragma once
#include "base/support/fence/gate.h"

typedef enum {
    CHILD_EXITED, /* `code` is its exit status */
    CHILD_KILLED, /* `code` is the signal */
    CHILD_TIMED_OUT,
    CHILD_FLOODED,     /* it printed more than `output_limit` */
    CHILD_NOT_STARTED, /* `err` says why */
} child_end;

typedef struct {
    GPtrArray *argv;
    double timeout; /* seconds, or 0 for none */
    size_t output_limit;
    size_t memory_limit; /* bytes of address space and of any file written, or 0 for none */
    bool remote;         /* it runs its work elsewhere, where our temporary folder is not */
    bool discard_excess; /* drop output past the limit and let the child go on */

    const char *folder;          /* to run in, or NULL */
    const char *input;           /* a file for its standard input, or NULL for none */
    const char *const *settings; /* "NAME=value", or "NAME" to unset it; ended by NULL. Or NULL */
    const char *activity;        /* if not NULL, its last line is shown after this as progress */
    bool users;                  /* see child_of_shell */
    const fence *fence;          /* to run behind, or NULL */
    bool timed;                  /* so its fence must not slow it */
    bool lent_unnamed;           /* its fence gives it the files of tmpfile, as it does a user's command */

    child_end end;
    int code;
    pid_t group;
    GString *out, *err;
    GArray *stopped; /* of stopped_write */
} child;

/* `program` may bring arguments of its own, as "ccache clang" does, unless a file has that whole name. */
child *child_new(const char *program, ...) G_GNUC_NULL_TERMINATED;
GPtrArray *command_words(const char *program);

/* One that is yet to run, with the same words, folder, settings and fence. */
child *child_copy(const child *like);

/* What is executed, ended by NULL. */
GPtrArray *child_words(const child *process);

/* For a command that the user gave as text. All its output goes to `out`. Whatever it starts dies with it, in
 * any process group. */
child *child_of_shell(const char *command, const char *folder);
void child_free(child *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(child, child_free)

/* An empty array that frees the children put in it. */
GPtrArray *child_list_new(void);

void child_add(child *process, ...) G_GNUC_NULL_TERMINATED;
void child_addf(child *process, const char *format, ...) G_GNUC_PRINTF(2, 3);
void child_add_all(child *process, const GPtrArray *arguments);

/* These fail only on an interrupt or for want of disk space; how each child ended is in the child. `at_once`
 * 0 means one a CPU. */
bool child_run(child *process, GError **error);
bool child_run_all(GPtrArray *children, unsigned at_once, GError **error);

bool child_succeeded(const child *process);

/* How it ended, to follow a subject: "was killed by signal 11 (Segmentation fault)". Interned. */
const char *child_describe(const child *process);

/* The last lines of `out`. */
const char *child_last_lines(const child *process);
