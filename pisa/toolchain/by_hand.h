/* The units of a build that come from hand-written assembly. */
#pragma once
#include "pisa/toolchain/build.h"

/* Adds the unit of that file to the build. With a `home.object`, it is that one's source. */
bool by_hand_add(build *b, const char *source, unit_home home, GError **error);

/* Adds to `names` the extensions whose mnemonics a kernel's file has. */
bool by_hand_extensions(const program *p, const char *source, GPtrArray *names, GError **error);
