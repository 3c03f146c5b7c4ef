/* pisa as the compiler of a project's own build. It does what it is told, and notes that in the ledger. */
#pragma once
#include "pisa/tree/wrapped.h"

/* A command that makes no machine code from C or C++, and no program, replaces this process. */
bool wrapper_run(const char *ledger, bool cxx, char *const *arguments, wrapper_outcome *outcome,
                 GError **error);
