/* Gives hand-written assembly, in the place of its proposed mnemonics, what a build has for them. */
#pragma once
#include "pisa/toolchain/build.h"

typedef struct {
    const char *path; /* for messages */
    const GPtrArray *catalog;
    const build *build;     /* NULL for a program's own */
    const child *assembler; /* the compiler with its flags, as yet without files */
    const char *temporary;  /* the start of the names of any files */
} mnemonics_order;

/* `flat` is from flatten. Sets `needs_c` if the result calls an emulation that is written in C. */
char *mnemonics_lower(const mnemonics_order *order, const char *flat, bool *needs_c, GError **error);
