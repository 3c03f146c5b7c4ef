/* Breaks the false dependencies of the stand-ins in a build's assembly, as a compiler does for its own
 * instructions. See false_waits.h. */
#pragma once
#include "pisa/toolchain/build.h"

/* Fails if the build uses a stand-in that this cannot mend. */
bool build_break_false_waits(build *b, GError **error);
