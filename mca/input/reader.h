/* Assembly as people have it becomes plain assembly for GNU as. From its object file on, it takes the same
 * way as any other, and no line can get lost there. */
#pragma once
#include "mca/input/assembly.h"
#include "mca/input/dialects/dialect.h"

typedef struct {
    const char *path, *function;
    assembly_syntax syntax;
    const GPtrArray *catalog;
    const char *cc;         /* to preprocess with; NULL to run no preprocessor */
    const GPtrArray *flags; /* for that */
    GArray *warnings;
} reader_options;

clean_assembly *assembly_read(const char *text, const reader_options *options, GError **error);
