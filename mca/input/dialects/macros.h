/* Proposed mnemonics in macros and included files, which only show once those are expanded. */
#pragma once
#include "mca/input/numbered_text.h"

/* Sets `lines` to the expanded file if it may hide some, and has any. Every PISA_HAS_… is 1. */
bool macros_expand(const char *path, const char *text, const char *cc, const GPtrArray *flags,
                   const GPtrArray *catalog, numbered_text **lines, GError **error);
