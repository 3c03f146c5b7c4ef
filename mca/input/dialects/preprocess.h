/* Macros and conditions are left to the preprocessor that they were written for. */
#pragma once
#include "mca/input/numbered_text.h"

bool preprocess_needs_c(const char *text);
bool preprocess_needs_nasm(const char *text);

/* `path` is the user's file, and `flags` are theirs too. With `cc` NULL it runs nasm. */
numbered_text *preprocess(const char *path, const char *text, const char *cc, const GPtrArray *flags,
                          GError **error);
