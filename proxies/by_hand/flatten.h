/* Hand-written assembly as the assembler comes to see it: one statement on each line, without macros,
 * included files or conditions. The assembler itself does that, since it is made to print each statement that
 * it takes. Comments of the form "#@ file:line" say where they came from. */
#pragma once
#include "base/support/system/child.h"

bool is_assembly_file(const char *path);

typedef struct {
    const char *source;
    const child *preprocessor; /* the compiler with its flags; NULL if the file is not preprocessed */
    const child *assembler;    /* the same with those for assembling */
    const char *temporary;     /* the start of the names of any files */
    const GPtrArray *catalog;
    const GPtrArray *switches; /* the PISA_HAS_… that are 1; NULL for all */
} flatten_order;

typedef struct {
    char *text;            /* NULL if that cannot be done */
    const char *complaint; /* then what the tools said; interned */
    GPtrArray *extensions; /* the names of those whose mnemonics it has */
} flat_assembly;

bool flatten(const flatten_order *order, flat_assembly *into, GError **error);
void flat_assembly_clear(flat_assembly *flat);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(flat_assembly, flat_assembly_clear)

/* Whether a file of that name, or with that -x unless it is NULL, goes through the preprocessor. */
bool assembly_is_preprocessed(const char *path, const char *language);
