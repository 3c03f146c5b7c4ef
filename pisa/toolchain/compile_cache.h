/* Compiling through the cache. A key holds the preprocessed source, so that every header counts. */
#pragma once
#include "base/support/system/child.h"

/* A text that differs wherever the same command on the same preprocessed source could give other code.
 * Interned. */
const char *compile_cache_identity(const char *cc, const char *version);

/* Runs compilers whose last arguments are "-S", a source, "-o" and a file. `identity` is NULL to do without
 * the cache. Paths in `scratch` are no part of a key. */
bool compile_cache_run(GPtrArray *compilers, const char *identity, const char *scratch, GError **error);
