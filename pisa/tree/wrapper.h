/* pisa as the compiler of a project's own build. It makes each C or C++ object by way of assembly, which it
 * keeps, and marks what it makes so that a program later shows what went into it. */
#pragma once
#include "base/support/error.h"

typedef struct {
    int status;    /* the compiler's */
    GString *said; /* on either stream, by all the tools that it ran */
} wrapper_outcome;

/* A command that makes no such code replaces this process. */
bool wrapper_run(const char *ledger, bool cxx, char *const *arguments, wrapper_outcome *outcome,
                 GError **error);
