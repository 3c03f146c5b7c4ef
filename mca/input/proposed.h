/* Hand-written proposed instructions, matched against each description's `syntax`. */
#pragma once
#include "base/binary/statements.h"

/* Sets `lines` to the proxy and site record for a proposed instruction, or leaves it NULL for any other. */
bool proposed_rewrite(const statement *s, bool intel, const GPtrArray *catalog, char **lines, GError **error);
