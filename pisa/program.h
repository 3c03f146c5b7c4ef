/* A user's file, with the sources that go with it: what it declares, and how to compile it. */
#pragma once
#include "pisa/session.h"
#include "proxies/description.h"
#include "support/child.h"

typedef struct {
    session *session;
    char *path;
    GPtrArray *sources;    /* its own file first */
    GPtrArray *kernels;    /* the names chosen, in the file's order */
    GPtrArray *extensions; /* the descriptions that it includes */
    GPtrArray *features;   /* those that are on */
    GPtrArray *flags;      /* pisa's, the same for every build */
    GPtrArray *user_flags, *link_arguments;
    const char *missing; /* a feature that its extensions need and the host lacks */
    bool cxx;
    bool whole; /* it has its own main and no PISA_KERNEL; its one kernel is then "main" */
} program;

/* One program for each file that has a chosen kernel or a main. Files with neither are sources of them all.
 * `flags` are further compiler flags, or NULL. */
GPtrArray *programs_open(session *s, const GPtrArray *files, const GPtrArray *flags, GError **error);

/* One file with all its kernels. */
program *program_open(session *s, const char *path, const GPtrArray *flags, GError **error);
void program_free(program *p);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(program, program_free)

/* The start of a compiler command: pisa's flags, then the build's `own`, then the user's. */
child *program_compiler(const program *p, const GPtrArray *own);

/* Flags for code that runs here, where the host may lack what the extensions need, or for code only modelled.
 */
void program_target_flags(const program *p, bool runs_here, GPtrArray *flags);

/* Turns a failed compile or link into the error, with the tool's message. */
bool program_failed(const program *p, const child *tool, const char *what, GError **error);

bool is_source_file(const char *path);
