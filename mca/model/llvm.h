/* The LLVM tools on this host. */
#pragma once
#include "base/support/error.h"

typedef struct {
    char *mca, *objdump;
    char *version;    /* of llvm-mca: "19.1.7" */
    const char *host; /* its name for this CPU, interned; "" if it has none */
    GPtrArray *cpus;  /* the names that it takes */
} llvm_tools;

/* The newest installed, or the llvm-mca at `path` if that is given. */
llvm_tools *llvm_find(const char *path, GError **error);
void llvm_free(llvm_tools *tools);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(llvm_tools, llvm_free)
