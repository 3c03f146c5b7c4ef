/* Chooses the CPU model for llvm-mca. */
#pragma once
#include "mca/model/llvm.h"
#include "base/x86/models/models.h"

/* `wanted` if it is given; otherwise the host's model, or one whose CPU has the features in `needs`. */
const char *model_choose(const llvm_tools *tools, const char *wanted, const char *needs, GError **error);

/* What to do about a CPU that lacks some of `needs`: a sentence that names others. Interned. */
const char *model_remedy(const llvm_tools *tools, const char *cpu, const char *needs);

bool model_is_hosts(const llvm_tools *tools, const char *cpu);

/* For a report: "Zen 5", or "this CPU". */
const char *model_hosts_core(const llvm_tools *tools);
