/* One run of a project's own build, in a private copy of its tree, with pisa's wrappers as the compilers. */
#pragma once
#include "base/support/system/child.h"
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

/* The way from the top of the tree to a path in the copy. Interned. */
const char *own_build_name(const own_build *b, const char *path);

/* The steps of a build. The first makes its fence, and is refused if the host has none. The second comes once
 * `work` holds the copy of `real`; a build that pisa makes itself has `flags` for the compiler, and its
 * program is not run by the witness. The third runs a command there. */
bool own_build_open(own_build *b, const toolchain *tools, const char *source, GError **error);
bool own_build_prepare(const own_build *b, const toolchain *tools, const char *real, const GPtrArray *flags,
                       GError **error);
bool own_build_start(const own_build *b, child *command, GError **error);

/* All three, for a tree. `option` is that which named the tree. */
bool own_build_run(own_build *b, const toolchain *tools, const char *option, const char *source,
                   const char *patch, const char *command, GError **error);
