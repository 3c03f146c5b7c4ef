/* What a wrapper does with a file of hand-written assembly. */
#pragma once
#include "pisa/tree/wrapped.h"

typedef struct {
    const wrapped *wrapper;
    const char *source, *language; /* the second from -x, or NULL */
    const child *compiler;         /* with the build's flags, also for dependencies */
    const child *assembler;
    const char *temporary;
} assembly_step;

/* Gives the file as flat text, with today's code for any proposed mnemonics; or leaves that NULL if it cannot
 * be had. `extensions` gets the names of those that make the text differ from build to build. */
bool assembly_step_flatten(const assembly_step *s, char **text, GPtrArray *extensions, GError **error);
