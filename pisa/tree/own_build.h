/* One run of a project's own build, in a private copy of its tree, with pisa's wrappers as the compilers. */
#pragma once
#include "pisa/toolchain/toolchain.h"

/* The texts are interned. */
typedef struct {
    const char *source; /* as the user named it */
    const char *work, *ledger;
    fence *fence;
    GArray *stopped; /* of stopped_write: those without which the build went on */
} own_build;

void own_build_clear(own_build *b);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(own_build, own_build_clear)

/* The writes that were stopped in a command of that tree, with the remedy, after a space; or "". Interned. */
const char *own_build_explain(const own_build *b, const GArray *stopped);

/* `option` is that which named the tree. */
bool own_build_run(own_build *b, const toolchain *tools, const char *option, const char *source,
                   const char *command, GError **error);
