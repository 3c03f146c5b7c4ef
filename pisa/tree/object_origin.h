/* Which of pisa's units an object at a link is made of. The build may have changed it since, with objcopy or
 * strip, or joined several with `ld -r`. */
#pragma once
#include "base/support/error.h"

/* Their names, from that of its copy. There are none if it also holds other code. `changes` gets objcopy's
 * options for what has become of one unit's symbols, if anything has. */
GPtrArray *object_origin(const char *ledger, const char *kept, const char **changes);
