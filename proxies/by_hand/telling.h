/* Assembly that has the assembler print each statement as it takes it; and the text made from that. */
#pragma once
#include "base/support/system/child.h"

typedef struct telling telling;

/* Appends it to `out`. Included files are looked for as `assembler` would, and taken in. */
telling *telling_new(const char *path, const char *source, const child *assembler, GString *out);
void telling_free(telling *t);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(telling, telling_free)

/* From what the assembler printed. The operands of proposed mnemonics become plain registers and numbers. */
char *telling_hear(const telling *t, const char *printed, const GPtrArray *catalog);
