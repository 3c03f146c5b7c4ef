/* The LLVM tools on this host, and what their CPU models are worth. */
#pragma once
#include "support/error.h"

typedef struct {
    char *mca, *objdump;
    char *version;   /* of llvm-mca: "19.1.7" */
    GPtrArray *cpus; /* the names that it takes */
} llvm_tools;

/* The newest installed, or the llvm-mca at `path` if that is given. */
llvm_tools *llvm_find(const char *path, GError **error);
void llvm_free(llvm_tools *tools);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(llvm_tools, llvm_free)

/* ---- models.c ---- */

/* What code needs and a model has; each includes those before it. */
typedef enum { LEVEL_SSE, LEVEL_AVX, LEVEL_AVX2, LEVEL_AVX512, LEVEL_VNNI, LEVEL_ICE_LAKE } isa_level;

isa_level instruction_level(const char *text);

/* The scheduling model that really ran, as told by the name of one of its resources. */
typedef struct {
    const char *prefix, *core;
    isa_level level;
} scheduling_model;

scheduling_model model_of_resource(const char *resource);

/* The core that a -mcpu name promises, or NULL if unknown. */
const char *model_promised_core(const char *cpu);

/* `wanted` if it is given and can run the code; otherwise the host's model, or icelake-server. */
const char *model_choose(const llvm_tools *tools, const char *wanted, isa_level level, GError **error);

bool model_is_hosts(const char *cpu);

/* The error for a model that lacks the instructions, with models that have them. Always false. */
bool model_refuse(const llvm_tools *tools, const char *cpu, isa_level level, GError **error);
