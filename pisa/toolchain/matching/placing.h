/* What takes a match's place in each kind of build. */
#pragma once
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/matching/lender.h"

/* Whether that build has the instruction, and not today's code for it. */
bool build_has_instruction(const build *b, const description *extension, const instruction *proposed);

/* Into the lender's rewrite. With `b` NULL, as in a program's own build. `path` is for messages. */
bool match_place(lender *l, const match *m, const build *b, const char *path, GError **error);
