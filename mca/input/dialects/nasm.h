/* A whole source file for NASM is best read by nasm itself. */
#pragma once
#include "base/binary/image.h"

/* Whether the text is such a file, and nasm is installed. */
bool nasm_suits(const char *text);

/* `flags` are the user's. `function`, if not NULL, is a label that must become a function. `marks` gets the
 * names of the marked regions, whose ends are symbols as in assembly.h. */
image *nasm_assemble(const char *path, const char *text, const GPtrArray *flags, const char *function,
                     GPtrArray *marks, GError **error);
