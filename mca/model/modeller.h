/* llvm-mca as the user asked for it, found when it is first needed. */
#pragma once
#include "mca/simulate.h"

typedef struct {
    const model_options *options;
    llvm_tools *tools; /* NULL until modeller_tools finds them */
} modeller;

static inline const llvm_tools *modeller_tools(modeller *m, GError **error)
{
    if (!m->tools)
        m->tools = llvm_find(m->options->llvm_mca, error);
    return m->tools;
}
