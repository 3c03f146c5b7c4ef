/* Applies a user's patch to pisa's copy of their code. */
#pragma once
#include "base/support/system/child.h"

/* One that is yet to run, and to be told what to patch. */
child *patcher_new(const char *patch);
bool patcher_judge(const child *patcher, const char *patch, const char *target, GError **error);

/* The path of a patched copy of one file. Interned. */
const char *patcher_copy(const char *patch, const char *file, GError **error);
