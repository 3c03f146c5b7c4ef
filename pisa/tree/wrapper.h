/* pisa as the compiler of a project's own build. It does what it is told, and notes that in the ledger. */
#pragma once
#include "base/support/error.h"

typedef struct {
    int status;         /* the compiler's */
    GString *out, *err; /* of all the tools that it ran */
} wrapper_outcome;

/* A command that makes no machine code from C or C++, and no program, replaces this process. */
bool wrapper_run(const char *ledger, bool cxx, char *const *arguments, wrapper_outcome *outcome,
                 GError **error);
