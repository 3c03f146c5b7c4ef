/* The traced copy of a build: the same instructions and registers, with calls to the runner between them. */
#pragma once
#include "pisa/toolchain/build.h"
#include "pisa/toolchain/rewriting/rewrite.h"

/* Fills in a projected build's steps. */
void tracing_find_steps(build *b);

/* A build that has steps gets a probe at each that is probed. In any other, each block reports itself as
 * ~index, and so does a length that decides how long a string instruction or a call like memcpy takes. */
void tracing_add(rewrite *r, const build *b);
