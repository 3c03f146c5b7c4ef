/* The C prototype that declares an instruction's operands. */
#pragma once
#include "proxies/extension.h"

/* Fills in the instruction's name and operands. A pointer is an output, unless it is to const or is among the
 * names in `memory`. Errors do not say where. */
bool prototype_parse(instruction *proposed, const char *text, const GPtrArray *memory, GError **error);
