/* Puts proposed instructions in the places of the sequences that they replace. */
#pragma once
#include "pisa/toolchain/build.h"

/* Gives a build that is the same code as `b` now has, linked as it is; or NULL. */
typedef const build *plain_maker(const build *b, GError **error);

/* For a build that has been compiled, and not yet linked. */
bool build_substitute(build *b, plain_maker *make_plain, GError **error);
