/* The one way to start a child process: from an argument array, never through a shell.
 * Each child leads a process group, and the whole group dies with it. */
#pragma once
#include "support/error.h"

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

    child_end end;
    int code;
    GString *out, *err;
} child;

child *child_new(const char *program, ...) G_GNUC_NULL_TERMINATED;
void child_free(child *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(child, child_free)

/* An empty array that frees the children put in it. */
GPtrArray *child_list_new(void);

void child_add(child *process, ...) G_GNUC_NULL_TERMINATED;
void child_addf(child *process, const char *format, ...) G_GNUC_PRINTF(2, 3);
void child_add_all(child *process, const GPtrArray *arguments);

/* These fail only on an interrupt; how each child ended is in the child. `at_once` 0 means one a CPU. */
bool child_run(child *process, GError **error);
bool child_run_all(GPtrArray *children, unsigned at_once, GError **error);

bool child_succeeded(const child *process);

/* How it ended, to follow a subject: "was killed by signal 11 (Segmentation fault)". */
char *child_describe(const child *process);

/* From now on SIGINT, SIGTERM and SIGHUP stop the children and fail the run, so that callers clean up. */
void child_catch_interrupts(void);

/* The signal that was caught, or 0. */
int child_interrupt(void);
